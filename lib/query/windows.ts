import { allOf, joined, nothing, type Sql, sql, trusted } from "../db/sql";
import { conjunctsOf, type Expression, fieldOf, partsOf, usesRoot } from "../formula/expression";
import { READABLE } from "../formula/functions";
import { valueType } from "../store/sql-types";
import type { Source } from "./from";
import type { Aggregate, SelectBuilder } from "./select-builder";

/**
 * Ranks, running totals and totals of a group, such as `count(@name[change > $record.change])`. Asked record by record,
 * each goes through the whole model. A window function answers for all of them with one sort.
 */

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
  /** None, one, or one and the comparison that breaks its ties. */
  order: Match[];
}

const isEquality = ({ comparison }: Match): boolean => comparison.fn.sign === "=";

function matchOf(comparison: Expression): Match | undefined {
  if (comparison.node !== "apply" || !comparison.fn.sign || comparison.args.length !== 2) return undefined;
  const { fn, args } = comparison;
  if (fn.sign === "=" && !fn.compared) return undefined;
  const side = args.findIndex((arg) => !usesRoot(arg, "edited"));
  const asked = args[1 - side];
  return asked && !usesRoot(asked, "subject") ? { comparison, side } : undefined;
}

/** The field or the stamp that a match compares with itself. Text is left out, since `=` is looser than its order. */
function comparedName({ comparison }: Match): unknown {
  const [one, other] = comparison.args.map((arg) => {
    if (!("of" in arg) || arg.of.node !== "root" || arg.type.kind === "text") return undefined;
    return arg.node === "stamp" ? arg.name : fieldOf(arg);
  });
  return one === other ? one : undefined;
}

/** `day < $record.day or day = $record.day and _id <= $record._id`, as its two inequalities. */
function tieBrokenOrder(condition: Expression): Match[] | undefined {
  if (condition.node !== "apply" || !condition.fn.connective) return undefined;
  const [[first] = [], tie = []] = condition.args
    .map((side) => conjunctsOf(side).map(matchOf))
    .sort((a, b) => a.length - b.length)
    .filter((matches, index) => matches.length === index + 1);
  const [same, second] = [true, false].map((is) => tie.find((match) => match && isEquality(match) === is));
  if (!first || !same || !second || first.comparison.fn.sign?.endsWith("=")) return undefined;
  const name = comparedName(first);
  return name && name === comparedName(same) ? [first, second] : undefined;
}

function windowOf({ of, args, overWindow }: Aggregate): Window | undefined {
  const conditions: Expression[] = [];
  let set = of;
  for (; set.node === "subset"; set = set.of) conditions.push(...conjunctsOf(set.body));
  if (!overWindow || set.node !== "all" || args.some((arg) => usesRoot(arg, "edited"))) return undefined;
  const window: Window = { filters: [], groups: [], order: [] };
  for (const condition of conditions) {
    const match = matchOf(condition);
    if (!usesRoot(condition, "edited")) window.filters.push(condition);
    else if (match && isEquality(match)) window.groups.push(match);
    else {
      const order = match ? [match] : tieBrokenOrder(condition);
      if (!order || window.order.length > 0) return undefined;
      window.order = order;
    }
  }
  return window.filters.length < conditions.length ? window : undefined;
}

/** Puts before each asking record exactly the members that it counts. An empty value neither counts nor is counted. */
function orderBy(order: Match[]): Sql {
  const terms = order.map(({ comparison: { fn, args }, side }, index) => {
    const countsGreater = fn.sign?.startsWith(">") === (side === 0);
    const collation = args[0]?.type.kind === "text" ? READABLE : "";
    const term = `k${index} ${collation} ${countsGreater ? "DESC" : "ASC"} NULLS FIRST`;
    return index === 0 ? term : `(k${index} IS NULL AND asker IS NULL), ${term}`;
  });
  const countsTies = order.at(-1)?.comparison.fn.sign?.endsWith("=") ?? true;
  return trusted([...terms, `asker NULLS ${countsTies ? "FIRST" : "LAST"}`].join(", "));
}

/**
 * Keeps to the groups that are asked about, so that one order's lines do not cost a sort of all lines. For many rows a
 * join could be planned to scan the members once for each group. So `IS TRUE` makes it a hashed lookup, and a range
 * lets a reference's index serve it.
 */
function isAskedAbout({ comparison, side }: Match, own: Sql, name: Sql, areFew: boolean): Sql {
  const isAmong = sql`${own} IN (SELECT ${name} FROM askers)`;
  if (areFew) return isAmong;
  const target = comparison.args[side]?.type.model;
  const inRange = sql`${own} BETWEEN (SELECT min(${name}) FROM askers) AND (SELECT max(${name}) FROM askers)`;
  return allOf([sql`(${isAmong}) IS TRUE`, ...(target && !target.table ? [inRange] : [])]);
}

/**
 * The aggregate's value for `record`, in the rows of `outer` that meet `conditions`. Undefined if it has no such form.
 * The results are looked up in one object, because a join could be planned to sort again for each row.
 */
export function windowValue(
  outer: SelectBuilder,
  aggregate: Aggregate,
  record: Source,
  { conditions, areFew }: { conditions: Sql[]; areFew: boolean },
): Sql | undefined {
  const [window, { model }] = [windowOf(aggregate), aggregate.of.type];
  if (!window || !model) return undefined;
  const { filters, groups, order } = window;
  const members = outer.nested(model);
  const keys = [...order, ...groups].map((match, index) => {
    const { comparison, side } = match;
    const values = comparison.args.map((arg, place) =>
      place === side ? members.value(arg) : outer.value(arg, { subject: record }),
    );
    const [first = nothing, second = nothing] = outer.compared(comparison, values);
    return {
      match,
      name: trusted(`k${index}`),
      own: side === 0 ? first : second,
      asked: side === 0 ? second : first,
    };
  });
  const groupKeys = keys.slice(order.length);
  const [names, groupNames] = [keys, groupKeys].map((some) => joined(some.map(({ name }) => name)));
  const [value] = aggregate.args;
  const amount = value ? members.value(value) : sql`1`;
  const isMember = allOf([
    ...filters.map((filter) => members.condition(filter)),
    ...keys.slice(0, order.length > 0 ? 1 : 0).map(({ own }) => sql`${own} IS NOT NULL`),
    ...groupKeys.map(({ match, own, name }) => isAskedAbout(match, own, name, areFew)),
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
