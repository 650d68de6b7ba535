import { setTimeout } from "node:timers/promises";
import { currentAllowance, queryLimitMs } from "../allowance";
import { DEADLOCK, LOCK_NOT_AVAILABLE, sqlState } from "../errors";
import { Shares } from "../shares";

/**
 * A save waits for a lock only briefly. It then rolls back and tries again, so that while it waits for somebody's long
 * work it holds no connection, and no lock that others would queue behind.
 */

/** Shorter than PostgreSQL's `deadlock_timeout`, so that a save gives way before long work would be rolled back. */
export const BRIEF_WAIT_MS = 250;

const LONGEST_PAUSE_MS = 1_500;
const RETRIES_AT_ONCE = 3;

/** A retry may be long work, so the others do not wait for its turn to end. */
const LONGEST_TURN_MS = 5_000;

export function isLockFailure(error: unknown): boolean {
  return [LOCK_NOT_AVAILABLE, DEADLOCK].includes(sqlState(error));
}

/** Long work is costly to repeat, so it waits for as long as its query may run. 0 is for ever. */
export function longWaitMs(): number {
  return currentAllowance() ? Math.floor(0.9 * queryLimitMs()) : 0;
}

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseWaiters?: Shares };

/** Saves that have had to give up waiting try again a few at a time, or together they would fill the pool. */
async function inTurn<Result>(attempt: () => Promise<Result>): Promise<Result> {
  const waiters = (shared.fieldhouseWaiters ??= new Shares(RETRIES_AT_ONCE));
  const release = await waiters.take("waiters", LONGEST_TURN_MS).catch(() => undefined);
  return attempt().finally(release);
}

/** Repeats a transaction until it gets its locks. A request gives up after twice the time limit of a query. */
export async function retryWhileLocked<Result>(
  attempt: (failures: number) => Promise<Result>,
): Promise<Result> {
  let deadline: number | undefined;
  for (let failures = 0; ; failures += 1) {
    try {
      return await (failures < 2 ? attempt(failures) : inTurn(() => attempt(failures)));
    } catch (error) {
      deadline ??= currentAllowance() ? Date.now() + 2 * queryLimitMs() : Infinity;
      if (!isLockFailure(error) || Date.now() >= deadline) throw error;
      // The first failure is usually a lock asked for out of order, which the next attempt puts right.
      if (failures > 0) await setTimeout(Math.random() * Math.min(10 * 2 ** failures, LONGEST_PAUSE_MS));
    }
  }
}
