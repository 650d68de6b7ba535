import { cachedByArguments } from "./intl";
import type { Locale } from "./locale";

/** Days and times of day as people write them. Both are ISO strings here, so no time zone can shift them. */

const dateFormat = cachedByArguments(
  (tag: string, options: Intl.DateTimeFormatOptions) =>
    new Intl.DateTimeFormat(tag, {
      calendar: "gregory",
      numberingSystem: "latn",
      timeZone: "UTC",
      ...options,
    }),
);

const NUMERIC: Intl.DateTimeFormatOptions = { year: "numeric", month: "2-digit", day: "2-digit" };

function write(locale: Locale, options: Intl.DateTimeFormatOptions, instant: string): string {
  return dateFormat(locale.tag, options).format(new Date(instant)).replace(/\s/g, " ");
}

export function formatDay(day: string, locale: Locale): string {
  return write(locale, { dateStyle: "medium" }, `${day}T00:00:00Z`);
}

export function formatTimeOfDay(time: string, locale: Locale): string {
  return write(locale, { timeStyle: time.slice(6, 8) === "00" ? "short" : "medium" }, `2000-01-01T${time}Z`);
}

function partOrder(locale: Locale): string[] {
  const parts = dateFormat(locale.tag, NUMERIC).formatToParts(0);
  return parts.map(({ type }) => type).filter((type) => type in NUMERIC);
}

export function dayToText(day: string, locale: Locale): string {
  const [year, month, dayOfMonth] = day.split("-");
  const values: Record<string, string | undefined> = { year, month, day: dayOfMonth };
  const parts = dateFormat(locale.tag, NUMERIC).formatToParts(0);
  const separator = parts.map(({ value }) => /[./-]/.exec(value)?.[0]).find(Boolean) ?? "/";
  return partOrder(locale)
    .map((part) => values[part])
    .join(separator);
}

/** Reads a day in the locale's order, or in ISO order. The result may still be a day that does not exist. */
export function dayFromText(text: string, locale: Locale): string | undefined {
  const numbers = /^(\d{1,4})[./\- ]+(\d{1,2})[./\- ]+(\d{1,4})\.?$/.exec(text.trim())?.slice(1);
  if (!numbers) return undefined;
  const order = numbers[0]?.length === 4 ? ["year", "month", "day"] : partOrder(locale);
  const [year = "", month = "", day = ""] = ["year", "month", "day"].map(
    (part) => numbers[order.indexOf(part)],
  );
  const century = year.length !== 2 ? "" : Number(year) < 70 ? "20" : "19";
  return `${century}${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
}

export function timeOfDayToText(time: string, locale: Locale): string {
  const [hour = "", minute = "", second = "00"] = time.split(":");
  const rest = `${minute}${second === "00" ? "" : `:${second}`}`;
  if (!dateFormat(locale.tag, { hour: "numeric" }).resolvedOptions().hour12) return `${hour}:${rest}`;
  return `${Number(hour) % 12 || 12}:${rest} ${Number(hour) < 12 ? "AM" : "PM"}`;
}

export function timeOfDayFromText(text: string): string | undefined {
  const match = /^(\d{1,2})(?:[:.](\d{2})(?:[:.](\d{2}(?:\.\d+)?))?)?\s*(?:([ap])\.?m?\.?)?$/i.exec(
    text.trim(),
  );
  if (!match) return undefined;
  const [, typed, minute = "00", second = "00", half] = match;
  if (half && (Number(typed) < 1 || Number(typed) > 12)) return undefined;
  const hour = half ? (Number(typed) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(typed);
  return `${String(hour).padStart(2, "0")}:${minute}:${second}`;
}
