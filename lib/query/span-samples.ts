import { plainRows } from "../db/plain-rows";
import { joined, quoted, type Sql, sql, trusted } from "../db/sql";
import { type Expression, literal } from "../formula/expression";
import { limits } from "../limits";
import type { Context } from "./context";
import { Select } from "./select";
import { type Edge, isDate, rangeOf, spanColumns, spanRange, type SpanRequest, typeOf } from "./spans";

/** The first few records of each day of a crowded period. Every scan here needs its index, or it reads the whole model. */

export interface Sampling {
  /** A scan that finds more than this has left records out. */
  cap: number;
  /** For a timeline: the stored field that has its rows, and their values. */
  rows?: { by: Expression; keys: (string | null)[] };
}

function boundsOf({ value }: Edge, bounds: string[]): Sql {
  return sql`${quoted(`{${bounds.join()}}`)}::${typeOf(value)}[]`;
}

/** Whether more records start in the period than are counted. */
export async function isCrowded(context: Context, { model, where, start }: SpanRequest): Promise<boolean> {
  const select = new Select(context, model);
  const [test, starts] = [where(select), sql`(${select.value(start.value)})`];
  const [from = "", until = ""] = [start.bounds[0], start.bounds.at(-1)];
  // Without the order, PostgreSQL would look for them from the start of the table.
  const beyond = sql`
    SELECT FROM ${select.from} WHERE ${test} AND ${starts} >= ${quoted(from)} AND ${starts} < ${quoted(until)}
    ORDER BY ${starts} OFFSET ${limits.exactFilteredCount} LIMIT 1`;
  return (await plainRows(context.db, beyond)).length > 0;
}

/** Whether a record began before the day that starts at `since`, and lasts into it. */
function lastsInto(select: Select, request: SpanRequest, since: Sql): Sql | undefined {
  const { start, end, inclusiveEnd, openEnded } = request;
  const range = end && spanRange(select, start.value, end.value, openEnded);
  const step = trusted(isDate(start.value) ? "1" : "interval '1 microsecond'");
  const reached = inclusiveEnd ? since : sql`${since} + ${step}`;
  return range && sql`${range} @> ${rangeOf(start.value)}(${since} - ${step}, ${reached}, '[]')`;
}

/**
 * For `readSpans`. For each day it has, up to the cap and one more, the first records that start on it, the same for each
 * row, and some that last into it. It also has all the records of the rows that last into the period.
 */
export function sampleOfSpans(context: Context, request: SpanRequest, { cap, rows }: Sampling): Sql {
  const { model, start } = request;
  const select = new Select(context, model);
  const [where, columns] = [request.where(select), spanColumns(select, request)];
  const starts = sql`(${select.value(start.value)})`;
  const by = rows && sql`(${select.value(rows.by)})`;
  const keys =
    rows?.keys.flatMap((key) => (key === null ? [] : select.value(literal(key, rows.by.type)))) ?? [];
  const intoPeriod = lastsInto(
    select,
    request,
    sql`${quoted(start.bounds[0] ?? "")}::${typeOf(start.value)}`,
  );
  const isInRow = request.rows && select.condition(request.rows.inAny);
  const intoDay = lastsInto(select, request, sql`days.since`);

  const found = (test: Sql): Sql => sql`SELECT ${columns} FROM ${select.from} WHERE ${where} AND ${test}`;
  const [since, until] = [boundsOf(start, start.bounds.slice(0, -1)), boundsOf(start, start.bounds.slice(1))];
  const days = sql`unnest(${since}, ${until}) days (since, until)`;
  const forEach = (of: Sql, records: Sql): Sql =>
    sql`SELECT found.* FROM ${of}, LATERAL (${records} LIMIT ${cap + 1}) found`;
  const starting = (test: Sql, order: Sql[] = []): Sql =>
    sql`${found(sql`${test} AND ${starts} >= days.since AND ${starts} < days.until`)}
      ORDER BY ${joined([...order, starts, select.id])}`;

  const scans = [forEach(days, starting(sql`true`))];
  if (intoDay) scans.push(forEach(days, found(intoDay)));
  if (intoPeriod && isInRow) scans.push(found(sql`${intoPeriod} AND ${isInRow}`));
  // Only the index that leads with the field has this order. See `firstById` for why it is not `=`.
  if (by && keys.length > 0) {
    const cells = sql`${days}, unnest(ARRAY[${joined(keys)}]) keys (key)`;
    scans.push(forEach(cells, starting(sql`${by} = ANY (ARRAY[keys.key])`, [by])));
  }
  if (by && rows.keys.includes(null)) scans.push(forEach(days, starting(sql`${by} IS NULL`, [by])));
  return joined(scans, " UNION ");
}
