import { type Actor, requireActor, requireWriter } from "../access/actor";
import { lockClasses, lockForTransaction } from "../db/advisory-locks";
import { database } from "../db/client";
import { transaction } from "../db/transaction";
import type { Change } from "../events/change";
import { isDay } from "../fields/date";
import { toInstant } from "../fields/datetime";
import type { Total } from "../formula/dependencies";
import { localeFor } from "../i18n/locale";
import { latestSurvey } from "../indexes/survey";
import type { Model } from "../models/definitions";
import { refusal, type RefusalStatus } from "../problems";
import { type Context, unrestricted } from "../query/context";
import { settings } from "../settings";
import { currentCatalog, holdCatalog } from "../store/definitions";
import { Operation, type Source } from "../store/operation";
import type { Author } from "../store/store";
import type { PendingRecord } from "./write/pending";
import { rethrowTableError } from "./adopted/errors";

/** The work that a save has done so far and must still finish. */
interface Unfinished {
  /** The changes that the subscribers have not received yet. */
  readonly changes: Change[];
  /** The records whose links or owned children it changes, by site-wide id, each with its own subtype. */
  readonly owners: Map<string, { id: string; model: Model }>;
  /** Records that it changes indirectly. The actor must still be allowed to edit them afterwards. */
  readonly keptInScope: { model: Model; ids: string[] }[];
  /** The ids that adopted tables assigned to new rows, keyed by their temporary site-wide ids. */
  readonly givenIds: Map<string, string>;
}

export interface WriteContext extends Context, Author, Unfinished {
  /** Set by a write of many batches, which works some totals out once at the end. See `PostponedTotals`. */
  postponed?: { postpone(context: Context, total: Total, ids: string[]): Promise<string[]> };
}

/** A write whose records are stored, as its subscribers see it. */
export interface FinishContext extends WriteContext {
  /** The records of the request, so that a problem can be reported at their fields. */
  staged: PendingRecord[];
  refusalStatus: RefusalStatus;
}

export async function reading(actor: Actor): Promise<Context> {
  requireActor(actor);
  const db = database();
  const language = actor.readsIn ?? localeFor([], settings().language, "UTC").language;
  return { db, actor, language, survey: latestSurvey(), catalog: await currentCatalog(db) };
}

/** Parses `asOf`, which is a timestamp or a day (meaning its end). Without an offset, it is read in `timeZone`. */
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

const nothingUnfinished = (): Unfinished => ({
  changes: [],
  owners: new Map(),
  keptInScope: [],
  givenIds: new Map(),
});

/**
 * The only place where an operation is created. Rules and totals must not depend on who writes, so its queries see
 * every record, and the write path checks grants itself.
 */
export function beginOperation(context: Context, source: Source): WriteContext {
  return {
    ...unrestricted(context),
    ...nothingUnfinished(),
    survey: undefined,
    userId: context.actor.userId,
    operation: new Operation(source),
  };
}

/** A context in the same operation, for writes that may be rolled back and must then leave no state in memory. */
export function nextBatch(context: WriteContext): WriteContext {
  return { ...context, ...nothingUnfinished() };
}

/** Runs one operation in a transaction, during which the definitions cannot change. */
export async function writing<Result>(
  actor: Actor,
  work: (context: WriteContext) => Promise<Result>,
  source: Source = "direct",
): Promise<Result> {
  requireWriter(actor);
  return transaction(async (db, attempt) => {
    // Totals can lock rows in any order. After a deadlock the writer retries alone, so it cannot deadlock again.
    const catalog = await holdCatalog(db, { alone: attempt > 1 });
    return work(beginOperation({ db, actor, catalog }, source));
  }).catch(rethrowTableError);
}

/** Takes the advisory lock for a model's, field's or rule's id, and holds it until the transaction ends. */
export async function takeAdvisoryLock({ db }: Context, id: number): Promise<void> {
  await lockForTransaction(db, [lockClasses.definition, id]);
}
