import { lockClasses } from "../advisory-locks";
import type { Db } from "../client";
import { leaveOrder } from "./order";
import { longWaitMs } from "./waits";

/** A long transaction holds a lock that blocks nobody. It tells every instance what is running, and ends with it. */

const CLASSES = { import: lockClasses.import, bulk: lockClasses.bulk, change: lockClasses.change };

export interface LongWork {
  kind: keyof typeof CLASSES;
  /** The id of the model that it writes, or 0 for a change of definitions. */
  model: number;
}

export async function announce(db: Db, { kind, model }: LongWork): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock_shared(${CLASSES[kind]}::int, ${model}::int)`;
}

/** From here on the transaction waits for its locks, rather than start again. */
export async function beginLongWork(db: Db, work: LongWork): Promise<void> {
  leaveOrder(db);
  await announce(db, work);
  await db.$executeRaw`SELECT set_config('lock_timeout', ${String(longWaitMs())}, true)`;
}

/** What other transactions have announced. */
export function longWorkUnderWay(db: Db): Promise<LongWork[]> {
  return db.$queryRaw<LongWork[]>`
    SELECT kind, objid::int AS model
    FROM pg_locks JOIN unnest(${Object.keys(CLASSES)}::text[], ${Object.values(CLASSES)}::oid[]) AS known (kind, classid) USING (classid)
    WHERE locktype = 'advisory' AND pid <> pg_backend_pid()
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
}
