import { dayFromText, dayToText, formatDay } from "../i18n/dates";
import { type FieldType, invalid } from "./field-type";

export function isDay(text: string): boolean {
  if (!/^(?!0000)\d{4}-\d{2}-\d{2}$/.test(text)) return false;
  if (/^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])$/.test(text)) return true;
  // Date rolls 30 February over into March, so a real day is one that comes back unchanged.
  const midnight = new Date(`${text}T00:00:00Z`);
  return !Number.isNaN(midnight.getTime()) && midnight.toISOString().startsWith(text);
}

export const date: FieldType<object, string> = {
  kind: "date",
  settings: {},
  parse: (input) =>
    typeof input === "string" && isDay(input) ? input : invalid("not_date", { example: "2026-01-31" }),
  format: (value, _, locale) => formatDay(value, locale),
  toText: (value, _, locale) => dayToText(value, locale),
  fromText(text, _, locale) {
    const day = dayFromText(text, locale);
    return day && isDay(day) ? day : invalid("not_date", { example: dayToText("2026-01-31", locale) });
  },
};
