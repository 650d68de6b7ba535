import { parseAbsolute, parseDateTime, toCalendarDateTime } from "@internationalized/date";
import { dayAndTimeFromText, dayToText, formatDayAndTime, timeOfDayToText } from "../i18n/dates";
import type { Locale } from "../i18n/locale";
import { isDay } from "./date";
import { type FieldType, invalid } from "./field-type";
import { fullTime } from "./time";

const ISO = /^(\d{4}-\d{2}-\d{2})[T ]([\d:.]+)(Z|([+-](?:[01]\d|2[0-3]))(?::?([0-5]\d))?)?$/;

/** Converts ISO 8601 text to UTC. Text with no offset is taken as local time in `timeZone`. */
export function toInstant(text: string, timeZone: string): string | undefined {
  const [, day = "", clock = "", zone, hours, minutes = "00"] = ISO.exec(text) ?? [];
  const time = fullTime(clock);
  if (!time || !isDay(day)) return undefined;
  const moment = zone
    ? new Date(`${day}T${time}${hours ? `${hours}:${minutes}` : "Z"}`)
    : parseDateTime(`${day}T${time}`).toDate(timeZone);
  const instant = moment.toISOString();
  return isDay(instant.slice(0, 10)) ? instant : undefined;
}

/** The local date and time of an instant in `timeZone`. */
export function localDateAndTime(instant: string, timeZone: string): [day: string, time: string] {
  const [day = "", time = ""] = toCalendarDateTime(parseAbsolute(instant, timeZone)).toString().split("T");
  // An instant near the year 1 or 9999 can be out of range in local time.
  return isDay(day) ? [day, time] : localDateAndTime(instant, "UTC");
}

function toText(instant: string, locale: Locale): string {
  const [day, time] = localDateAndTime(instant, locale.timeZone);
  return `${dayToText(day, locale)} ${timeOfDayToText(time, locale)}`;
}

export const datetime: FieldType<object, string> = {
  kind: "datetime",
  settings: {},

  parse: (input, _, timeZone) =>
    (typeof input === "string" && toInstant(input, timeZone)) ||
    invalid("not_datetime", { example: "2026-01-31T16:15:00Z" }),

  format(value, _, locale) {
    const [day, time] = localDateAndTime(value, locale.timeZone);
    return formatDayAndTime(day, `${time.slice(0, 5)}:00`, locale);
  },

  toText: (value, _, locale) => toText(value, locale),
  toWords: (value, _, { timeZone }) => localDateAndTime(value, timeZone).join(" ").replace(/:00$/, ""),

  fromText(text, _, locale) {
    return (
      toInstant(text.trim(), locale.timeZone) ??
      toInstant(dayAndTimeFromText(text, locale) ?? "", locale.timeZone) ??
      invalid("not_datetime", { example: toText("2026-01-31T16:15:00.000Z", locale) })
    );
  },
};
