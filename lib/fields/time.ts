import { formatTimeOfDay, timeOfDayFromText, timeOfDayToText } from "../i18n/dates";
import { type FieldType, invalid } from "./field-type";

/** `17:15` as `17:15:00`, to the millisecond, or undefined for what is no time of day. */
export function fullTime(text: string): string | undefined {
  const match = /^((?:[01]\d|2[0-3]):[0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?$/.exec(text);
  if (!match) return undefined;
  const [, clock, second = "00", fraction = ""] = match;
  const milliseconds = fraction.slice(0, 3).replace(/0+$/, "");
  return `${clock}:${second}${milliseconds && `.${milliseconds}`}`;
}

export const time: FieldType<object, string> = {
  kind: "time",
  settings: {},
  parse: (input) =>
    (typeof input === "string" && fullTime(input)) || invalid("not_time", { example: "17:15:00" }),
  format: (value, _, locale) => formatTimeOfDay(value, locale),
  toText: (value, _, locale) => timeOfDayToText(value, locale),
  toWords: (value) => value.replace(/:00$/, ""),
  fromText: (text, _, locale) =>
    fullTime(timeOfDayFromText(text) ?? "") ??
    invalid("not_time", { example: timeOfDayToText("17:15:00", locale) }),
};
