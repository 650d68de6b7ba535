import { setTimeout } from "node:timers/promises";
import { database } from "../client";
import { nothing, sql, trusted } from "../sql";
import type { Connections } from "./connections";

/** A point in the primary's log that is past every commit so far. */
export interface Position {
  lsn: string;
  /** Positions of different servers can be compared too, so the site is named by an id that its first start made up. */
  site: string;
}

const SITE = "(SELECT min(id) FROM fieldhouse._prisma_migrations WHERE migration_name LIKE '0001%')";
const POLL_MS = 5;

/**
 * The log may end in half a record until the next commit, and no replica can replay that. `nudging` takes a
 * transaction id, and so makes a commit.
 */
export async function primaryPosition({ nudging = false } = {}): Promise<Position> {
  const [position] = await database().$queryRaw<[Position]>`
    SELECT ${trusted(SITE)} AS site, CASE current_setting('synchronous_commit')
      WHEN 'off' THEN pg_current_wal_insert_lsn() ELSE pg_current_wal_flush_lsn() END::text AS lsn
      ${nudging ? sql`, pg_current_xact_id()::text` : nothing}`;
  return position;
}

/** Whether the replica gets there in time. Throws if it is away, or is no replica of this site. */
export async function catchesUp(
  replica: Connections,
  { lsn, site }: Position,
  timeoutMs: number,
): Promise<boolean> {
  for (const deadline = performance.now() + timeoutMs; ; await setTimeout(POLL_MS)) {
    const [found] = await replica.ask<{ isReplica: boolean; isThere: boolean; site: string }>(
      `SELECT pg_is_in_recovery() AS "isReplica", pg_last_wal_replay_lsn() >= $1::pg_lsn AS "isThere", ${SITE} AS site`,
      [lsn],
    );
    if (!found?.isReplica) throw new Error("DATABASE_REPLICA_URL names a server that is not a replica.");
    if (found.site !== site) throw new Error("DATABASE_REPLICA_URL names a replica of another site.");
    if (found.isThere) return true;
    if (performance.now() >= deadline) return false;
  }
}
