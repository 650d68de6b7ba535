import { randomUUID } from "node:crypto";
import { type Actor, requireActor } from "../access/actor";
import { database } from "../db/client";
import { transaction } from "../db/transaction";
import type { Context } from "../query/context";
import { currentCatalog, holdCatalog } from "../store/definitions";
import type { Author } from "../store/store";

export type WriteContext = Context & Author;

export async function reading(actor: Actor): Promise<Context> {
  requireActor(actor);
  const db = database();
  return { db, actor, catalog: await currentCatalog(db) };
}

/** One transaction, during which the definitions cannot change. */
export async function writing<Result>(
  actor: Actor,
  work: (context: WriteContext) => Promise<Result>,
): Promise<Result> {
  requireActor(actor);
  return transaction(async (db) => {
    const catalog = await holdCatalog(db, { alone: false });
    return work({ db, actor, catalog, userId: actor.userId, operation: randomUUID() });
  });
}
