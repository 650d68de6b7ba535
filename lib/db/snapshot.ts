import type { Db } from "./client";
import type { PrismaClient } from "./generated/client";

export interface Snapshot {
  db: Db;
  /** Frees the locks that the reads so far have taken on tables, so that a change of definitions need not wait. */
  releaseLocks(): Promise<unknown>;
}

const LONGEST_MS = 24 * 3_600_000;

/** Runs reads that all see the database as it was at one moment, on a connection of the client's pool. */
export function inSnapshot<Result>(
  client: PrismaClient,
  work: (snapshot: Snapshot) => Promise<Result>,
): Promise<Result> {
  return client.$transaction(
    async (db) => {
      await db.$executeRaw`SAVEPOINT unlocked`;
      return work({ db, releaseLocks: () => db.$executeRaw`ROLLBACK TO unlocked` });
    },
    { isolationLevel: "RepeatableRead", maxWait: 30_000, timeout: LONGEST_MS },
  );
}
