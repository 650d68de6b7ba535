import type { Actor } from "../access/actor";
import type { Db } from "../db/client";
import type { Catalog } from "../models/catalog";
import type { Unsaved } from "../store/store";

/** What every query runs under: a connection, one version of the definitions, and who is asking. */
export interface Context {
  db: Db;
  catalog: Catalog;
  actor: Actor;
  /** Changes to see as if they were stored. Totals are then worked out afresh, since the stored ones lack them. */
  unsaved?: Unsaved;
  /** The moment, in ISO 8601, at which to see the records, their totals and the clock. */
  asOf?: string;
  /** References also lead to records in the trash, so that those can be named. */
  withTrash?: boolean;
}
