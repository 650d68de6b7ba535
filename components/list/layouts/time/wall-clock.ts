import { parseDateTime } from "@internationalized/date";
import { localDateAndTime } from "@/lib/fields/datetime";

/**
 * Everything is placed by what the reader's clock shows, counted in minutes since 1970. On that scale every day is
 * equally long, so only the conversions here know of time zones and of changes of the clocks.
 */

export const HOUR = 60;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;

const MINUTE_MS = 60_000;

export const isDayOnly = (value: string): boolean => !value.includes("T");

/** For formatting in UTC. */
export const asDate = (minute: number): Date => new Date(Math.round(minute * MINUTE_MS));

export const floorTo = (step: number, minute: number): number => Math.floor(minute / step) * step;

/** A date is the start of its day. */
export function minuteOf(value: string, timeZone = "UTC"): number {
  return Date.parse(isDayOnly(value) ? value : `${localDateAndTime(value, timeZone).join("T")}Z`) / MINUTE_MS;
}

export function dayAt(minute: number): string {
  return asDate(minute).toISOString().slice(0, 10);
}

/** A time that the clocks skip is taken as that much later, and of one that they repeat the first is taken. */
export function instantAt(minute: number, timeZone: string): string {
  return parseDateTime(asDate(minute).toISOString().slice(0, -1)).toDate(timeZone).toISOString();
}
