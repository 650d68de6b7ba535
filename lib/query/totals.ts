import { BOOLEAN } from "../formula/functions/conversions";
import { apply, type Expression, type ValueType } from "../formula/expression";
import { QUOTIENT } from "../formula/functions/operators";
import type { TotalKind } from "../models/views";

/** A total of a summary, such as `sum:amount`. */
export interface Total {
  name: string;
  kind: TotalKind;
  amount: Expression;
  /** The amount's currency, where that can differ from record to record. */
  currency?: Expression;
}

/** A total in two steps, so that the results of some records can be combined with those of others. */
export interface Partials {
  /** Each is an aggregate of the records, and has the SQL aggregate that combines several of its results. */
  columns: { name: string; value: Expression; combine: string }[];
  /** The total, as an aggregate of those columns. */
  whole: Expression;
  /** Whether all the amounts are zero. Only for a total whose currency varies. */
  areZero?: Expression;
}

export function typeOfTotal({ kind, amount: { type } }: Total): ValueType {
  if (kind !== "avg") return type;
  return { kind: type.kind === "duration" ? "duration" : "decimal" };
}

/** The columns' names start with `name`. */
export function partialsOf(total: Total, name: string): Partials {
  const { kind, amount, currency } = total;
  const of = (aggregate: string): Expression => apply(aggregate, [amount], amount.type);
  const [counted, zero] = [`${name}_count`, `${name}_zero`];
  const combine = kind === "avg" ? "sum" : kind;
  const mean = QUOTIENT.replace("$1", `sum(${name})`).replace("$2", `sum(${counted})`);
  const whole = {
    sum: `coalesce(sum(${name}), 0)`,
    avg: amount.type.kind === "duration" ? `round(${mean}, 3)` : mean,
    min: `min(${name})`,
    max: `max(${name})`,
  }[kind];
  return {
    columns: [
      { name, value: of(`${combine}($1)`), combine },
      ...(kind === "avg" ? [{ name: counted, value: of("count($1)"), combine: "sum" }] : []),
      ...(currency ? [{ name: zero, value: of("bool_and($1 = 0)"), combine: "bool_and" }] : []),
    ],
    whole: apply(whole, [], typeOfTotal(total)),
    areZero: currency && apply(`bool_and(${zero})`, [], BOOLEAN),
  };
}
