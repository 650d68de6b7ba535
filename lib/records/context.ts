import { type Actor, requireActor, requireWriter } from "../access/actor";
import { lockDefinition } from "../db/advisory-locks";
import { database } from "../db/client";
import { LockOrder } from "../db/locks/order";
import { isLockFailure, retryWhileLocked } from "../db/locks/waits";
import { transaction } from "../db/transaction";
import type { Change } from "../events/change";
import type { Subscriber } from "../events/subscriber";
import { isDay } from "../fields/date";
import { toInstant } from "../fields/datetime";
import { localeFor } from "../i18n/locale";
import { latestSurvey } from "../indexes/survey";
import type { Field, Model } from "../models/definitions";
import type { Owning } from "../models/record-locks";
import { refusal, type RefusalStatus } from "../problems";
import { type Context, unrestricted } from "../query/context";
import { settings } from "../settings";
import { currentCatalog, DEFINITIONS, holdModels } from "../store/definitions";
import { Operation, type Source } from "../store/operation";
import { store } from "../store";
import type { Author, LockPurpose } from "../store/store";
import { type Automator, LoggedRefusal } from "./automator";
import { busyRefusal } from "./busy";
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

/** What a write of many batches leaves until its end. See `write/postponed`. */
export interface Postponed {
  /** Whether it also leaves the owners of what it writes unlocked. */
  readonly hasOwners: boolean;
  /** Whether it will number the new records of this sequence itself. */
  takesNumbersOf(field: Field): boolean;
  /** Notes owners that no lock holds now, but that someone may lock before its end. */
  judgeAgain(ownings: Owning[]): void;
  /** Takes over the changes and the owners of a batch that has passed. */
  keep(context: WriteContext): void;
}

export interface WriteContext extends Context, Author, Unfinished {
  postponed?: Postponed;
  /** Gets the changes of this write alone, after the subscribers that every write has. */
  ownSubscriber?: Subscriber;
  automator?: Automator;
  /** The names of the hooks and steps that this write is made by, the outermost first. */
  callers?: string[];
  /** The site-wide ids of the records that are about to be deleted, so that a hook points nothing at them. */
  deleting?: Set<string>;
  /** In a write of many batches: the records, by site-wide id, that it has created or found unlocked. */
  foundUnlocked?: Set<string>;
}

/** What the checks of a save get, which a preview shares. */
export type CheckContext = Context & Pick<WriteContext, "postponed" | "deleting">;

/** A write whose records are stored, as its subscribers see it. */
export interface FinishContext extends WriteContext {
  /** The records of the request, so that a problem can be reported at their fields. */
  staged: PendingRecord[];
  refusalStatus: RefusalStatus;
  /** The records' owners were not locked, so others may have edited those since the records were checked. */
  hadOwnersFree?: boolean;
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
 * Rules and totals must not depend on who writes, so its queries see
 * every record, and the write path checks grants itself.
 */
export function beginOperation(context: Context, source: Source): WriteContext {
  return {
    ...unrestricted(context),
    ...nothingUnfinished(),
    survey: undefined,
    userId: context.actor.userId,
    operation: new Operation(source),
    automator: context.actor.automate?.(),
  };
}

/** For an automation's steps. They are ordinary saves, whatever kind of write set them off. */
export function operationCausedBy(cause: WriteContext): WriteContext {
  const { db, actor, catalog, automator } = cause;
  const operation = new Operation("automation", cause.operation);
  return { ...beginOperation({ db, actor, catalog }, operation.source), operation, automator };
}

/** Call it once an operation's own writes are done, and before reading its answer. `writing` does so too at its end. */
export async function runAutomations(context: WriteContext, { isDryRun = false } = {}): Promise<void> {
  await context.automator?.run(context, { isDryRun });
}

/** A context in the same operation, for writes that may be rolled back and must then leave no state in memory. */
export function nextBatch(context: WriteContext): WriteContext {
  return { ...context, ...nothingUnfinished() };
}

interface WriteOptions {
  /** The key of the model that it is addressed to. Without one, it keeps out every change of definitions. */
  model?: string;
  source?: Source;
}

/** Repeats a write until it gets its locks, and explains what its errors from the database mean. */
export function runWrite<Result>(
  actor: Actor,
  model: string | undefined,
  attempt: (failures: number) => Promise<Result>,
): Promise<Result> {
  requireWriter(actor);
  return retryWhileLocked(attempt).catch(async (error: unknown) => {
    if (isLockFailure(error)) throw await busyRefusal(await reading(actor), model);
    if (error instanceof LoggedRefusal) throw await error.afterRollback(actor, model);
    return rethrowTableError(error);
  });
}

/** Runs one operation in a transaction, during which the definitions that it uses cannot change. */
export async function writing<Result>(
  actor: Actor,
  work: (context: WriteContext) => Promise<Result>,
  { model, source = "direct" }: WriteOptions = {},
): Promise<Result> {
  const order = new LockOrder();
  return runWrite(actor, model, () =>
    transaction(async (db) => {
      const catalog = await holdModels(db, [model ?? DEFINITIONS]);
      await order.begin(db);
      const context = beginOperation({ db, actor, catalog }, source);
      const result = await work(context);
      await runAutomations(context);
      return result;
    }),
  );
}

/** Takes the advisory lock for a model's, field's or rule's id, and holds it until the transaction ends. */
export async function takeAdvisoryLock({ db, postponed }: CheckContext, id: number): Promise<void> {
  // Until its end, long work relies on the constraints alone.
  if (!postponed) await lockDefinition(db, id);
}

/** Locks records that a write does not itself change, unless it has postponed that. Gives their subtypes by id. */
export function lockRelated(
  { db, postponed }: CheckContext,
  model: Model,
  ids: string[],
  purpose: LockPurpose,
): Promise<Map<string, number>> {
  const isPostponed = postponed && (purpose === "refer" || postponed.hasOwners);
  return store.lock(db, model, ids, isPostponed ? "find" : purpose);
}
