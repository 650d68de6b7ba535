import { parseDate, startOfMonth, startOfWeek, startOfYear, today } from "@internationalized/date";
import { quoteText } from "../../formula/syntax";
import { type Period, periodLengths } from "../../models/views";
import { type Problem, refuseIfAny } from "../../problems";
import { type Context, readersZone } from "../../query/context";
import { checkSelection, type Selection } from "../read/selection";
import type { CheckedRequest, Dimension } from "./request";
import type { Side, Table } from "./tabulate";
import { isMoment, Terms } from "./terms";
import { filterOfYearBefore, yearEarlier } from "./year-before";

function currentPeriod(context: Context, period: Period): string {
  const day = today(readersZone(context));
  const month = startOfMonth(day);
  const quarter = month.subtract({ months: (month.month - 1) % 3 });
  return String({ day, week: startOfWeek(day, "en", "mon"), month, quarter, year: startOfYear(day) }[period]);
}

const daysOf = (side?: Side): string[] => side?.members.flatMap(({ key }) => key ?? []) ?? [];

/**
 * The year before ends with the last period that has records, or last year's orders would be drawn into next year. A
 * range of dates goes on to today's period, since a month in it without orders is worth comparing too.
 */
function endFilter(context: Context, path: string, period: Period, days: string[], isRange: boolean): string {
  const last = [...days, ...(isRange ? [currentPeriod(context, period)] : [])].sort().at(-1);
  if (!last) return "false";
  return `${path} < ${quoteText(String(parseDate(yearEarlier(last, period)).add(periodLengths[period])))}`;
}

/** Both years must have the same values in "Other". */
function alignedWith(side: Side | undefined, axis: Dimension): Dimension {
  if (!axis.period) return { ...axis, reserved: side?.members.map(({ key }) => key) };
  const [first] = daysOf(side);
  return { ...axis, limit: 2 * axis.limit, since: side?.other && first && yearEarlier(first, axis.period) };
}

/** The same request for the year before, with its filter as text. Undefined if there is no date to go back by. */
export async function yearBefore(
  context: Context,
  selection: Selection,
  request: CheckedRequest,
  { sides }: Table,
): Promise<{ formula: string; request: CheckedRequest } | undefined> {
  const { model, axes } = request;
  const dated = axes.findIndex(({ period }) => period);
  const { path = "", period } = axes[dated] ?? {};
  const isDate = (text: string): boolean => {
    const value = new Terms(context, model).grouping(text, "filter");
    return value !== undefined && isMoment(value);
  };
  const filter = selection.filter?.trim();
  const moved = filter ? filterOfYearBefore(filter, isDate, period) : undefined;
  const end = period && endFilter(context, path, period, daysOf(sides[dated]), moved !== undefined);
  const start = moved ?? filter;
  const formula = end ? (start ? `(${start}) and ${end}` : end) : moved;
  if (!formula) return undefined;
  const problems: Problem[] = [];
  const checked = await checkSelection(context, model, { ...selection, filter: formula }, problems);
  refuseIfAny(400, problems);
  return {
    formula,
    request: { ...request, ...checked, axes: axes.map((axis, index) => alignedWith(sides[index], axis)) },
  };
}
