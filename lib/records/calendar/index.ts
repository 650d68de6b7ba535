import type { Actor } from "../../access/actor";
import { visibleNames } from "../../access/names";
import { readableModel, rightsOf } from "../../access/rights";
import { withReplica } from "../../db/replica";
import { allOf, sql } from "../../db/sql";
import { checkFilter } from "../../formula/check";
import type { Expression } from "../../formula/expression";
import { systemFieldNames } from "../../formula/check/system-fields";
import { groupBy } from "../../group-by";
import { noteReading } from "../../indexes/uses";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import type { Ending } from "../../models/spans";
import { type Problem, refusal, refuseIfAny } from "../../problems";
import { type Context, readersZone } from "../../query/context";
import { type Count, countRows } from "../../query/count";
import type { Where } from "../../query/select";
import { sampleOfSpans } from "../../query/span-samples";
import { readSpans, type SpanGroup } from "../../query/spans";
import { withUserValues } from "../../query/user-values";
import { rethrowTableError } from "../adopted/errors";
import { readingAsOf } from "../context";
import { listIn, type ListRequest } from "../read";
import { refuseUnknownPast } from "../read/past";
import { checkSelection, parseParameter } from "../read/selection";
import type { RecordData } from "../record";
import { pickShown } from "./pick";
import { rowFilters, type RowsRequest } from "./rows";
import { samplingFor } from "./sampling";
import { checkTerms, startingSince, type Terms, type TermsRequest, touching } from "./terms";

/** The records of some days, for a calendar or a timeline: as many as can be shown, and their counts. */

const DEFAULT_PER_DAY = 10;

export interface CalendarRequest
  extends
    TermsRequest,
    RowsRequest,
    Pick<ListRequest, "filter" | "search" | "asOf" | "fields" | "excerpt" | "mostLinks"> {
  perDay?: number;
}

/** Some of the list's records. */
export interface Share {
  count: number;
  /** Otherwise there are at least that many. */
  exact: boolean;
  /** The formula that picks them out of the list. */
  filter: string;
}

/** As a share, it is all the records that touch the period. */
export interface Calendar extends Ending, Share {
  items: RecordData[];
  /** For each day, the records that touch it. */
  days: Share[];
  /** With `by`: the period's records in each of the rows, with the ids of its `items`, and those in no row. */
  rows?: (Share & { ids: string[] })[];
  others?: Share;
  /** The records that have no start, and so are in no period. */
  undated: { count: Count; filter: string };
}

function checkPerDay({ perDay = DEFAULT_PER_DAY }: CalendarRequest): number {
  if (Number.isInteger(perDay) && perDay >= 1 && perDay <= limits.pageSize) return perDay;
  throw refusal(400, "bad_limit", { max: limits.pageSize }, "perDay");
}

const sumOf = (groups: SpanGroup[]): number => groups.reduce((sum, { count }) => sum + count, 0);

/** The filter also says when the earliest starts, if that is known, or a list in order of start would read all the years before. */
function shareOf(terms: Terms, groups: SpanGroup[], tests: string[], exact: boolean): Share {
  const [since] = exact ? groups.map((group) => group.since).sort() : [];
  return {
    count: sumOf(groups),
    exact,
    filter: [...(since ? [startingSince(terms, since)] : []), ...tests].join(" and "),
  };
}

/** The most records that start on one day. Those from before the period count for its first. */
function busiestStart(groups: SpanGroup[]): number {
  return Math.max(0, ...[...groupBy(groups, ({ first }) => first).values()].map(sumOf));
}

