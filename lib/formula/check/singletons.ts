import { aggregate } from "../functions/aggregates";
import type { Expression } from "../expression";

/** A singleton's set has one record at most, so `@company.name` and `@company.country.code` are values. */

export function isSingleton(set: Expression): boolean {
  return set.node === "reached"
    ? isSingleton(set.of)
    : set.node === "all" && set.type.model?.singleton === true;
}

/** `value` is worked out for `member`. It is empty while the singleton has no record. */
export function valueOfOnly(set: Expression, member: Expression, value: Expression): Expression {
  const sql = "(SELECT a2 FROM $1 members ORDER BY a1 LIMIT 1)";
  return aggregate(set, { sql, args: [member, value], type: value.type, keys: "ranks" });
}
