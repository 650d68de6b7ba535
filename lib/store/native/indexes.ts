import { createHash } from "node:crypto";
import type { Db } from "../../db/client";
import { type Sql, sql, trusted } from "../../db/sql";
import { limits } from "../../limits";
import { type Field, isStored, type Model, ownFields } from "../../models/definitions";
import { belongs, tableName } from "./relations";
import { column } from "./slots";
import { isOfModel } from "./versions";

/** Indexes that only speed up queries. Results are correct without them, so a job can build them later. */

export interface Index {
  /** The name includes a hash of the definition, so a changed index is simply a new one. */
  name: string;
  table: string;
  /** What follows the table's name in CREATE INDEX. */
  keys: Sql;
}

export interface BuiltIndex {
  name: string;
  table: string;
  bytes: number;
  /** False while it is being built, and after a build that was cut off. */
  isValid: boolean;
}

const SCHEMA = "fieldhouse_data";
const NAMED = "^model_[0-9]+_(reference|past|auto)_[0-9a-f]+$";

// Marks the statements that a change of definitions must not wait for.
const UPKEEP = "/* fieldhouse index upkeep */";

const TRIGRAMS = "gin_trgm_ops";

// The planner estimates a search from this many sample texts. With the default of 100, one chance hit makes a rare word
// look common, and it then scans the table in order instead of using the index.
const SAMPLED_TEXTS = 1_000;

const qualified = (name: string): Sql => trusted(`${SCHEMA}.${name}`);

export function hashed(prefix: string, definition: Sql): string {
  return `${prefix}_${createHash("sha256").update(definition.text).digest("hex").slice(0, 12)}`;
}

/** What stands for a row of the model's table in the keys of an index. */
export function indexAlias(model: Model): Sql {
  return trusted(tableName(model));
}

export function automaticIndex(model: Model, keys: Sql): Index {
  return { name: hashed(`${tableName(model)}_auto`, keys), table: tableName(model), keys };
}

export function isAutomatic({ name }: { name: string }): boolean {
  return name.includes("_auto_");
}

/** Whether it is on the model's records, rather than on their old versions. */
export function isOnRecords({ table }: Index, model: Model): boolean {
  return table === tableName(model);
}

/** For each reference, one on the records and one on their old versions. */
export function referenceIndexes(model: Model): (Index & { field: Field })[] {
  const own = indexAlias(model);
  const scope = model.ancestry ? sql` WHERE ${belongs(model, own)}` : sql``;
  const index = (purpose: string, table: string, keys: Sql): Index => ({
    name: hashed(`model_${model.id}_${purpose}`, keys),
    table,
    keys,
  });
  return ownFields(model)
    .filter((field) => field.type === "reference" && isStored(field))
    .flatMap((field) =>
      [
        index("reference", tableName(model), sql`((${column(field, own)}), id)${scope}`),
        index("past", "versions", sql`((${column(field, sql`versions`)})) WHERE ${isOfModel(model)}`),
      ].map((one) => ({ ...one, field })),
    );
}

/**
 * The tables that are too large to scan for a page, by name, with their estimated row counts. This and the next
 * function use PostgreSQL's statistics, because asking for the true size would wait for any lock on the table.
 */
export async function largeTables(db: Db): Promise<Map<string, number>> {
  const found = await db.$queryRaw<{ name: string; rows: number }[]>`
    SELECT relname::text AS name, rows FROM pg_class, greatest(reltuples, pg_stat_get_live_tuples(oid)::float8) rows
    WHERE relnamespace = ${SCHEMA}::text::regnamespace AND relkind = 'r' AND rows >= ${limits.largeModel}::int`;
  return new Map(found.map(({ name, rows }) => [name, rows]));
}

/** About how many rows the model's table has, if it is among the large ones. */
export function rowsIfLarge(large: Map<string, number>, model: Model): number | undefined {
  return large.get(tableName(model));
}

export async function builtIndexes(db: Db): Promise<BuiltIndex[]> {
  return db.$queryRaw<BuiltIndex[]>`
    SELECT own.relname::text AS name, owner.relname::text AS table, indisvalid AS "isValid",
      own.relpages * current_setting('block_size')::float8 AS bytes
    FROM pg_index JOIN pg_class own ON own.oid = indexrelid JOIN pg_class owner ON owner.oid = indrelid
    WHERE own.relnamespace = ${SCHEMA}::text::regnamespace AND own.relname ~ ${NAMED}`;
}

/** `beside` means CONCURRENTLY: reads and writes continue, but it cannot run in a transaction. */
type Manner = { beside: boolean };

const concurrently = ({ beside }: Manner): Sql => trusted(beside ? `CONCURRENTLY ${UPKEEP}` : "");

export async function createIndex(db: Db, { name, table, keys }: Index, manner: Manner): Promise<void> {
  await db.$executeRaw`CREATE INDEX ${concurrently(manner)} IF NOT EXISTS ${trusted(name)} ON ${qualified(table)} ${keys}`;
}

export async function dropIndex(db: Db, name: string, manner: Manner): Promise<void> {
  await db.$executeRaw`DROP INDEX ${concurrently(manner)} IF EXISTS ${qualified(name)}`;
}

/** The planner knows nothing of an indexed expression's values until this has run. */
export async function analyze(db: Db, { name, table, keys }: Index): Promise<void> {
  if (keys.text.includes(TRIGRAMS)) {
    await db.$executeRaw`ALTER INDEX ${qualified(name)} ALTER 1 SET STATISTICS ${trusted(String(SAMPLED_TEXTS))}`;
  }
  await db.$executeRaw`ANALYZE ${trusted(UPKEEP)} ${qualified(table)}`;
}

/** Call this before changing a table in a transaction that keeps writers waiting. The job starts over afterwards. */
export async function interruptUpkeep(db: Db, table: string): Promise<void> {
  await db.$executeRaw`
    SELECT pg_cancel_backend(pid) FROM pg_stat_activity
    WHERE pid <> pg_backend_pid() AND datname = current_database() AND usename = session_user AND state = 'active'
      AND strpos(query, ${UPKEEP}) > 0 AND pid IN (SELECT pid FROM pg_locks WHERE relation = ${`${SCHEMA}.${table}`}::text::regclass)`;
}

/** The operator class for trigrams, in whichever schema the extension was installed. */
export async function trigramClass(db: Db): Promise<Sql> {
  const [{ schema }] = await db.$queryRaw<[{ schema: string }]>`
    SELECT extnamespace::regnamespace::text AS schema FROM pg_extension WHERE extname = 'pg_trgm'`;
  return trusted(`${schema}.${TRIGRAMS}`);
}
