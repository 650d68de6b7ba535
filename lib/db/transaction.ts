import { setTimeout } from "node:timers/promises";
import { database, type Db } from "./client";
import { sqlState } from "./errors";

const DEADLOCK = "40P01";
const ATTEMPTS = 6;

/** Runs `work` all or nothing. It runs again after a deadlock, so it must change nothing but the database. */
export async function transaction<Result>(
  work: (db: Db, attempt: number) => Promise<Result>,
): Promise<Result> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      // Locking and then reading what the last holder wrote needs a new snapshot for each statement.
      return await database().$transaction((db) => work(db, attempt), {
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
