import Big from "big.js";
import type { Locale } from "../i18n/locale";
import { digitsOf, numberFrom, stringifyJson } from "../json";
import { fieldTypes, parseValue, type Typed } from ".";
import { onTheClock } from "./datetime";
import { InvalidValue } from "./field-type";
import { fileIds, fileNames } from "./file";

/** Converting a value is writing it as the old type does, and reading that as the new one would. */

export interface Converted {
  value: unknown;
  /** The value is only the nearest that fits, or is empty for want of one. */
  isLost: boolean;
}

export const LOST: Converted = { value: null, isLost: true };

/** As the API writes it, which no language changes. */
export function plainForm({ type }: Typed, value: unknown): string {
  if (typeof value === "string") return value;
  if (type === "file") return fileNames(value);
  return fieldTypes[type].kind === "list" ? (value as string[]).join(", ") : stringifyJson(value);
}

function firstValid(to: Typed, readings: (() => unknown)[], timeZone: string): unknown {
  for (const reading of readings) {
    try {
      const input = reading();
      if (input !== undefined) return parseValue(to, input, timeZone);
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
    }
  }
  return undefined;
}

function exactReadings(from: Typed, to: Typed, value: unknown, locale: Locale): (() => unknown)[] {
  const [source, target] = [fieldTypes[from.type], fieldTypes[to.type]];
  if (from.type === to.type) return [() => value];
  // Text that happens to be a file's id gives no right to the file.
  if (target.kind === "file") return [];
  const text = plainForm(from, value);
  if (source.kind === "file") return exactReadings({ type: "longText", settings: {} }, to, text, locale);
  // Typing is lenient, and would read the amount 1.30 as half past one or as an address.
  const isMisread = source.kind === "decimal" && (target.kind === "time" || target.prose);
  const typed = (): unknown => (isMisread ? undefined : target.fromText(text, to.settings, locale));
  if (target.kind === "json") return [() => (source.prose ? (typed() ?? value) : value), () => value];
  const trimmed = text.trim();
  const digits = source.kind === "boolean" ? String(Number(value)) : trimmed;
  const [day, time] = source.kind === "datetime" ? onTheClock(text, locale.timeZone) : [];
  return [
    () => text,
    () => trimmed || null,
    () => (Array.isArray(value) ? value : [trimmed]),
    () => (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(digits) ? numberFrom(digits) : undefined),
    () => (time === "00:00:00" ? day : undefined),
    typed,
  ];
}

/** What is left of a value that does not fit. Only values of a like kind have a nearest. */
function nearestReadings(from: Typed, to: Typed, value: unknown, locale: Locale): (() => unknown)[] {
  const [source, target] = [fieldTypes[from.type], fieldTypes[to.type]];
  const {
    scale = 0,
    maxLength,
    options = [],
  } = to.settings as { scale?: number; maxLength?: number; options?: { key: string }[] };
  if (source.kind === "decimal" && (target.kind === "decimal" || target.kind === "integer")) {
    return [() => numberFrom(new Big(digitsOf(value) ?? String(value)).toFixed(scale, Big.roundHalfUp))];
  }
  if (source.kind === "file" && target.kind === "file") return [() => fileIds(value)[0]];
  if (source.kind === "datetime") {
    return onTheClock(String(value), locale.timeZone).map((part) => () => (target.prose ? undefined : part));
  }
  if (source.prose && target.prose && maxLength) {
    return [() => [...String(value)].slice(0, maxLength).join("")];
  }
  const isOption = (item: unknown): boolean => options.some(({ key }) => key === item);
  return source.kind === "list" ? [() => (value as string[]).filter(isOption)] : [];
}

export function convertValue(from: Typed, to: Typed, value: unknown, locale: Locale): Converted {
  if (value === null) return { value, isLost: false };
  const exact = firstValid(to, exactReadings(from, to, value, locale), locale.timeZone);
  if (exact !== undefined) return { value: exact, isLost: false };
  return {
    value: firstValid(to, nearestReadings(from, to, value, locale), locale.timeZone) ?? null,
    isLost: true,
  };
}
