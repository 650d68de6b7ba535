import { lockClasses } from "../db/advisory-locks";
import { database } from "../db/client";
import { connect } from "../db/connect";
import { BEGIN_IDLE } from "../db/session";
import { settings } from "../settings";

/**
 * A job belongs to the transaction that holds its lock, so it is free again the moment that its process dies.
 * A session's lock would not do, because a pooler lends the session to others between transactions.
 */

// Poolers and firewalls close a connection that says nothing.
const HEARTBEAT_MS = 5_000;

/** Another process may have claimed the job by now. The code is PostgreSQL's for a lost connection. */
export class ClaimLost extends Error {
  readonly code = "08006";

  constructor() {
    super("The connection that held the job was lost.");
  }
}

export interface Claim {
  id: number;
  isLost(): boolean;
}

/** Runs `work` while holding the job's lock. Does nothing if another process holds it. */
export async function withJobClaim<Result>(
  findId: () => number | Promise<number>,
  work: (claim: Claim) => Promise<Result>,
): Promise<Result | undefined> {
  const holder = await connect(settings().databaseUrl ?? "");
  let isLost = false;
  holder.once("end", () => (isLost = true));
  const heartbeat = setInterval(
    () => holder.query("SELECT").catch(() => (isLost = true)),
    HEARTBEAT_MS,
  ).unref();
  try {
    await holder.query(BEGIN_IDLE);
    const id = await findId();
    // With parameters the statement would keep its snapshot, and an index build would wait for this transaction.
    const { rows } = await holder.query(
      `SELECT pg_try_advisory_xact_lock(${lockClasses.job}, ${Number(id)}) AS claimed`,
    );
    return rows[0].claimed ? await work({ id, isLost: () => isLost }) : undefined;
  } finally {
    clearInterval(heartbeat);
    await holder.query("ROLLBACK").catch(() => undefined);
    await holder.end();
  }
}

/** The jobs that are not over, and that nobody holds. One that was made as running is just about to be held. */
export async function unclaimedJobs(): Promise<number[]> {
  const rows = await database().$queryRaw<{ id: number }[]>`
    SELECT id FROM fieldhouse.job
    WHERE (state = 'queued' OR (state = 'running' AND (progress > 0 OR created_at < now() - interval '2 seconds')))
      AND NOT EXISTS (
        SELECT FROM pg_locks WHERE locktype = 'advisory' AND classid = ${lockClasses.job}::oid AND objid = id::oid
          AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
      )
    ORDER BY id`;
  return rows.map(({ id }) => id);
}
