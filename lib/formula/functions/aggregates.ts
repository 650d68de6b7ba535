import { BOOLEAN, TEXT } from "./conversions";
import { type Expression, type Kind, member, type ValueType } from "../expression";
import { READABLE } from ".";
import { numberOrder } from "./number-order";
import { QUOTIENT } from "./operators";
import { isNumber, numberFrom } from "./signatures";

/** The functions over a set. Their later arguments are evaluated for each member. */

export interface OverMembers {
  sql: string;
  overWindow?: string;
  args: Expression[];
  type: ValueType;
  /** Set where it gives its last argument, of the member that is first by its first. */
  keys?: "ranks";
  currency?: Expression;
  seeksAncestor?: boolean;
}

type Aggregate = (
  args: Expression[],
  toReadable: (value: Expression) => Expression,
) => OverMembers | undefined;

const SORTABLE: Kind[] = ["text", "integer", "decimal", "date", "time", "datetime", "duration"];

const select = (result: string): string => `(SELECT ${result} FROM $1 members)`;
const overMembers = (result: (over: string) => string): Pick<OverMembers, "sql" | "overWindow"> => ({
  sql: select(result("")),
  overWindow: result(" OVER earlier"),
});
const inOrder = (value: Expression): string =>
  numberOrder(value)?.sql.replace("$1", "a1") ?? (value.type.kind === "text" ? `a1 ${READABLE}` : "a1");
const isAmount = ({ type }: Expression): boolean => isNumber(type) || type.kind === "duration";

/** A total of money is money. */
function amountType(value: Expression, type: ValueType): ValueType {
  return value.type.kind === "duration"
    ? { kind: "duration" }
    : { ...type, source: value.type.source?.settings.currency ? value.type.source : undefined };
}

function extreme(name: "min" | "max"): Aggregate {
  return ([value, ...extra]) => {
    if (!value || extra.length > 0 || !SORTABLE.includes(value.type.kind)) return undefined;
    if (numberOrder(value)) return firstBy(name === "min" ? "ASC" : "DESC")([value, value], (text) => text);
    const result = (over: string): string =>
      `${name}(${inOrder(value)})${over}${value.type.kind === "text" ? ' COLLATE "default"' : ""}`;
    return { ...overMembers(result), args: [value], type: value.type, keys: "ranks" };
  };
}

function firstBy(direction: "ASC" | "DESC"): Aggregate {
  return ([by, value, ...extra]) => {
    if (!by || !value || extra.length > 0 || ![...SORTABLE, "id"].includes(by.type.kind)) return undefined;
    const sql = `(SELECT a2 FROM $1 members ORDER BY ${inOrder(by)} ${direction} NULLS LAST, id ${direction} LIMIT 1)`;
    return { sql, args: [by, value], type: value.type, keys: "ranks" };
  };
}

export function joined(text: Expression, separator: Expression): OverMembers {
  return { sql: select("string_agg(a1, a2 ORDER BY id)"), args: [text, separator], type: TEXT };
}

export const aggregates: Record<string, Aggregate> = {
  count: (args) =>
    args.length === 0
      ? {
          sql: select("count(*)::numeric"),
          overWindow: "count(a1) OVER earlier",
          args,
          type: { kind: "integer" },
        }
      : undefined,
  any: (args) => (args.length === 0 ? { sql: "(EXISTS $1)", args, type: BOOLEAN } : undefined),

  sum: ([value, ...extra]) =>
    value && extra.length === 0 && isAmount(value)
      ? {
          ...overMembers(sumOver),
          args: [value],
          type: amountType(value, numberFrom([value], Math.max)),
        }
      : undefined,

  avg([value, ...extra]) {
    if (!value || extra.length > 0 || !isAmount(value)) return undefined;
    const mean = (over: string): string =>
      QUOTIENT.replace("$1", `sum(a1)${over}`).replace("$2", `count(a1)${over}`);
    return {
      ...overMembers((over) => (value.type.kind === "duration" ? `round(${mean(over)}, 3)` : mean(over))),
      args: [value],
      type: amountType(value, { kind: "decimal" }),
    };
  },

  min: extreme("min"),
  max: extreme("max"),

  join: ([value, separator, ...extra], toReadable) =>
    value && separator?.type.kind === "text" && extra.length === 0
      ? joined(toReadable(value), separator)
      : undefined,

  latest: firstBy("DESC"),
  earliest: firstBy("ASC"),
};

export function aggregate(of: Expression, { type, ...over }: OverMembers): Expression {
  return member({ node: "aggregate", of, ...over }, type);
}

export function anyIn(set: Expression): Expression {
  return aggregate(set, { sql: "(EXISTS $1)", args: [], type: BOOLEAN });
}

/** The one member of a set that can have no more, as a record. */
export function onlyMember(set: Expression, self: Expression): Expression {
  return aggregate(set, { sql: select("(array_agg(a1 ORDER BY a1))[1]"), args: [self], type: self.type });
}

/** A text of each member, as a list without the empty ones. */
export function textsOf(set: Expression, text: Expression): Expression {
  const sql = select("jsonb_agg(a1 ORDER BY id) FILTER (WHERE a1 <> '')");
  return aggregate(set, { sql, args: [text], type: { kind: "list" } });
}

export function idsIn(set: Expression): Expression {
  return aggregate(set, { sql: "ARRAY(SELECT id FROM $1 members)", args: [], type: { kind: "set" } });
}

function sumOver(over: string): string {
  return `coalesce(sum(a1)${over}, 0)`;
}

export function isSum(part: Expression): part is Extract<Expression, { node: "aggregate" }> {
  return part.node === "aggregate" && part.sql.includes(sumOver(""));
}
