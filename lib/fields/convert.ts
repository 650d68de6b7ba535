import Big from "big.js";
import type { Locale } from "../i18n/locale";
import { numberFrom, stringifyJson } from "../json";
import { limits } from "../limits";
import { fieldTypes, parseValue, type Typed } from ".";
import { type ChoiceSettings, optionFromText, optionLabel } from "./choice";
import { localDateAndTime, toInstant } from "./datetime";
import { InvalidValue } from "./field-type";
import { fileIds, fileNames } from "./file";
import { slugify } from "./slug";
import { isMultiChoice, isTextList, kindOf } from "./traits";
import { type Convention, conventionOf, readingsOf, writtenKind } from "./written/conventions";

/** A value is converted by writing it as the old type does, and reading the result as the new type does. */

export interface Converted {
  value: unknown;
  /** The original did not fit, so `value` is the nearest one that does, or null. */
  isLost: boolean;
}

export const LOST: Converted = { value: null, isLost: true };

/** The value as the API writes it, which is the same in every language. */
export function plainForm({ type }: Typed, value: unknown): string {
  if (typeof value === "string") return value;
  if (kindOf(type) === "file") return fileNames(value);
  return kindOf(type) === "list" ? (value as string[]).join(", ") : stringifyJson(value);
}

/** Free text gets the readable form, such as an option's label. Other types get the API's form, such as its key. */
function textFor(to: Typed, from: Typed, value: unknown, locale: Locale): string {
  const words = fieldTypes[to.type].freeText && fieldTypes[from.type].toWords?.(value, from.settings, locale);
  return words || plainForm(from, value);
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
  if (isMultiChoice(from.type) && isTextList(to.type)) {
    return [
      () => (value as string[]).map((key) => optionLabel(key, from.settings as ChoiceSettings, locale)),
    ];
  }
  const text = textFor(to, from, value, locale);
  if (source.kind === "file") return exactReadings({ type: "longText", settings: {} }, to, text, locale);
  // `fromText` is lenient, and would read the decimal 1.30 as a time of day or as a URL.
  const isMisread = source.kind === "decimal" && (target.kind === "time" || target.prose);
  const typed = (): unknown => (isMisread ? undefined : target.fromText(text, to.settings, locale));
  if (target.kind === "json") return [() => (source.prose ? (typed() ?? value) : value), () => value];
  const trimmed = text.trim();
  const digits = source.kind === "boolean" ? String(Number(value)) : trimmed;
  const [day, time] = source.kind === "datetime" ? localDateAndTime(String(value), locale.timeZone) : [];
  return [
    () => text,
    () => trimmed || null,
    () => (Array.isArray(value) ? value : [trimmed]),
    () => (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(digits) ? numberFrom(digits) : undefined),
    () => (time === "00:00:00" ? day : undefined),
    typed,
  ];
}

/** Approximations of a value that does not fit, such as a rounded number or shortened text. */
function nearestReadings(from: Typed, to: Typed, value: unknown, locale: Locale): (() => unknown)[] {
  const [source, target] = [fieldTypes[from.type], fieldTypes[to.type]];
  const {
    scale = 0,
    maxLength = limits.lineLength,
    options,
  } = to.settings as Partial<ChoiceSettings> & {
    scale?: number;
    maxLength?: number;
  };
  const text = textFor(to, from, value, locale);
  if (writtenKind(to) === "number" && /^-?\d+\.\d+$/.test(text)) {
    return [() => numberFrom(new Big(text).toFixed(scale, Big.roundHalfUp))];
  }
  if (source.kind === "file" && target.kind === "file") return [() => fileIds(value)[0]];
  if (target.prose) {
    return [
      () => [...text].slice(0, maxLength).join(""),
      () => (target.autoFill === "slug" ? slugify(text, maxLength) : undefined),
    ];
  }
  if (source.kind === "datetime") {
    return localDateAndTime(String(value), locale.timeZone).map((part) => () => part);
  }
  if (!options) return [];
  const items = Array.isArray(value)
    ? value
    : text.split(",").map((item) => optionFromText(item, { options }, locale));
  return [() => items.filter((item) => options.some(({ key }) => key === item))];
}

/** Text that spells a number or a date converts as that number or date would. */
function convertSpelled(to: Typed, spelled: string, locale: Locale): Converted {
  const type = writtenKind(to) === "number" ? "decimal" : spelled.includes("T") ? "datetime" : "date";
  const value = type === "datetime" ? toInstant(spelled, locale.timeZone) : spelled;
  return value === undefined ? LOST : convertValue({ type, settings: {} }, to, value, locale);
}

/** `convention` says how to read text such as `1.200` or `03/04/2026`, and is the locale's unless given. */
export function convertValue(
  from: Typed,
  to: Typed,
  value: unknown,
  locale: Locale,
  convention?: Convention,
): Converted {
  if (value === null) return { value, isLost: false };
  const readings = fieldTypes[from.type].prose && readingsOf(to, String(value));
  if (readings) {
    const spelled = readings[convention ?? conventionOf(to, locale.tag)];
    return spelled === undefined ? LOST : convertSpelled(to, spelled, locale);
  }
  const exact = firstValid(to, exactReadings(from, to, value, locale), locale.timeZone);
  if (exact !== undefined) return { value: exact, isLost: false };
  return {
    value: firstValid(to, nearestReadings(from, to, value, locale), locale.timeZone) ?? null,
    isLost: true,
  };
}
