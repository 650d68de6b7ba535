import type { Share } from "@/lib/records/calendar";
import { touches } from "../time/spans";
import type { Entry, Schedule } from "../time/use-schedule";
import { DAY } from "../time/wall-clock";

export function onDay(entries: Entry[], day: number): Entry[] {
  return entries.filter(({ span }) => touches(span, { from: day, to: day + DAY }));
}

/** How many of a day's records are not among those drawn: those that were not fetched, and those that have no room. */
export function leftOut(
  { shown, counts, fetched, entries }: Schedule,
  day: number,
  drawn: Entry[],
): Partial<Share> & { count: number } {
  const share = counts?.days[(day - shown.from) / DAY];
  if (!share) return { count: 0 };
  const unfetched = share.count - onDay(fetched, day).length;
  return { ...share, count: unfetched + onDay(entries, day).length - onDay(drawn, day).length };
}
