import { plainRows } from "../db/plain-rows";
import { type Sql, sql } from "../db/sql";
import { limits } from "../limits";
import { type Model, rootId } from "../models/definitions";
import { type Context, isHuge } from "./context";
import { Select, type Where } from "./select";

export type CountMode = "fast" | "exact";

export interface Count {
  value: number;
  exact: boolean;
  /** The count is a lower bound rather than an estimate. */
  more?: true;
}

type Plan = { "QUERY PLAN": [{ Plan: { "Plan Rows": number } }] };

async function plannersEstimate({ db }: Context, rows: Sql): Promise<number> {
  const [plan] = await plainRows<Plan>(db, sql`EXPLAIN (FORMAT JSON) ${rows}`);
  return plan?.["QUERY PLAN"][0].Plan["Plan Rows"] ?? 0;
}

/** A fast count is exact up to a cap, and above it PostgreSQL's estimate. */
export async function countRows(
  context: Context,
  model: Model,
  where: Where,
  mode: CountMode,
  { isFiltered = false, isWhole = false } = {},
): Promise<Count> {
  const select = new Select(context, model);
  const isRestricted = select.rights !== undefined && select.rights.rows("read", model) !== true;
  const size = context.survey?.largeModels.get(rootId(model));
  const isOfTable = isWhole && rootId(model) === model.id && !context.asOf;
  // A huge table is counted only to notice that it has been emptied since the survey.
  const cap =
    (isFiltered || isRestricted || isOfTable) && isHuge(context, model)
      ? limits.exactFilteredCount
      : limits.exactCount;
  const condition = where(select);
  const rows = sql`SELECT FROM ${select.from} WHERE ${condition}`;
  const counted = mode === "exact" ? rows : sql`${rows} LIMIT ${cap + 1}`;
  const [found] = await plainRows<{ count: string }>(
    context.db,
    sql`SELECT count(*)::text FROM (${counted}) matching`,
  );
  const count = Number(found?.count);
  if (mode === "exact" || count <= cap) return { value: count, exact: true };
  // PostgreSQL's figures come from all the records, the unreadable ones too.
  if (isRestricted) return { value: cap, exact: false, more: true };
  const estimate = (isOfTable && size) || (await plannersEstimate(context, rows));
  return { value: Math.max(Math.round(estimate), count), exact: false };
}
