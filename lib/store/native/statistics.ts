import type { Db } from "../../db/client";
import type { Sql } from "../../db/sql";
import { VERSIONS } from "./versions";

/** Below this, even a plan that compares every written row with every other is quick. */
const MANY_ROWS = 500;

/**
 * Autovacuum cannot see rows that are not committed, so the totals and checks of a large write could be planned for a
 * table that was empty. Only a table that has about doubled is analysed, which costs less than those writes did. One
 * with no statistics is left, because the planner then goes by its size on disk.
 */
export async function refreshStatistics(db: Db, table: Sql, written: number): Promise<void> {
  if (written < MANY_ROWS) return;
  const outgrown = await db.$queryRaw<unknown[]>`
    SELECT 1 FROM pg_class WHERE oid = ${table.text}::text::regclass AND reltuples >= 0 AND (
      reltuples < ${written}::int OR pg_relation_size(oid) / current_setting('block_size')::int > 2 * relpages::bigint
    )`;
  if (outgrown.length > 0) await db.$executeRaw`ANALYZE (SKIP_LOCKED) ${table}`;
}

/**
 * Just after a large delete or edit, the statistics still say that the model has hardly any old versions. Each batch of an
 * undo would then go through all of them.
 */
export async function prepareVersionReads(db: Db, count: number): Promise<void> {
  if (count <= MANY_ROWS) return;
  await db.$executeRaw`ANALYZE (SKIP_LOCKED) ${VERSIONS} (model, id, ended_at, trashed_with)`;
}
