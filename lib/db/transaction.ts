import { setTimeout } from "node:timers/promises";
import { prismaClient } from "./client";
import { DEADLOCK, sqlState } from "./errors";
import { requestTransaction, type Work } from "./request-transaction";

const ATTEMPTS = 6;

/**
 * Runs `work` all or nothing. It runs again after a deadlock, so it must change nothing but the database. In a request
 * with an `Idempotency-Key`, the commit waits until the answer is ready.
 */
export function transaction<Result>(work: Work<Result>): Promise<Result> {
  return requestTransaction()?.run(work) ?? separateTransaction(work);
}

/** For a library that writes through `database()` by itself. Its writes join the request's transaction, if there is one. */
export async function inRequestTransaction<Result>(task: () => Promise<Result>): Promise<Result> {
  await requestTransaction()?.run(async () => undefined);
  return task();
}

/** Commits at once in any request. It is for steps that lead up to the request's work, and that are safe to repeat. */
export async function separateTransaction<Result>(work: Work<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      // Locking and then reading what the last holder wrote needs a new snapshot for each statement.
      return await prismaClient().$transaction(work, {
        isolationLevel: "ReadCommitted",
        maxWait: 30_000,
        timeout: 3_600_000,
      });
    } catch (error) {
      if (sqlState(error) !== DEADLOCK || attempt === ATTEMPTS) throw error;
      await setTimeout(Math.random() * 50 * attempt);
    }
  }
}
