import pg from "pg";
import { vi } from "vitest";
import { pool } from "../lib/db/client";
import { connect } from "../lib/db/connect";
import { adoptTables } from "../lib/schema/adopt";
import { getCatalog } from "../lib/schema/apply";
import { toBlueprint } from "../lib/schema/export";
import { settings } from "../lib/settings";
import { admin, english } from "./site";

/** Shorthands for tests of adopted tables. */

/** Runs statements as another program would, on a connection of its own. Gives the rows of the last. */
export async function elsewhere(statements: string, url = settings().databaseUrl ?? ""): Promise<any[]> {
  const client = await connect(url);
  try {
    await client.query("SET TimeZone = 'UTC'");
    return [await client.query(statements)].flat().at(-1)?.rows ?? [];
  } finally {
    await client.end();
  }
}

export const adopt = (schema: string, more: { tables?: string[]; link?: string; dryRun?: boolean } = {}) =>
  adoptTables(admin, { schemas: [schema], ...more }, english, more);

/** Makes a schema with the given tables, and adopts it. */
export async function adoptNew(schema: string, statements: string) {
  await elsewhere(`CREATE SCHEMA ${schema}; SET search_path = ${schema}; ${statements}`);
  return adopt(schema);
}

/** A model as the blueprint has it, with its fields by key. */
export async function exported(key: string): Promise<any> {
  const model = toBlueprint(await getCatalog(admin)).models.find((candidate) => candidate.key === key);
  return model && { ...model, fields: Object.fromEntries(model.fields.map((field) => [field.key, field])) };
}

/** Everything that is defined in some schemas, and every row, with the transaction that last wrote each. */
export async function contentsOf(schemas: string[], url?: string) {
  const homes = `(SELECT oid FROM pg_namespace WHERE nspname IN ('${schemas.join("', '")}'))`;
  const relations = `(SELECT oid FROM pg_class WHERE relnamespace IN ${homes})`;
  const digest = (table: string, where = "true") =>
    `SELECT '${table}' AS part, md5(string_agg(xmin || own::text, '' ORDER BY own::text)) FROM ${table} own WHERE ${where}`;
  const tables = await elsewhere(
    `SELECT oid::regclass::text AS name FROM pg_class WHERE relkind = 'r' AND oid IN ${relations} ORDER BY 1`,
    url,
  );
  const parts = [
    `SELECT 'pg_class' AS part, string_agg(relname || xmin, ' ' ORDER BY oid) FROM pg_class WHERE oid IN ${relations}`,
    digest("pg_attribute", `attrelid IN ${relations}`),
    digest("pg_constraint", `conrelid IN ${relations} OR confrelid IN ${relations}`),
    digest("pg_trigger", `tgrelid IN ${relations}`),
    digest("pg_rewrite", `ev_class IN ${relations}`),
    digest("pg_proc", `pronamespace IN ${homes}`),
    digest("pg_type", `typnamespace IN ${homes}`),
    ...tables.map(({ name }) => digest(name)),
  ];
  return elsewhere(`${parts.join(" UNION ALL ")} ORDER BY 1`, url);
}

/** The plan of each query that goes to PostgreSQL while some work runs, made again afterwards. */
export async function plansDuring(work: () => Promise<unknown>) {
  const spy = vi.spyOn(pg.Client.prototype, "query");
  await work();
  const sent = spy.mock.calls
    .map(([query]: any[]) => query)
    .filter(({ text }) => /^\s*(SELECT|WITH|INSERT)/.test(text ?? ""));
  spy.mockRestore();
  const plans = [];
  for (const { text, values } of sent) {
    const { rows } = await pool().query(`EXPLAIN ${text}`, values);
    plans.push({ text, plan: rows.map((row) => row["QUERY PLAN"]).join("\n") });
  }
  return plans;
}
