import type { Actor } from "../access/actor";
import type { Db } from "../db/client";
import type { Catalog } from "../models/catalog";

/** What every query runs under: a connection, one version of the definitions, and who is asking. */
export interface Context {
  db: Db;
  catalog: Catalog;
  actor: Actor;
}
