import { formatWallClock } from "@/lib/i18n/dates";
import type { Locale } from "@/lib/i18n/locale";
import type { Values } from "@/lib/records/record";
import { type Dating, endsOf } from "./spans";
import { asDate, isDayOnly, minuteOf } from "./wall-clock";

const STYLES = {
  month: { year: "numeric", month: "long" },
  day: { dateStyle: "medium" },
  fullDay: { dateStyle: "full" },
  dayOfWeek: { weekday: "short", day: "numeric", month: "short" },
  moment: { dateStyle: "medium", timeStyle: "short" },
  weekday: { weekday: "short" },
  initial: { weekday: "narrow" },
  number: { day: "numeric" },
  hour: { hour: "numeric" },
  time: { timeStyle: "short" },
} satisfies Record<string, Intl.DateTimeFormatOptions>;

/** A minute of the wall clock, or the range between two. */
export function worded(style: keyof typeof STYLES, locale: Locale, from: number, to?: number): string {
  return formatWallClock(STYLES[style], locale, asDate(from), to === undefined ? undefined : asDate(to));
}

/** A record's start and end, as its form has them. */
export function wordedDates(values: Values, dating: Dating, locale: Locale): string {
  const ends = endsOf(values, dating).filter((value) => value !== undefined);
  const [from, to] = ends.map((value) => minuteOf(value, dating.timeZone));
  if (from === undefined) return "";
  const style = ends.some(isDayOnly) ? "day" : "moment";
  if (to === undefined) return worded(style, locale, from) + (dating.openEnded ? " –" : "");
  return worded(style, locale, from, Math.max(from, to));
}
