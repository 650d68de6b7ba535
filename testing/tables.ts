import pg from "pg";
import { vi } from "vitest";
import { pool } from "../lib/db/client";
import { adoptTables } from "../lib/schema/adopt";
import { getCatalog } from "../lib/schema/apply";
import { toBlueprint } from "../lib/schema/export";
import { elsewhere } from "./elsewhere";
import { admin, english } from "./site";

/** Shorthands for tests of adopted tables. */

export { contentsOf, elsewhere } from "./elsewhere";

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
