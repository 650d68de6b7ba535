import type { Ending } from "@/lib/models/spans";
import { valueOf, type Values } from "@/lib/records/record";
import { DAY, dayAt, floorTo, HOUR, instantAt, isDayOnly, minuteOf } from "./wall-clock";

/** In minutes of the wall clock. It includes `from` and not `to`, which is infinite if it never ends. */
export interface Span {
  from: number;
  to: number;
}

/** How a record's values make a span. */
export interface Dating extends Ending {
  start: string;
  end?: string;
  timeZone: string;
}

export type Grip = "whole" | "start" | "end";

export interface Shift {
  grip: Grip;
  minutes: number;
  /** A span is never shortened to less than this. */
  step: number;
}

export function endsOf(values: Values, { start, end }: Dating): [start?: string, end?: string] {
  const read = (key?: string): string | undefined =>
    (key && (valueOf(values, key) as string | null)) || undefined;
  return [read(start), read(end)];
}

/** A record with no end, or one that is not after its start, takes its day, or else no time at all. */
export function spanOf(values: Values, dating: Dating): Span | undefined {
  const [start, end] = endsOf(values, dating);
  if (!start) return undefined;
  const from = minuteOf(start, dating.timeZone);
  const least = isDayOnly(start) ? from + DAY : from;
  if (!end) return { from, to: dating.openEnded ? Infinity : least };
  return { from, to: Math.max(least, minuteOf(end, dating.timeZone) + (dating.inclusiveEnd ? DAY : 0)) };
}

/** The whole days that it touches. What ends at midnight does not touch the next. */
export function wholeDays({ from, to }: Span): Span {
  const first = floorTo(DAY, from);
  return { from: first, to: Math.max(Math.ceil(to / DAY) * DAY, first + DAY) };
}

export function touches(span: Span, period: Span): boolean {
  return span.from < period.to && (span.to > period.from || span.from >= period.from);
}

export function clip(span: Span, period: Span): Span {
  return { from: Math.max(span.from, period.from), to: Math.min(span.to, period.to) };
}

export function daysIn({ from, to }: Span): number[] {
  return Array.from({ length: (to - from) / DAY }, (_, index) => from + index * DAY);
}

function later(value: string, minutes: number, timeZone: string): string {
  if (minutes === 0) return value;
  const minute = minuteOf(value, timeZone) + minutes;
  return isDayOnly(value) ? dayAt(minute) : instantAt(minute, timeZone);
}

/** Across a change of the clocks, a meeting keeps its length, and a stay of days keeps its times of day. */
function movedEnd(start: string, end: string, minutes: number, timeZone: string): string {
  const length = Date.parse(end) - Date.parse(start);
  const isMeeting =
    !isDayOnly(start) && !isDayOnly(end) && minuteOf(end, timeZone) - minuteOf(start, timeZone) < DAY;
  if (!isMeeting) return later(end, minutes, timeZone);
  return new Date(Date.parse(later(start, minutes, timeZone)) + length).toISOString();
}

/** The value of an end at which a span stops. */
function endAt(to: number, hasTime: boolean, { inclusiveEnd, timeZone }: Dating): string {
  return hasTime ? instantAt(to, timeZone) : dayAt(Math.ceil(to / DAY) * DAY - (inclusiveEnd ? DAY : 0));
}

/** Whether each end is a date and time, rather than a date. */
export interface Kinds {
  startHasTime: boolean;
  endHasTime: boolean;
}

/** The values that change when a record is dragged. */
export function shifted(values: Values, { grip, minutes, step }: Shift, dating: Dating & Kinds): Values {
  const { timeZone } = dating;
  const [[start, end], span] = [endsOf(values, dating), spanOf(values, dating)];
  if (!start || !span || minutes === 0) return {};
  // The last year of the calendar stands for "for good", and has no later one to move to.
  const isForGood = end?.startsWith("9999");
  if (grip === "whole") {
    return {
      [dating.start]: later(start, minutes, timeZone),
      ...(dating.end && end && !isForGood && { [dating.end]: movedEnd(start, end, minutes, timeZone) }),
    };
  }
  const slack = Math.max(Math.ceil((span.to - span.from) / step) - 1, 0) * step;
  if (grip === "start") {
    const by = Math.min(minutes, slack);
    return by === 0 ? {} : { [dating.start]: later(start, by, timeZone) };
  }
  const to = span.to === Infinity ? span.from + Math.max(minutes, step) : span.to + Math.max(minutes, -slack);
  if (isForGood && minutes > 0) return {};
  return dating.end && to !== span.to ? { [dating.end]: endAt(to, dating.endHasTime, dating) } : {};
}

const WORKDAY_START = 9 * HOUR;

/** A new record's dates: the day that was clicked, or an hour from the time that was. */
export function valuesAt(
  day: number,
  time: number | undefined,
  dating: Dating & Kinds,
): Record<string, string> {
  const from = day + (time ?? WORKDAY_START);
  const start = dating.startHasTime ? instantAt(from, dating.timeZone) : dayAt(day);
  const end =
    dating.startHasTime && dating.endHasTime
      ? new Date(Date.parse(start) + 3_600_000).toISOString()
      : endAt(day + DAY, dating.endHasTime, dating);
  return { [dating.start]: start, ...(dating.end && { [dating.end]: end }) };
}
