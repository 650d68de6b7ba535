import { parseDate } from "@internationalized/date";
import { visibleNames } from "../../access/names";
import { rightsOf } from "../../access/rights";
import { apply, type Expression, type Kind, root } from "../../formula/expression";
import { QUOTIENT } from "../../formula/operators";
import { quoteText } from "../../formula/syntax";
import { systemField, systemFieldNames } from "../../formula/system-fields";
import type { Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { type Period, periodLengths } from "../../models/views";
import { type Problem, quotable } from "../../problems";
import type { Context } from "../../query/context";

/** What a summary can group by and add up. */

const AMOUNTS: Kind[] = ["integer", "decimal", "duration"];
const MOMENTS: Kind[] = ["date", "datetime"];
const GROUPED: Kind[] = ["text", "integer", "boolean", "list", "reference", "set", ...MOMENTS];

const MEAN = QUOTIENT.replace("$1", () => "sum($1)").replace("$2", () => "count($1)");

const extreme =
  (name: string) =>
  (value: Expression): Expression | undefined =>
    [...AMOUNTS, ...MOMENTS, "time"].includes(value.type.kind)
      ? apply(`${name}($1)`, [value], value.type)
      : undefined;

const TOTALS = new Map<string, (value: Expression) => Expression | undefined>(
  Object.entries({
    sum: (value: Expression) =>
      AMOUNTS.includes(value.type.kind) ? apply("coalesce(sum($1), 0)", [value], value.type) : undefined,
    avg(value: Expression) {
      if (value.type.kind === "duration") return apply(`round(${MEAN}, 3)`, [value], { kind: "duration" });
      return AMOUNTS.includes(value.type.kind) ? apply(MEAN, [value], { kind: "decimal" }) : undefined;
    },
    min: extreme("min"),
    max: extreme("max"),
  }),
);

export class Terms {
  constructor(
    private readonly context: Context,
    private readonly model: Model,
    private readonly problems: Problem[],
  ) {}

  grouping(key: string, period: Period | undefined): Expression | undefined {
    const value = this.value(key, "by");
    if (!value) return undefined;
    const params = { name: key };
    if (!GROUPED.includes(value.type.kind)) this.problems.push({ path: "by", code: "not_grouped", params });
    else if (MOMENTS.includes(value.type.kind) !== (period !== undefined)) {
      this.problems.push({ path: "period", code: period ? "period_unwanted" : "period_wanted", params });
    }
    return value;
  }

  /** Reads a total such as `sum:amount`. */
  total(text: string): Expression | undefined {
    const [name = "", key = "", ...rest] = text.split(":");
    const totalOf = rest.length === 0 && key ? TOTALS.get(name) : undefined;
    const value = totalOf && this.value(key, "totals");
    if (totalOf && !value) return undefined;
    const total = value && totalOf(value);
    if (!total) this.problems.push({ path: "totals", code: "bad_total", params: { name: quotable(text) } });
    return total;
  }

  private value(key: string, path: string): Expression | undefined {
    const [names, subject] = [visibleNames(rightsOf(this.context)), root("subject", this.model)];
    const value = names.named(subject, key)?.expression ?? systemField(names, subject, key);
    if (!value) {
      const params = unknownName(key, [...names.keysOf(subject), ...systemFieldNames]);
      this.problems.push({ path, code: "unknown_field", params });
    }
    return value;
  }
}

/** The filter for the records in one group. */
export function groupFilter(name: string, kind: Kind, key: string | null, period?: Period): string {
  if (key === null) return `${name} = null`;
  if (period) {
    const [first, from] = [parseDate(key), `${name} >= ${quoteText(key)}`];
    const next = first.add(periodLengths[period]);
    // The calendar ends with the year 9999, so its last period has no next one.
    const isLast = next.subtract(periodLengths[period]).compare(first) !== 0;
    return isLast ? from : `${from} and ${name} < ${quoteText(next.toString())}`;
  }
  if (kind === "set" || kind === "list") return `contains(${name}, ${quoteText(key)})`;
  return `${name} = ${kind === "boolean" || kind === "integer" ? key : quoteText(key)}`;
}
