import type { Db } from "../../db/client";
import { joined, quoted, type Sql, sql } from "../../db/sql";
import { naturalType } from "../../models/tables/column-types";
import { type Column, readOnlyCause, type Table } from "../../models/tables";
import { cell } from "./cells";
import { attempt } from "./faults";
import { identifier, tableSql } from "./names";
import { ROW } from "./rows";

/** How an application fills its columns, as far as its first rows and its framework show. No value leaves the database. */

const SAMPLED_ROWS = 2_000;

const ID_SHAPES = {
  uuid: "^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$",
  hexUuid: "^[0-9a-f]{12}4[0-9a-f]{3}[89ab][0-9a-f]{15}$",
  cuid: "^c(?=.*[0-9])[0-9a-z]{24}$",
  cuid2: "^(?=.*[g-z])[a-z][0-9a-z]{23}$",
};

export type IdShape = keyof typeof ID_SHAPES;

export interface ColumnUsage {
  hasBlanks?: boolean | null;
  hasLineBreaks?: boolean | null;
  /** For JSON: whether every value is an array. */
  holdsArrays?: boolean | null;
  /** For numbers: no value is commoner than 0, and at least a fifth are 0. */
  isOftenZero?: boolean | null;
  /** What most values look like. A seed script often adds a few ids of its own, such as `admin`. */
  idShape?: IdShape | null;
}

export interface TableUsage {
  framework?: "django" | "prisma";
  hasRows: boolean;
  columns: Map<string, ColumnUsage>;
}

function usageOf(column: Column): Sql {
  const value = cell(ROW, column);
  const type = column.isArray ? "array" : (naturalType(column) ?? column.type);
  if (type === "json") {
    return column.notNull
      ? sql`json_build_object('holdsArrays', bool_and(starts_with(${value}::text, '[')))`
      : sql`'{}'`;
  }
  if (column.notNull && /^(int[248]|numeric|float[48])$/.test(column.type) && !column.isArray) {
    return sql`json_build_object('isOftenZero',
      avg((${value} = 0)::int) >= 0.2 AND mode() WITHIN GROUP (ORDER BY abs(${value}::numeric)) = 0)`;
  }
  if (type === "other" && column.notNull) {
    return sql`json_build_object('hasBlanks', bool_or(concat(${value}) = ''))`;
  }
  if (type !== "text" || column.type === "uuid") return sql`'{}'`;
  const text = sql`(left(${value}::text, 500) COLLATE "C")`;
  const shapes = Object.entries(ID_SHAPES).map(
    ([shape, pattern]) =>
      sql`WHEN avg((length(${text}) <= 36 AND ${text} ~ ${quoted(pattern)})::int) >= 0.5 THEN ${quoted(shape)}`,
  );
  return sql`json_build_object('hasBlanks', bool_or(${text} = ''), 'hasLineBreaks', bool_or(strpos(${text}, chr(10)) > 0),
    'idShape', ${column.notNull ? sql`CASE ${joined(shapes, " ")} END` : sql`NULL`})`;
}

async function sample(db: Db, table: Table): Promise<Omit<TableUsage, "framework">> {
  const { columns } = table;
  // Rows that cannot be read, as under a policy that needs a setting, show nothing.
  const { result } = await attempt(
    db,
    sql`SELECT json_build_array(count(*) > 0, ARRAY[${joined(columns.map(usageOf))}]::json[])::text FROM (
      SELECT ${joined(columns.map((column) => cell(ROW, column)))} FROM ${tableSql(table)} ${ROW} LIMIT ${quoted(String(SAMPLED_ROWS))}
    ) ${ROW}`,
    { hasResult: true },
  );
  const [hasRows, found]: [boolean, ColumnUsage[]] = result ? JSON.parse(result) : [false, []];
  return { hasRows, columns: new Map(columns.map(({ name }, index) => [name, found[index] ?? {}])) };
}

/** By schema. A framework is known by the table in which it keeps its migrations. */
async function frameworks(db: Db): Promise<Map<string, TableUsage["framework"]>> {
  const rows = await db.$queryRaw<{ schema: string; isDjango: boolean }[]>`
    SELECT nspname::text AS schema, relname = 'django_migrations' AS "isDjango"
    FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relname IN ('django_migrations', '_prisma_migrations') ORDER BY 2`;
  return new Map(rows.map(({ schema, isDjango }) => [schema, isDjango ? "django" : "prisma"]));
}

/** Other tools have a `schema_migrations` too, but with a number for a version, or with more columns. */
export async function railsSchemas(db: Db): Promise<string[]> {
  const rows = await db.$queryRaw<{ schema: string }[]>`
    SELECT nspname::text AS schema FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relname = 'ar_internal_metadata' OR relname = 'schema_migrations' AND ARRAY['version character varying'] = ARRAY(
      SELECT attname || ' ' || format_type(atttypid, NULL) FROM pg_attribute
      WHERE attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped)`;
  return rows.map(({ schema }) => schema);
}

/** Leaves out the tables that take no rows. */
export async function readUsage(db: Db, tables: Table[]): Promise<Map<Table, TableUsage>> {
  const bySchema = await frameworks(db);
  const usage = new Map<Table, TableUsage>();
  for (const table of tables.filter((one) => (readOnlyCause({ table: one }) ?? "noKey") === "noKey")) {
    usage.set(table, { ...(await sample(db, table)), framework: bySchema.get(table.schema) });
  }
  return usage;
}

/** Whether a column's first values are all keys of the target. False if the rows cannot be read. */
export async function areFoundIn(
  db: Db,
  table: Table,
  column: string,
  target: Table,
  key: string,
  { needsValues = false } = {},
): Promise<boolean> {
  const { error, result } = await attempt(
    db,
    sql`SELECT bool_and(EXISTS (SELECT FROM ${tableSql(target)} target WHERE target.${identifier(key)} = sampled.value))::text FROM (
      SELECT ${identifier(column)} FROM ${tableSql(table)} WHERE ${identifier(column)} IS NOT NULL LIMIT ${quoted(String(SAMPLED_ROWS))}
    ) sampled (value)`,
    { hasResult: true },
  );
  return result ? result === "true" : !error && !needsValues;
}
