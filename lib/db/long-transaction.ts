import type pg from "pg";
import { clientOn, createPool, type Db } from "./client";
import { LIFT_TIME_LIMITS } from "./session";
import { NegotiatingPool } from "./tls/negotiation";

/** One transaction, both as Prisma sees it and as the driver does, which COPY and scripts need. */
export interface LongTransaction {
  db: Db;
  connection: pg.Client;
}

interface Options {
  /** A `snapshot` sees the database as it was at one moment, and cannot write. */
  mode: "snapshot" | "write";
  /** Ends the transaction at once, even while it waits for a lock. */
  signal?: AbortSignal;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** For work on the whole site. It has a connection of its own and no time limit, and is never run again. */
export async function longTransaction<Result>(
  { mode, signal }: Options,
  work: (transaction: LongTransaction) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const pool = createPool(NegotiatingPool);
  const client = clientOn(pool);
  const connected = new Promise<pg.Client>((resolve) => pool.once("connect", resolve));
  // A connection in the middle of a COPY cannot be told to roll back, but closing it does that too.
  const hangUp = (): void => void connected.then((connection) => connection.end());
  signal?.addEventListener("abort", hangUp);
  try {
    return await client.$transaction(
      async (db) => {
        const connection = await connected;
        try {
          if (mode === "snapshot") await connection.query("SET TRANSACTION READ ONLY");
          await connection.query(LIFT_TIME_LIMITS);
          return await work({ db, connection });
        } catch (error) {
          await connection.end();
          throw error;
        }
      },
      {
        isolationLevel: mode === "snapshot" ? "RepeatableRead" : "ReadCommitted",
        maxWait: 30_000,
        timeout: LONGEST_TIMER_MS,
      },
    );
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener("abort", hangUp);
    await client.$disconnect();
    await pool.end();
  }
}

/**
 * A reader keeps its locks on tables until its transaction ends. A change of definitions that drops an index would
 * wait for them, and every writer would wait for that change. So a long reader marks a point before it reads, and
 * calls the function that this gives between short reads: that frees the locks, clears any error, and keeps the snapshot.
 */
export async function lockReleaser(connection: pg.Client): Promise<() => Promise<void>> {
  await connection.query("SAVEPOINT unlocked");
  return async () => void (await connection.query("ROLLBACK TO unlocked"));
}
