import { parseDate } from "@internationalized/date";
import { quoteText } from "../../formula/syntax";
import { limits } from "../../limits";
import { periodLengths } from "../../models/views";
import { hasMany, type Key } from "../../query/groups";
import type { Dimension } from "./request";

/** The formulas that pick a group's records out of the list. */

function literalOf({ value: { type } }: Dimension, key: Key): string {
  if (key === null) return "null";
  return type.kind === "boolean" || type.kind === "integer" ? key : quoteText(key);
}

export function groupFilter(dimension: Dimension, key: Key): string {
  const { path, period, value } = dimension;
  if (key === null) return `${path} = null`;
  if (period) {
    const [first, from] = [parseDate(key), `${path} >= ${quoteText(key)}`];
    const next = first.add(periodLengths[period]);
    // The calendar ends with the year 9999, so its last period has no next one.
    const isLast = next.subtract(periodLengths[period]).compare(first) !== 0;
    return isLast ? from : `${from} and ${path} < ${quoteText(next.toString())}`;
  }
  return hasMany(value) ? `contains(${path}, ${quoteText(key)})` : `${path} = ${literalOf(dimension, key)}`;
}

function besides(dimension: Dimension, keys: Key[]): string | undefined {
  const { path, period, value } = dimension;
  const filled = keys.filter((key) => key !== null);
  const among = (some: Key[]): string => `in [${some.map((key) => literalOf(dimension, key)).join(", ")}]`;
  if (period) {
    return filled.length > 0 ? `${path} < ${quoteText(filled.toSorted()[0] ?? "")}` : `${path} != null`;
  }
  if (!hasMany(value)) return `not (${path} ${among(keys)})`;
  if (filled.length === 0) return `${path} != null`;
  const tests =
    value.type.kind === "set"
      ? [`count(${path}[not (_id ${among(filled)})]) > 0`]
      : value.type.source?.settings.options
          ?.filter(({ key }) => !keys.includes(key))
          .map(({ key }) => groupFilter(dimension, key));
  return tests && `(${[...tests, ...(keys.includes(null) ? [] : [`${path} = null`])].join(" or ")})`;
}

/** For the records with a value besides `keys`. Null if no formula can say that, or none that is short enough. */
export function otherFilter(dimension: Dimension, keys: Key[]): string | null {
  return anyFilter([besides(dimension, keys) ?? null]);
}

export function anyFilter(filters: (string | null)[]): string | null {
  const text = filters.length > 1 ? `(${filters.join(" or ")})` : filters.join();
  return filters.includes(null) || text.length > limits.formulaLength ? null : text;
}
