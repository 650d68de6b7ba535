import Big from "big.js";
import type { TypedCell } from "../sheet";
import { masked, type NumberFormat } from "./formats";

/** Turns a workbook's numbers, which include its dates and times, into cells. */

const DAY_MS = 86_400_000;
export const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);

/** No duration is this many days. It is a moment, of which the format shows only the time. */
const LEAST_MOMENT = 20_000;

const ISO_DURATION = /^(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;
const ISO_MOMENT = /^(\d{4}-\d\d-\d\d)?T?(?:(\d\d):(\d\d)(?::([\d.]+))?)?$/;

/** A serial holds a time to about a microsecond, and some programs write fewer digits than that. */
function toMilliseconds(days: number): number {
  const milliseconds = days * DAY_MS;
  const whole = Math.round(milliseconds / 1000) * 1000;
  return Math.abs(milliseconds - whole) < 0.9 ? whole : Math.round(milliseconds);
}

function momentCell(milliseconds: number): TypedCell | undefined {
  const moment = new Date(milliseconds);
  const year = moment.getUTCFullYear();
  if (!(year >= 1 && year <= 9999)) return undefined;
  const text = moment.toISOString().replace(/(T00:00:00)?\.000Z$|Z$/, "");
  return { kind: text.includes("T") ? "datetime" : "date", text };
}

function clockCell(milliseconds: number, isDuration: boolean): TypedCell {
  return !isDuration && milliseconds >= 0 && milliseconds < DAY_MS
    ? { kind: "time", text: new Date(milliseconds).toISOString().slice(11, 23) }
    : { kind: "duration", text: String(milliseconds / 1000) };
}

export function serialCell(
  serial: number,
  kind: NumberFormat["kind"],
  is1904: boolean,
): TypedCell | undefined {
  const isMoment =
    kind === "date" ? is1904 || serial < 0 || serial >= 1 : kind === "time" && serial >= LEAST_MOMENT;
  if (!isMoment) return clockCell(toMilliseconds(serial), kind === "duration");
  // Excel believes in 29 February 1900, so its days before that are one off.
  const epoch = is1904 ? EPOCH_1904 : EPOCH_1900 + (serial >= 1 && serial < 60 ? DAY_MS : 0);
  return momentCell(epoch + toMilliseconds(serial));
}

export function numberCell(raw: string, format: NumberFormat, is1904: boolean): TypedCell | string {
  const value = Number(raw);
  if (!Number.isFinite(value)) return { kind: "error", text: raw };
  const { kind, places, digits, isPercent, currency, masks } = format;
  const moment = kind !== "number" && serialCell(value, kind, is1904);
  if (moment) return moment;
  // A spreadsheet counts with 15 digits, and the rest are the noise of binary fractions.
  const exact = new Big(/^-?\d+$/.test(raw) ? raw : value.toPrecision(15));
  const text = exact.toFixed();
  if (masks && /^\d+$/.test(text)) return masked(text, masks);
  const shown = places === undefined ? undefined : exact.toFixed(places);
  return {
    kind: "number",
    text,
    shown: digits && value >= 0 ? shown?.padStart(digits, "0") : shown,
    isPercent,
    currency,
  };
}

function millisecondsIn(...[days, hours, minutes, seconds]: (string | undefined)[]): number {
  const [d = 0, h = 0, m = 0, s = 0] = [days, hours, minutes, seconds].map((part) => Number(part ?? 0));
  return toMilliseconds(d + (h * 3600 + m * 60 + s) / 86_400);
}

/** A Strict workbook writes dates, times and durations in ISO 8601. What has an offset stays text, and so keeps it. */
export function isoCell(raw: string, { kind }: NumberFormat): TypedCell | string {
  const [isDuration, sign, ...parts] = ISO_DURATION.exec(raw) ?? [];
  if (isDuration) return clockCell((sign ? -1 : 1) * millisecondsIn(...parts), kind !== "time");
  const [isMoment, day, ...clock] = ISO_MOMENT.exec(raw.replace(/T00:00:00(\.0+)?Z$/, "")) ?? [];
  const time = millisecondsIn(undefined, ...clock);
  if (!isMoment || Number.isNaN(time)) return raw;
  // Some programs give a time of day the date from which serials count.
  if (!day || (kind !== "date" && /^(1899-12-3[01]|1904-01-01)$/.test(day))) {
    return clockCell(time, kind === "duration");
  }
  return momentCell(Date.parse(day) + time) ?? raw;
}
