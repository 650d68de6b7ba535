import { parseDate } from "@internationalized/date";
import { type Period, periodLengths } from "@/lib/models/views";

export const MAX_PERIODS = 366;

/** More empty periods in a row than this are drawn as one break. */
const LONGEST_DRAWN_GAP = 31;

/** A period, given by its first day. With `until`, a break that replaces the empty periods from `day` to `until`. */
export interface Step {
  day: string;
  until?: string;
}

function emptyBetween(earlier: string, later: string, period: Period): Step[] {
  const length = periodLengths[period];
  const after = (day: string): string => parseDate(day).add(length).toString();
  const days: string[] = [];
  for (let day = after(earlier); day < later; day = after(day)) {
    if (days.length === LONGEST_DRAWN_GAP) {
      return [{ day: after(earlier), until: parseDate(later).subtract(length).toString() }];
    }
    days.push(day);
  }
  return days.map((day) => ({ day }));
}

/**
 * The periods that have records, and the empty ones between them. A long empty stretch is shortened, so that one order
 * dated 2062 does not crowd out this year's.
 */
export function timeAxis(days: string[], period: Period): Step[] {
  return days.flatMap((day, index) => {
    const earlier = days[index - 1];
    return [...(earlier ? emptyBetween(earlier, day, period) : []), { day }];
  });
}
