import { digitsIn, plainTyping } from "./digits";
import { foldedName } from "./fold";
import { cachedByArguments } from "./intl";
import type { Locale } from "./locale";

/** Days and times of day as people write them. Both are ISO strings here, so no time zone can shift them. */

const dateFormat = cachedByArguments(
  (tag: string, options: Intl.DateTimeFormatOptions) =>
    new Intl.DateTimeFormat(tag, {
      calendar: "gregory",
      numberingSystem: digitsIn(tag),
      timeZone: "UTC",
      ...options,
    }),
);

const NUMERIC: Intl.DateTimeFormatOptions = { year: "numeric", month: "2-digit", day: "2-digit" };

const STYLES = {
  day: { dateStyle: "medium" },
  minute: { timeStyle: "short" },
  second: { timeStyle: "medium" },
} as const;

const isArabic = ({ tag }: Locale): boolean => /^ar\b/.test(tag);

// A list writes each twice, to measure its column and to fill it, and Intl takes long over a date.
const write = cachedByArguments((tag: string, style: keyof typeof STYLES, instant: string): string =>
  dateFormat(tag, STYLES[style]).format(new Date(instant)).replace(/\s/g, " "),
);

export function formatDay(day: string, locale: Locale): string {
  return write(locale.tag, "day", `${day}T00:00:00Z`);
}

export function formatTimeOfDay(time: string, locale: Locale): string {
  return write(locale.tag, time.slice(6, 8) === "00" ? "minute" : "second", `2000-01-01T${time}Z`);
}

export function formatDayAndTime(day: string, time: string, locale: Locale): string {
  return [formatDay(day, locale), formatTimeOfDay(time, locale)].join(isArabic(locale) ? "، " : ", ");
}

/** A time whose UTC reading is what the reader's clock shows, or the range between two. */
export function formatWallClock(
  options: Intl.DateTimeFormatOptions,
  { tag }: Locale,
  from: Date,
  to?: Date,
): string {
  const format = dateFormat(tag, options);
  return (to ? format.formatRange(from, to) : format.format(from)).replace(/\s/g, " ");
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

/** Short and long, alone and beside a day, where Polish gives them another ending. */
const monthNames = cachedByArguments((tag: string): Map<string, number> => {
  const styles = (["short", "long"] as const).flatMap((month) => [
    { month },
    { month, day: "numeric" as const },
  ]);
  const names = styles.flatMap((style) =>
    Array.from({ length: 12 }, (_, index): [string, number] => {
      const parts = dateFormat(tag, style).formatToParts(Date.UTC(2000, index));
      return [foldedName(parts.find(({ type }) => type === "month")?.value ?? ""), index + 1];
    }),
  );
  return new Map(names);
});

/** `31 janv. 2026`, `Jan 31, 2026` or `31 de enero de 2026`, in ISO order. */
function withMonthName(text: string, locale: Locale): string[] | undefined {
  const words = text.split(/[\s.,/-]+/).filter((word) => word !== "" && word !== "de");
  const [day = "", year = "", ...more] = words.filter((word) => /^\d+$/.test(word));
  const month = monthNames(locale.tag).get(
    foldedName(words.filter((word) => !/^\d+$/.test(word)).join("")) || "?",
  );
  return month && day.length <= 2 && year.length === 4 && more.length === 0
    ? [year, String(month), day]
    : undefined;
}

/** A year of two digits is one from 1970 to 2069. */
export function isoDay(year: string, month: string, day: string): string {
  const century = year.length !== 2 ? "" : Number(year) < 70 ? "20" : "19";
  return `${century}${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
}

/** Reads a day in the locale's order, in ISO order or with its month's name. It may still be one that does not exist. */
export function dayFromText(typed: string, locale: Locale): string | undefined {
  const text = plainTyping(typed);
  const numbers =
    /^(\d{1,4})[./\- ]+(\d{1,2})[./\- ]+(\d{1,4})\.?$/.exec(text)?.slice(1) ?? withMonthName(text, locale);
  if (!numbers) return undefined;
  const order = numbers[0]?.length === 4 ? ["year", "month", "day"] : partOrder(locale);
  const [year = "", month = "", day = ""] = ["year", "month", "day"].map(
    (part) => numbers[order.indexOf(part)],
  );
  return isoDay(year, month, day);
}

export function timeOfDayToText(time: string, locale: Locale): string {
  const [hour = "", minute = "", second = "00"] = time.split(":");
  const rest = `${minute}${second === "00" ? "" : `:${second}`}`;
  if (!dateFormat(locale.tag, { hour: "numeric" }).resolvedOptions().hour12) return `${hour}:${rest}`;
  const [morning, evening] = isArabic(locale) ? ["ص", "م"] : ["AM", "PM"];
  return `${Number(hour) % 12 || 12}:${rest} ${Number(hour) < 12 ? morning : evening}`;
}

/** Reads `17:15`, `17.15 Uhr`, `17 h 15`, `5:15 p. m.` and `٥:١٥ م`. */
export function timeOfDayFromText(typed: string): string | undefined {
  const text = plainTyping(typed)
    .toLowerCase()
    .replace(/ص$/, "am")
    .replace(/م$/, "pm")
    .replace(/(?<=\d)\s?(h|uhr)$/, "")
    .replace(/(?<=\d)\s?h\s?(?=\d)/, ":");
  const match = /^(\d{1,2})(?:[:.](\d{2})(?:[:.](\d{2}(?:\.\d+)?))?)?\s*(?:([ap])\.?\s?m?\.?)?$/.exec(text);
  if (!match) return undefined;
  const [, hours, minute = "00", second = "00", half] = match;
  if (half && (Number(hours) < 1 || Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  return `${String(hour).padStart(2, "0")}:${minute}:${second}`;
}

// A day has three numbers, or two if its month is named.
const DAY_THEN_TIME = [/^(\d+\D+\d+\D+\d+)(?:[.,،\s]+(\d.*))?$/, /^(\D*\d+\D+\d+)(?:[.,،\s]+(\d.*))?$/];

/** A day with a time after it, or with none for midnight. */
export function dayAndTimeFromText(typed: string, locale: Locale): string | undefined {
  for (const shape of DAY_THEN_TIME) {
    const [, first = "", rest = "0:00"] = shape.exec(plainTyping(typed)) ?? [];
    const [day, time] = [dayFromText(first, locale), timeOfDayFromText(rest)];
    if (day && time) return `${day}T${time}`;
  }
  return undefined;
}
