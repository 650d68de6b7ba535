import { type Db, pool, prismaClient } from "./client";
import type { Sql } from "./sql";

/**
 * For the queries of every page. Prisma takes longer over one than PostgreSQL does, so outside a transaction they go
 * straight to the driver. The two agree only on text, lists of text, booleans, `int` and JSON, so select nothing else.
 */
export async function plainRows<Row extends object>(db: Db, query: Sql): Promise<Row[]> {
  if (db !== prismaClient()) return db.$queryRaw<Row[]>(query);
  return (await pool().query({ text: query.text, values: query.values })).rows;
}
