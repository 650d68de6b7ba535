import { parseDate } from "@internationalized/date";
import { type Period, periodLengths } from "@/lib/models/views";

export const MOST_PERIODS = 366;

/** The first day of each period from `first` to `last`, since time goes on where there are no records. The latest are kept. */
export function periodsBetween(first: string, last: string, period: Period): string[] {
  const days = [last];
  let day = last;
  while (day > first && days.length < MOST_PERIODS) {
    day = parseDate(day).subtract(periodLengths[period]).toString();
    days.push(day);
  }
  return days.reverse();
}
