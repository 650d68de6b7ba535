import type { Db } from "./client";
import { LOCK_NOT_AVAILABLE } from "./errors";
import { mayWait } from "./locks/order";

/**
 * The keys of all the advisory locks that Fieldhouse takes. Never change one: released migrations contain some, and
 * during an upgrade old and new instances must exclude each other.
 */

export type LockKey = readonly [classId: number, objectId: number];

/** The first half of a key. The second half is named beside it. */
export const lockClasses = {
  /** A number from `locks`. */
  site: 1718183012,
  /** The id of a model, field or rule whose writers must run one at a time. */
  definition: 1718183013,
  /** The id of a job, held by the transaction that runs it. */
  job: 1718183014,
  /** The hash of an `Idempotency-Key` whose request is under way. */
  idempotencyKey: 1718183016,
  /** The hash of a model's key: shared by its writers, and exclusive for a change that affects it. See `holdModels`. */
  model: 1718183030,
  /** The id of the model that an import or a bulk change writes, or 0. They only announce that work. */
  import: 1718183031,
  bulk: 1718183032,
  change: 1718183033,
  /** The id of a model whose `lock` reads `@model`: shared by the saves that it judges, and exclusive for a write that it reads. */
  recordLock: 1718183041,
  /** The hash of a queue of deliveries, held while some are claimed or settled. */
  deliveries: 1718183050,
} as const;

export const locks = {
  /** Shared by every process that uses the embedded server. The last to leave stops it. */
  embeddedServer: [lockClasses.site, 0],
  migrations: [lockClasses.site, 1],
  /** Shared by writers and changes, and exclusive for a restore or an upgrade. The `hold_` functions take it in SQL. */
  definitions: [lockClasses.site, 2],
  /** Held by any change to who the administrators are. */
  administrators: [lockClasses.site, 3],
  /** Held while checking that a job is not already queued. */
  enqueueOnce: [lockClasses.site, 5],
  /** Held while creating the foreign servers of linked tables. No job has the id 0. */
  foreignServers: [lockClasses.job, 0],
} as const satisfies Record<string, LockKey>;

/** A single `bigint` key. Backups share it, and removing the bytes of files takes it exclusively. */
export const FILE_BYTES_LOCK = 1718183020;

/** Waits for an exclusive lock, and holds it until the transaction ends. */
export async function lockForTransaction(db: Db, [classId, objectId]: LockKey): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock(${classId}::int, ${objectId}::int)`;
}

/** The same for a shared lock. */
export async function shareForTransaction(db: Db, [classId, objectId]: LockKey): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock_shared(${classId}::int, ${objectId}::int)`;
}

/** These come before the locks on rows, whose groups are the negated ids of their models. */
const DEFINITION_GROUP = Number.MIN_SAFE_INTEGER;

/** Makes the writers of a model, field or rule run one at a time, until the transaction ends. */
export async function lockDefinition(db: Db, id: number): Promise<void> {
  const retake = async (next: Db, ids: string[]): Promise<void> => {
    for (const one of ids.map(Number).sort((a, b) => a - b)) await lockDefinition(next, one);
  };
  if (mayWait(db, { group: DEFINITION_GROUP, ids: [String(id)], retake })) {
    return lockForTransaction(db, [lockClasses.definition, id]);
  }
  const [{ isTaken }] = await db.$queryRaw<[{ isTaken: boolean }]>`
    SELECT pg_try_advisory_xact_lock(${lockClasses.definition}::int, ${id}::int) AS "isTaken"`;
  if (!isTaken) {
    throw Object.assign(new Error("Another writer holds the lock."), { code: LOCK_NOT_AVAILABLE });
  }
}
