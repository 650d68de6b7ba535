import { type Actor, requireActor, requireWriter } from "../access/actor";
import { database } from "../db/client";
import { transaction } from "../db/transaction";
import { isDay } from "../fields/date";
import { toInstant } from "../fields/datetime";
import { localeFor } from "../i18n/locale";
import { latestSurvey } from "../indexes/survey";
import type { Model } from "../models/definitions";
import { refusal } from "../problems";
import { type Context, unrestricted } from "../query/context";
import { settings } from "../settings";
import { currentCatalog, holdCatalog } from "../store/definitions";
import { Operation } from "../store/operation";
import type { Author } from "../store/store";
import type { PostponedTotals } from "./totals/postponed";
import type { Written } from "./totals/stale";
import { explainTrouble } from "./adopted/errors";

export interface WriteContext extends Context, Author {
  /** What has been written in this operation. */
  written: Written[];
  /** The records whose links or owned children it changes, by site-wide id, each with its own subtype. */
  owners: Map<string, { id: string; model: Model }>;
  /** The records that it changes without editing them, and that must stay among those that the actor may edit. */
  keptInScope: { model: Model; ids: string[] }[];
  /** The ids that tables have given their new rows, by the site-wide ids that stood in for them. */
  givenIds: Map<string, string>;
  postponed?: PostponedTotals;
}

export async function reading(actor: Actor): Promise<Context> {
  requireActor(actor);
  const db = database();
  const language = actor.readsIn ?? localeFor([], settings().language, "UTC").language;
  return { db, actor, language, survey: latestSurvey(), catalog: await currentCatalog(db) };
}

/** What `asOf` stands for: a moment, or the end of a day. With no offset it is read on the clocks of `timeZone`. */
export function momentOf(text: string | undefined, timeZone: string): string | undefined {
  if (text === undefined) return undefined;
  // The + of an offset arrives as a space when the caller has not encoded it.
  const iso = isDay(text) ? `${text}T23:59:59.999` : text.replace(/(?<=T[\d:.]+) /, "+");
  const moment = toInstant(iso, timeZone);
  if (!moment) throw refusal(400, "not_datetime", { field: "asOf", example: "2026-01-31T16:15:00Z" }, "asOf");
  return moment;
}

export async function readingAsOf(actor: Actor, text: string | undefined): Promise<Context> {
  const context = await reading(actor);
  return { ...context, asOf: momentOf(text, context.catalog.timeZone) };
}

/** Rules and totals are the same whoever writes, so a write sees everything, and checks the grants itself. */
export function forWriting(context: Context): WriteContext {
  return {
    ...unrestricted(context),
    survey: undefined,
    userId: context.actor.userId,
    operation: new Operation(),
    written: [],
    owners: new Map(),
    keptInScope: [],
    givenIds: new Map(),
  };
}

/** One transaction, during which the definitions cannot change. */
export async function writing<Result>(
  actor: Actor,
  work: (context: WriteContext) => Promise<Result>,
): Promise<Result> {
  requireWriter(actor);
  return transaction(async (db, attempt) => {
    // Totals can lock in any order. A writer that has deadlocked runs again alone, and then cannot again.
    const catalog = await holdCatalog(db, { alone: attempt > 1 });
    return work(forWriting({ db, actor, catalog }));
  }).catch(explainTrouble);
}

/** Waits for the other writers that have taken a turn under the id of this model, field or rule. */
export async function takeTurn({ db }: Context, id: number): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock(1718183013, ${id}::int)`;
}
