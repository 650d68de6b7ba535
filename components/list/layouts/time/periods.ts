import { type CalendarDate, parseDate, startOfMonth, startOfWeek } from "@internationalized/date";
import { isDay } from "@/lib/fields/date";
import type { Span } from "./spans";
import { minuteOf } from "./wall-clock";

/** How much time is shown. An agenda has a month. */
export type Zoom = "day" | "week" | "month" | "agenda";

const LENGTHS = { day: { days: 1 }, week: { weeks: 1 }, month: { months: 1 }, agenda: { months: 1 } };

const between = (first: CalendarDate, after: CalendarDate): Span => ({
  from: minuteOf(first.toString()),
  to: minuteOf(after.toString()),
});

/** Whether the weeks round it are days that the server takes. */
export function canShow(day: string): boolean {
  return isDay(day) && day >= "0003" && day < "9998";
}

/** The language tag says on which day a week begins. */
export function periodOf(zoom: Zoom, day: string, tag: string): Span {
  const date = parseDate(day);
  const first = zoom === "day" ? date : zoom === "week" ? startOfWeek(date, tag) : startOfMonth(date);
  return between(first, first.add(LENGTHS[zoom]));
}

/** The whole weeks that hold a day's month. */
export function weeksOfMonth(day: string, tag: string): Span {
  const first = startOfMonth(parseDate(day));
  const last = first.add({ months: 1 }).subtract({ days: 1 });
  return between(startOfWeek(first, tag), startOfWeek(last, tag).add({ weeks: 1 }));
}

/** A day of the next period, or of the one before. */
export function turned(zoom: Zoom, day: string, direction: 1 | -1): string {
  return parseDate(day)[direction > 0 ? "add" : "subtract"](LENGTHS[zoom]).toString();
}
