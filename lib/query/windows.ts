import { allOf, joined, nothing, type Sql, sql, trusted } from "../db/sql";
import { conjunctsOf, type Expression, partsOf, usesRoot } from "../formula/expression";
import { READABLE } from "../formula/functions";
import { valueType } from "../store/sql-types";
import type { Source } from "./from";
import type { SelectBuilder } from "./select-builder";

/**
 * Ranks, running totals and totals of a group, such as `count(@name[change > $record.change])`. Asked record by record,
 * each goes through the whole model. A window function answers for all of them with one sort.
 */

type Aggregate = Extract<Expression, { node: "aggregate" }>;

type Comparison = Extract<Expression, { node: "apply" }>;

/** A comparison of a member's value with one of `$record`'s. */
interface Match {
  comparison: Comparison;
  /** Which operand is the member's. */
  side: number;
}

interface Window {
  /** The conditions that concern only the member. */
  filters: Expression[];
  groups: Match[];
  order?: Match;
}

function matchOf(comparison: Expression): Match | undefined {
  if (comparison.node !== "apply" || !comparison.fn.sign || comparison.args.length !== 2) return undefined;
  const { fn, args } = comparison;
  if (fn.sign === "=" && !fn.compared) return undefined;
  const side = args.findIndex((arg) => !usesRoot(arg, "edited"));
  const asked = args[1 - side];
  return asked && !usesRoot(asked, "subject") ? { comparison, side } : undefined;
}

function windowOf({ of, args, overWindow }: Aggregate): Window | undefined {
  const conditions: Expression[] = [];
  let set = of;
  for (; set.node === "subset"; set = set.of) conditions.push(...conjunctsOf(set.body));
  if (!overWindow || set.node !== "all" || args.some((arg) => usesRoot(arg, "edited"))) return undefined;
  const filters = conditions.filter((condition) => !usesRoot(condition, "edited"));
  const matches = conditions.flatMap((condition) =>
    filters.includes(condition) ? [] : (matchOf(condition) ?? []),
  );
  if (matches.length === 0 || filters.length + matches.length < conditions.length) return undefined;
  const groups = matches.filter(({ comparison }) => comparison.fn.sign === "=");
  const [order, second] = matches.filter((match) => !groups.includes(match));
  return second ? undefined : { filters, groups, order };
}

/** Puts before each asking record exactly the members that it counts. One whose value is empty comes before them all. */
function orderBy(order: Match | undefined): Sql {
  if (!order) return sql`asker NULLS FIRST`;
  const { sign = "" } = order.comparison.fn;
  const countsGreater = sign.startsWith(">") === (order.side === 0);
  const collation = order.comparison.args[0]?.type.kind === "text" ? READABLE : "";
  const ties = sign.endsWith("=") ? "NULLS FIRST" : "NULLS LAST";
  return trusted(`k0 ${collation} ${countsGreater ? "DESC" : "ASC"} NULLS FIRST, asker ${ties}`);
}

/**
 * The aggregate's value for `record`, in the rows of `outer` that meet `conditions`. Undefined if it has no such form.
 * The results are looked up in one object, because a join could be planned to sort again for each row.
 */
export function windowValue(
  outer: SelectBuilder,
  aggregate: Aggregate,
  record: Source,
  conditions: Sql[],
): Sql | undefined {
  const [window, { model }] = [windowOf(aggregate), aggregate.of.type];
  if (!window || !model) return undefined;
  const { filters, groups, order } = window;
  const members = outer.nested(model);
  const keys = [...(order ? [order] : []), ...groups].map(({ comparison, side }, index) => {
    const values = comparison.args.map((arg, place) =>
      place === side ? members.value(arg) : outer.value(arg, { subject: record }),
    );
    const [first = nothing, second = nothing] = outer.compared(comparison, values);
    return {
      name: trusted(`k${index}`),
      own: side === 0 ? first : second,
      asked: side === 0 ? second : first,
    };
  });
  const groupKeys = keys.slice(order ? 1 : 0);
  const [names, groupNames] = [keys, groupKeys].map((some) => joined(some.map(({ name }) => name)));
  const [value] = aggregate.args;
  const amount = value ? members.value(value) : sql`1`;
  const isMember = allOf([
    ...filters.map((filter) => members.condition(filter)),
    ...keys.map(({ own }) => sql`${own} IS NOT NULL`),
    // So that one order's lines do not cost a sort of all lines.
    ...(groups.length > 0
      ? [sql`(${joined(groupKeys.map(({ own }) => own))}) IN (SELECT ${groupNames} FROM askers)`]
      : []),
    members.isFinished,
  ]);
  const id = sql`${record.alias}.id`;
  // The outer FROM is repeated, and hides its own aliases. So nothing here depends on the row, and it runs once.
  const results = sql`
    WITH askers (asker, ${names}) AS MATERIALIZED (
      SELECT ${id}::text, ${joined(keys.map(({ asked }) => asked))} FROM ${outer.from}
      WHERE ${allOf([...conditions, sql`${id} IS NOT NULL`])}
    )
    SELECT jsonb_object_agg(asker, result::text) FROM (
      SELECT asker, ${trusted(aggregate.overWindow ?? "")} AS result FROM (
        SELECT *, NULL AS a1 FROM askers
        UNION ALL SELECT NULL, ${joined(keys.map(({ own }) => own))}, ${amount} FROM ${members.from} WHERE ${isMember}
      ) mixed
      WINDOW earlier AS (
        ${groups.length > 0 ? sql`PARTITION BY ${groupNames}` : nothing} ORDER BY ${orderBy(order)} ROWS UNBOUNDED PRECEDING
      )
    ) results WHERE asker IS NOT NULL`;
  return sql`((${results}) ->> ${id}::text)::${valueType(aggregate.type)}`;
}

export function usesWindow(expression: Expression): boolean {
  return partsOf(expression, { deep: true }).some(({ part }) => part.node === "aggregate" && windowOf(part));
}
