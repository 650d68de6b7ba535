import { database, type Db } from "../db/client";
import { plainRows } from "../db/plain-rows";
import { type Sql, sql } from "../db/sql";

/**
 * Which transactions have lately written to which models. It is one row for each model and transaction, however many
 * records were written. Models are named by the id of their root.
 */

export const KEPT_MINUTES = 5;

/**
 * A point in that log. Transactions commit out of order, so the highest id seen would not do. Instead it sums up the
 * committed rows from the oldest running transaction onwards: any later commit adds to those.
 */
export interface Position {
  /** The id of the oldest transaction that was running. */
  oldest: string;
  checksum: string;
}

export interface PositionRequest {
  models: number[];
  since?: Position;
}

/** What is no model is logged under a number that no model has. */
export const COMMENTS_CHANNEL = 0;

/** Two users who shared one would only cost each other a query. */
export function inboxChannel(userId: string): number {
  return -1 - Number(BigInt(userId) % BigInt(2 ** 31));
}

export async function logModelChanges(db: Db, models: number[]): Promise<void> {
  await db.$executeRaw`
    INSERT INTO fieldhouse.model_change (model, xid)
    SELECT unnest(${models}::int[]), pg_current_xact_id()::text::bigint
    ON CONFLICT DO NOTHING`;
}

const checksumFrom = (oldest: Sql): Sql => sql`(
  SELECT md5(concat(count(*), ' ', sum(xid))) FROM fieldhouse.model_change
  WHERE model = ANY (asked.models) AND xid >= ${oldest})`;

/** For each request, the present position, and whether a write to its models has been committed since the given one. */
export async function readPositions(
  requests: PositionRequest[],
): Promise<{ position: Position; hasChanged: boolean }[]> {
  const asked = requests.map(({ models, since }, index) => ({ index, models, since: since?.oldest }));
  const rows = await plainRows<Position & { checksumSince: string }>(
    database(),
    sql`
      SELECT oldest::text, ${checksumFrom(sql`oldest`)} AS checksum, ${checksumFrom(sql`since`)} AS "checksumSince"
      FROM jsonb_to_recordset(${JSON.stringify(asked)}::jsonb) AS asked (index int, models int[], since bigint),
        (SELECT pg_snapshot_xmin(pg_current_snapshot())::text::bigint AS oldest) AS running
      ORDER BY index`,
  );
  return rows.map(({ checksumSince, ...position }, index) => ({
    position,
    hasChanged: checksumSince !== requests[index]?.since?.checksum,
  }));
}

/** A row's time starts when this first sees it committed, because a long import writes its row long before that. */
export async function clearModelChanges(): Promise<void> {
  const rowsWhere = (condition: Sql): Sql =>
    sql`(model, xid) IN (SELECT model, xid FROM fieldhouse.model_change WHERE ${condition} FOR UPDATE SKIP LOCKED)`;
  await database()
    .$executeRaw`DELETE FROM fieldhouse.model_change WHERE ${rowsWhere(sql`expires_at <= now()`)}`;
  await database().$executeRaw`
    UPDATE fieldhouse.model_change SET expires_at = now() + make_interval(mins => ${KEPT_MINUTES}::int)
    WHERE ${rowsWhere(sql`expires_at IS NULL`)}`;
}
