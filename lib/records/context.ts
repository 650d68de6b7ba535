import { randomUUID } from "node:crypto";
import { type Actor, requireActor } from "../access/actor";
import { database } from "../db/client";
import { transaction } from "../db/transaction";
import type { Context } from "../query/context";
import { currentCatalog, holdCatalog } from "../store/definitions";
import type { Author } from "../store/store";
import type { Written } from "./totals";

export interface WriteContext extends Context, Author {
  /** What has been written since the totals were last brought up to date. */
  written: Written[];
}

export async function reading(actor: Actor): Promise<Context> {
  requireActor(actor);
  const db = database();
  return { db, actor, catalog: await currentCatalog(db) };
}

export function forWriting(context: Context): WriteContext {
  return { ...context, userId: context.actor.userId, operation: randomUUID(), written: [] };
}

/** One transaction, during which the definitions cannot change. */
export async function writing<Result>(
  actor: Actor,
  work: (context: WriteContext) => Promise<Result>,
): Promise<Result> {
  requireActor(actor);
  return transaction(async (db, attempt) => {
    // Totals can lock in any order. A writer that has deadlocked runs again alone, and then cannot again.
    const catalog = await holdCatalog(db, { alone: attempt > 1 });
    return work(forWriting({ db, actor, catalog }));
  });
}
