import { plainTyping } from "../i18n/digits";
import { plainSpaces } from "../i18n/intl";
import type { Locale } from "../i18n/locale";
import { numberFormat, numberFromText } from "../i18n/numbers";
import { timeUnitNamed } from "../i18n/words";
import { digitsOf } from "../json";
import { type FieldType, invalid } from "./field-type";

const MAX_SECONDS = 1e12;
const UNITS = { day: 86_400, hour: 3_600, minute: 60, second: 1 };

function toMilliseconds(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}

function split(seconds: number): [hours: number, minutes: number, seconds: number] {
  const length = Math.abs(seconds);
  return [Math.floor(length / 3600), Math.floor(length / 60) % 60, toMilliseconds(length % 60)];
}

function inUnit(amount: number, unit: string, locale: Locale): string {
  // The short Arabic for one or two days is a word with no digit, which could not be typed back.
  const unitDisplay = locale.language === "ar" ? "narrow" : "short";
  return plainSpaces(numberFormat(locale.tag, { style: "unit", unit, unitDisplay }).format(amount));
}

function secondsIn(word: string, locale: Locale): number {
  return UNITS[timeUnitNamed(word, locale) ?? invalid("not_duration")];
}

function lengthFromText(text: string, locale: Locale): number {
  const clock = /^(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/.exec(text);
  if (clock) return Number(clock[1]) * 3600 + Number(clock[2]) * 60 + Number(clock[3] ?? 0);
  const part = /(\d[\d.,٫]*)\s*(\p{L}+)\.?[\s,،]*/guy;
  if (text === "" || text.replace(part, "") !== "") invalid("not_duration");
  return [...text.matchAll(part)].reduce(
    (sum, [, amount = "", unit = ""]) =>
      sum + Number(numberFromText(amount, locale) ?? invalid("not_duration")) * secondsIn(unit, locale),
    0,
  );
}

function asClock(value: number): string {
  const [hours, minutes, seconds] = split(value);
  const padded = (amount: number): string => `${amount < 10 ? "0" : ""}${amount}`;
  return `${value < 0 ? "-" : ""}${hours}:${padded(minutes)}${seconds ? `:${padded(seconds)}` : ""}`;
}

export const duration: FieldType<object, number> = {
  kind: "duration",
  settings: {},

  parse(input) {
    const seconds = Number(digitsOf(input) ?? invalid("not_seconds"));
    return Math.abs(seconds) <= MAX_SECONDS ? toMilliseconds(seconds) || 0 : invalid("duration_too_long");
  },

  format(value, _, locale) {
    const total = Number(digitsOf(value));
    const [hours, minutes, seconds] = split(total);
    const amounts = { day: Math.floor(hours / 24), hour: hours % 24, minute: minutes, second: seconds };
    const parts = Object.entries(amounts).flatMap(([unit, amount]) =>
      amount ? inUnit(amount, unit, locale) : [],
    );
    return `${total < 0 ? "-" : ""}${parts.join(" ") || inUnit(0, "minute", locale)}`;
  },

  toText: asClock,
  toWords: asClock,

  fromText(text, _, locale) {
    const typed = plainTyping(text).toLowerCase();
    return typed.startsWith("-") ? -lengthFromText(typed.slice(1), locale) : lengthFromText(typed, locale);
  },
};
