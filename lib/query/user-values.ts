import { conditionOf } from "../access/conditions";
import { rightsOf } from "../access/rights";
import { grantsIn } from "../access/scope";
import { plainRows } from "../db/plain-rows";
import { joined, type Sql, sql } from "../db/sql";
import { type Expression, modelsOf, partsOf, usesRoot } from "../formula/expression";
import { type Model, USER_MODEL_ID } from "../models/definitions";
import type { Action } from "../models/roles";
import type { Context } from "./context";
import { judging } from "./scopes";
import { Select } from "./select";

/**
 * Behind a join, `$user.shop` could be any shop, so the planner cannot tell that it leaves 60 sales of 500,000. Such
 * values are therefore read first, and written into the query. They last for one read, so none is ever stale.
 */

/** A longer value, such as a list of many thousand ids, stays in the database. */
const MAX_BYTES = 100_000;

function isOfUser(part: Expression): boolean {
  if (part.node !== "field" && part.node !== "inline" && part.node !== "aggregate") return false;
  if (part.type.kind === "set" && part.node !== "aggregate") return false;
  let start: Expression = part;
  while ("of" in start) start = start.of;
  return start.node === "root" && start.root === "user" && !usesRoot(part, "edited");
}

/** The outermost only: `$user.shop.region`, and not the `$user.shop` in it. */
function userPartsOf(condition: Expression): Expression[] {
  const found: Expression[] = [];
  const inner = new Set<Expression>();
  for (const { part } of partsOf(condition)) {
    if (inner.has(part) || !isOfUser(part)) continue;
    found.push(part);
    for (const within of partsOf(part)) inner.add(within.part);
  }
  return found;
}

/** For a query of a model's records. It asks nothing unless their grants or the filter read from `$user`. */
export async function withUserValues(
  context: Context,
  model: Model,
  filter?: Expression,
  action: Action = "read",
): Promise<Context> {
  const { catalog, db } = context;
  const rights = rightsOf(context);
  const filtered = filter ? partsOf(filter, { deep: true }).flatMap(({ part }) => modelsOf(part.type)) : [];
  const scopes = [
    rights.rows(action, model),
    ...[...new Set([model, ...filtered])].map((one) => rights.rows("read", one)),
  ];
  const conditions = [...new Set(scopes.flatMap(grantsIn))].flatMap(
    (grant) => conditionOf(catalog, grant) ?? [],
  );
  // A grant sees everything, and a filter only what the actor may.
  const wanted = [
    ...conditions.flatMap(userPartsOf).map((part) => ({ part, reader: judging(context) })),
    ...(filter ? userPartsOf(filter) : []).map((part) => ({ part, reader: context })),
  ];
  if (wanted.length === 0) return context;
  const values = wanted.map(({ part, reader }): Sql => {
    const select = new Select(reader, catalog.modelById(USER_MODEL_ID), sql`(SELECT)`);
    const value = select.value(part);
    return sql`(SELECT (${value})::text FROM ${select.from})`;
  });
  const rows = await plainRows<{ place: number; value: string | null }>(
    db,
    sql`SELECT place::int, value FROM unnest(ARRAY[${joined(values)}]) WITH ORDINALITY AS found (value, place)
      WHERE coalesce(octet_length(value), 0) <= ${MAX_BYTES}`,
  );
  const userValues = new Map<Expression, string | null>();
  for (const { place, value } of rows) {
    const part = wanted[place - 1]?.part;
    if (part) userValues.set(part, value);
  }
  return { ...context, userValues };
}
