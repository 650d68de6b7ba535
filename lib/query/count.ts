import { sql } from "../db/sql";
import { limits } from "../limits";
import { type Model, rootId } from "../models/definitions";
import type { Context } from "./context";
import { Select, type Where } from "./select";

export type CountMode = "fast" | "exact";

export interface Count {
  value: number;
  exact: boolean;
  /** It is no estimate, and there are more than this. */
  more?: true;
}

type Plan = [{ "QUERY PLAN": [{ Plan: { "Plan Rows": number } }] }];

/** Each row that an index finds in a huge table is a page of its own to fetch, so fewer of those are counted. */
function capFor({ context, model, rights }: Select, isFiltered: boolean): number {
  const isNarrowed = isFiltered || (rights !== undefined && rights.rows("read", model) !== true);
  const isHuge = (context.survey?.largeModels.get(rootId(model)) ?? 0) >= limits.hugeModel;
  return isNarrowed && isHuge ? limits.exactFilteredCount : limits.exactCount;
}

/** A fast count is exact up to a cap, and above it the planner's estimate. */
export async function countRows(
  context: Context,
  model: Model,
  where: Where,
  mode: CountMode,
  { isFiltered = false } = {},
): Promise<Count> {
  const select = new Select(context, model);
  const cap = capFor(select, isFiltered);
  const condition = where(select);
  const rows = sql`SELECT FROM ${select.from} WHERE ${condition}`;
  const counted = mode === "exact" ? rows : sql`${rows} LIMIT ${cap + 1}`;
  const [{ count }] = await context.db.$queryRaw<
    [{ count: bigint }]
  >`SELECT count(*) FROM (${counted}) matching`;
  if (mode === "exact" || count <= cap) return { value: Number(count), exact: true };
  // The planner's figures come from all the records, the unreadable ones too.
  if (select.rights && select.rights.rows("read", model) !== true) {
    return { value: cap, exact: false, more: true };
  }
  const [plan] = await context.db.$queryRaw<Plan>`EXPLAIN (FORMAT JSON) ${rows}`;
  return { value: Math.max(plan["QUERY PLAN"][0].Plan["Plan Rows"], Number(count)), exact: false };
}
