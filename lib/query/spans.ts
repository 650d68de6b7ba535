import { plainRows } from "../db/plain-rows";
import { allOf, joined, quoted, type Sql, sql, trusted } from "../db/sql";
import type { Expression } from "../formula/expression";
import type { Model } from "../models/definitions";
import type { Ending } from "../models/spans";
import type { Context } from "./context";
import { Select, type Where } from "./select";

/** Records as spans of time, counted by the days that they touch. */

export interface Edge {
  value: Expression;
  /** Where each day of the period begins, and the day after the last, as values of this kind. */
  bounds: string[];
}

export interface SpanRequest extends Ending {
  model: Model;
  where: Where;
  /** Holds for the records that touch the period. */
  isInPeriod: Expression;
  start: Edge;
  end?: Edge;
  /** A test for each row, and one that is quicker to tell that a record is in none. */
  rows?: { tests: Expression[]; inAny: Expression };
  /** How many ids to give of each group. */
  most: number;
}

/** The records that are in the same rows, and touch the same days. */
export interface SpanGroup {
  rows: number[];
  /** Counted from 0, and cut off at the ends of the period. */
  first: number;
  last: number;
  count: number;
  /** The first day, in UTC, on which one of them starts. */
  since: string;
  /** The earliest come first. */
  ids: string[];
}

export const isDate = ({ type }: Expression): boolean => type.kind === "date";
export const typeOf = (value: Expression): Sql => trusted(isDate(value) ? "date" : "timestamptz");
export const rangeOf = (value: Expression): Sql => trusted(isDate(value) ? "daterange" : "tstzrange");

/**
 * A range that holds the record's span, for a GiST index. With B-trees on its two ends, a month in the middle of a long
 * history would read half of either. Undefined unless both ends are dates, or both have times.
 */
export function spanRange(
  select: Select,
  start: Expression,
  end: Expression,
  openEnded: boolean,
): Sql | undefined {
  const { kind } = start.type;
  if (kind !== end.type.kind || (kind !== "date" && kind !== "datetime")) return undefined;
  const [from, to] = [select.value(start), select.value(end)];
  const later = sql`greatest(${from}, ${to})`;
  const upper = openEnded ? sql`CASE WHEN (${to}) IS NOT NULL THEN ${later} END` : later;
  return sql`(CASE WHEN (${from}) IS NOT NULL THEN ${rangeOf(start)}(${from}, ${upper}, '[]') END)`;
}

/** A test that `isInPeriod` implies, and that the index on the range serves. */
function indexedTest(select: Select, { model, start, end, openEnded }: SpanRequest): Sql {
  const range = end && !model.table && spanRange(select, start.value, end.value, openEnded);
  const [from = "", until = ""] = [start.bounds[0], start.bounds.at(-1)];
  return range ? sql`${range} && ${rangeOf(start.value)}(${quoted(from)}, ${quoted(until)})` : sql`true`;
}

/** The number of the day that a value is in: -1 before the period, and the number of its days after it. */
function dayOf(value: Sql, edge: Edge): Sql {
  return sql`width_bucket(${value}, ${quoted(`{${edge.bounds.join()}}`)}::${typeOf(edge.value)}[]) - 1`;
}

function lastDay({ start, end, inclusiveEnd, openEnded }: SpanRequest): Sql {
  if (!end) return sql`0`;
  const final = trusted(String(start.bounds.length - 2));
  const step = isDate(end.value) ? (inclusiveEnd ? "0" : "1") : "interval '1 microsecond'";
  const day = dayOf(sql`ends - ${trusted(step)}`, end);
  return sql`least(coalesce(${day}, ${openEnded ? final : sql`0`}), ${final})`;
}

function rowsOf(select: Select, { rows }: SpanRequest): Sql {
  if (!rows) return sql`'{}'::int[]`;
  const places = rows.tests.map(
    (test, index) => sql`CASE WHEN ${select.condition(test)} THEN ${trusted(String(index))} END`,
  );
  return sql`CASE WHEN ${select.condition(rows.inAny)} THEN array_remove(ARRAY[${joined(places)}], NULL) ELSE '{}' END`;
}

/** What `readSpans` needs of a record. */
export function spanColumns(select: Select, request: SpanRequest): Sql {
  const { start, end } = request;
  return joined([
    sql`${select.id} AS id`,
    sql`${rowsOf(select, request)} AS places`,
    sql`${select.value(start.value)} AS starts`,
    sql`${end ? select.value(end.value) : sql`NULL`} AS ends`,
  ]);
}

function wholePeriod(context: Context, request: SpanRequest): Sql {
  const select = new Select(context, request.model);
  const where = allOf([
    request.where(select),
    select.condition(request.isInPeriod),
    indexedTest(select, request),
  ]);
  const columns = spanColumns(select, request);
  // OFFSET keeps each value from being worked out again wherever it is mentioned.
  return sql`SELECT ${columns} FROM ${select.from} WHERE ${where} OFFSET 0`;
}

/** One pass over the period's records, or over a sample of them, gives both the counts and the few that there is room to show. */
export async function readSpans(
  context: Context,
  request: SpanRequest,
  records: Sql = wholePeriod(context, request),
): Promise<SpanGroup[]> {
  const { start, most } = request;
  const firstDay = sql`greatest(${dayOf(sql`starts`, start)}, 0)`;
  const earliest = isDate(start.value) ? sql`min(starts)::timestamp` : sql`min(starts) AT TIME ZONE 'UTC'`;
  return plainRows<SpanGroup>(
    context.db,
    sql`
    SELECT to_json(places) AS rows, ${firstDay} AS first, greatest(${firstDay}, ${lastDay(request)}) AS last, count(*)::int AS count,
      to_char(greatest(${earliest}, '0001-01-01'), 'YYYY-MM-DD') AS since,
      (array_agg(id::text ORDER BY starts, id))[1:${most}::int] AS ids
    FROM (${records}) spans
    GROUP BY places, 2, 3 ORDER BY 2, 3 DESC, places`,
  );
}
