import { database } from "./client";
import type { Sql } from "./sql";

const BATCH_SIZE = 5_000;

/** For clearing out a table that has an `id`. Each batch commits by itself, and passes over rows that are in use. */
export async function deleteInBatches(table: Sql, where: Sql): Promise<void> {
  for (let deleted = BATCH_SIZE; deleted === BATCH_SIZE;) {
    deleted = await database().$executeRaw`
      DELETE FROM ${table} WHERE id = ANY (ARRAY(
        SELECT id FROM ${table} WHERE ${where} LIMIT ${BATCH_SIZE}::int FOR UPDATE SKIP LOCKED))`;
  }
}
