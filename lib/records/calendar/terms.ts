import { parseDate } from "@internationalized/date";
import { visibleNames } from "../../access/names";
import { rightsOf } from "../../access/rights";
import { isDay } from "../../fields/date";
import { type Expression, fieldOf, root } from "../../formula/expression";
import { quoteText } from "../../formula/syntax";
import { systemField, systemFieldNames } from "../../formula/check/system-fields";
import { limits } from "../../limits";
import type { Model, SortKey } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { type Ending, endingOf } from "../../models/spans";
import { type Problem, refusal, refuseIfAny } from "../../problems";
import { type Context, readersZone } from "../../query/context";
import type { Edge } from "../../query/spans";

/** Which fields give the records their spans of time, and which days are asked for. */
export interface TermsRequest {
  start: string;
  end?: string;
  from: string;
  days: number;
}

interface NamedEdge extends Edge {
  key: string;
  /** Its field's id, or its system name. */
  by: SortKey["by"];
}

export interface Terms extends Ending {
  start: NamedEdge;
  end?: NamedEdge;
}

/** The days of the period, and the one after it. */
function daysOf({ from, days }: TermsRequest): string[] {
  if (!Number.isInteger(days) || days < 1 || days > limits.calendarDays) {
    throw refusal(400, "bad_days", { max: limits.calendarDays }, "days");
  }
  // Far enough from the ends of the calendar for any time zone.
  if (!isDay(from) || from < "0002" || from >= "9999") {
    throw refusal(400, "bad_parameter", { name: "from" }, "from");
  }
  const first = parseDate(from);
  return Array.from({ length: days + 1 }, (_, index) => first.add({ days: index }).toString());
}

export function namedValue(context: Context, model: Model, key: string, path: string): Expression {
  const [names, subject] = [visibleNames(rightsOf(context)), root("subject", model)];
  const value = names.named(subject, key)?.expression ?? systemField(names, subject, key);
  if (value) return value;
  throw refusal(
    400,
    "unknown_field",
    unknownName(key, [...names.keysOf(subject), ...systemFieldNames]),
    path,
  );
}

export function checkTerms(context: Context, model: Model, request: TermsRequest): Terms {
  const days = daysOf(request);
  const problems: Problem[] = [];
  const edge = (key: string, path: string): NamedEdge => {
    const value = namedValue(context, model, key, path);
    const { kind } = value.type;
    if (kind !== "date" && kind !== "datetime") {
      problems.push({ path, code: "not_dated", params: { name: key } });
    }
    const bounds =
      kind === "date" ? days : days.map((day) => parseDate(day).toDate(readersZone(context)).toISOString());
    return { key, value, bounds, by: fieldOf(value)?.id ?? (key as SortKey["by"]) };
  };
  const [start, end] = [edge(request.start, "start"), request.end ? edge(request.end, "end") : undefined];
  refuseIfAny(400, problems);
  const { inclusiveEnd, openEnded } = endingOf(context.catalog, model, start.by, end?.by);
  return { start, end, openEnded, inclusiveEnd: inclusiveEnd && end?.value.type.kind === "date" };
}

/** The filter for the records that touch some days of the period, from the day `first` to before the day `after`. */
export function touching(
  { start, end, inclusiveEnd, openEnded }: Terms,
  first: number,
  after: number,
): string {
  const bound = ({ bounds }: Edge, day: number): string => quoteText(bounds[day] ?? "");
  const reaches = [
    `${start.key} >= ${bound(start, first)}`,
    ...(end ? [`${end.key} ${inclusiveEnd ? ">=" : ">"} ${bound(end, first)}`] : []),
    ...(end && openEnded ? [`${end.key} = null`] : []),
  ];
  return `${start.key} < ${bound(start, after)} and (${reaches.join(" or ")})`;
}

/** A test that holds for all that start on a day in UTC, or later. */
export function startingSince({ start }: Terms, day: string): string {
  return `${start.key} >= ${quoteText(start.value.type.kind === "date" ? day : `${day}T00:00:00Z`)}`;
}