async function recordsOf(
  context: Context,
  model: Model,
  ids: string[],
  request: CalendarRequest,
): Promise<RecordData[]> {
  const { start, end, by, excerpt, mostLinks, fields = [] } = request;
  const own = [start, end, by]
    .filter((key) => key !== undefined)
    .filter((key) => !systemFieldNames.some((name) => name === key));
  const shape = { excerpt, mostLinks, fields: [...new Set([...own, ...fields])] };
  const found = new Map<string, RecordData>();
  // With no ids it still reads once, which checks the fields.
  for (let at = 0; at === 0 || at < ids.length; at += limits.pageSize) {
    const page = { ...shape, ids: ids.slice(at, at + limits.pageSize), limit: limits.pageSize };
    for (const record of (await listIn(context, model.key, page)).items) found.set(record.id, record);
  }
  return ids.flatMap((id) => found.get(id) ?? []);
}

async function readCalendarIn(
  context: Context,
  modelKey: string,
  request: CalendarRequest,
): Promise<Calendar> {
  const model = readableModel(context, modelKey);
  const terms = checkTerms(context, model, request);
  const { start, end, inclusiveEnd, openEnded } = terms;
  const [perDay, filters] = [checkPerDay(request), rowFilters(context, model, request)];
  const problems: Problem[] = [];
  const selection = await checkSelection(context, model, request, problems);
  const checked = (text: string): Expression =>
    checkFilter(visibleNames(rightsOf(context)), model, text, readersZone(context));
  const inAny = parseParameter("rows", filters?.inAny, checked, problems);
  refuseIfAny(400, problems);
  const rows = filters && inAny && { tests: filters.each.map(checked), inAny };
  const inPeriod = touching(terms, 0, request.days);
  const isInPeriod = checked(inPeriod);
  for (const filter of [selection.filter, isInPeriod, inAny]) {
    refuseUnknownPast(context, model, { filter, reads: () => false });
  }
  noteReading(context, model, {
    sort: [{ by: start.by, descending: false }],
    filter: selection.filter,
    search: request.search?.trim() ? "search" : undefined,
    span: end && [start.by, end.by],
  });

  const informed = await withUserValues(context, model, selection.filter);
  const isUndated: Where = (select) =>
    allOf([selection.where(select), sql`(${select.value(start.value)}) IS NULL`]);
  const spans = { ...terms, model, where: selection.where, isInPeriod, rows, most: perDay };
  const [sampling, undated] = await Promise.all([
    samplingFor(informed, spans, request),
    countRows(informed, model, isUndated, "fast", { isFiltered: true }),
  ]);
  const groups = await readSpans(informed, spans, sampling && sampleOfSpans(informed, spans, sampling));
  // A sample leaves records out only where it has found more than its cap.
  const share = (own: SpanGroup[], found: number, tests: string[]): Share =>
    shareOf(terms, own, tests, !sampling || found <= sampling.cap);
  const drawn = filters?.each.map((_, row) => groups.filter((group) => group.rows.includes(row))) ?? [groups];
  const most = Math.floor(limits.calendarRecords / drawn.length);
  const ids = drawn.map((own) => pickShown(own, request.days, perDay, most));
  return {
    items: await recordsOf(context, model, [...new Set(ids.flat())], request),
    ...share(groups, busiestStart(groups), [inPeriod]),
    ...{ inclusiveEnd, openEnded },
    days: Array.from({ length: request.days }, (_, day) => {
      const own = groups.filter(({ first, last }) => first <= day && day <= last);
      return share(own, sumOf(own), [touching(terms, day, day + 1)]);
    }),
    ...(filters && {
      rows: filters.each.map((filter, row) => ({
        ...share(drawn[row] ?? [], busiestStart(drawn[row] ?? []), [inPeriod, filter]),
        ids: ids[row] ?? [],
      })),
      others: share(
        groups.filter((group) => group.rows.length === 0),
        busiestStart(groups),
        [inPeriod, `not (${filters.inAny})`],
      ),
    }),
    undated: { count: undated, filter: `${start.key} = null` },
  };
}

export async function readCalendar(
  actor: Actor,
  modelKey: string,
  request: CalendarRequest,
): Promise<Calendar> {
  const context = await withReplica(await readingAsOf(actor, request.asOf));
  return readCalendarIn(context, modelKey, request).catch(rethrowTableError);
}
