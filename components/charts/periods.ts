import { parseDate } from "@internationalized/date";
import type { ChartPeriod } from "@/lib/models/views";

const LENGTHS = {
  day: { days: 1 },
  week: { weeks: 1 },
  month: { months: 1 },
  quarter: { months: 3 },
  year: { years: 1 },
} satisfies Record<ChartPeriod, object>;

export const MOST_PERIODS = 366;

/** The first day of each period from `first` to `last`, since time goes on where there are no records. The latest are kept. */
export function periodsBetween(first: string, last: string, period: ChartPeriod): string[] {
  const days = [last];
  let day = last;
  while (day > first && days.length < MOST_PERIODS) {
    day = parseDate(day).subtract(LENGTHS[period]).toString();
    days.push(day);
  }
  return days.reverse();
}
