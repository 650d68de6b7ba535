import Big from "big.js";
import { kindOf } from "../../fields/traits";
import { readDate, readTime } from "../../fields/written/dates";
import { digitsOf } from "../../json";
import type { Field } from "../../models/definitions";
import type { Ref } from "./ref";

/** Recognizes what a spreadsheet makes of a cell that nobody has edited. */

/** The way that a column has come. */
export interface Trip {
  exportedAs: Ref["format"];
  importedAs: string;
  /** Some cell of the column still starts with a zero, so no program has taken its digits for numbers. */
  keepsZeros: boolean;
}

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d{1,3})?$/i;
const SCIENTIFIC = /^-?\d(\.\d+)?E[+-]\d\d+$/;
const AS_SPREADSHEETS_WRITE = /^-?(0|[1-9]\d*)(\.\d*[1-9])?$/;

/** A spreadsheet counts with 15 digits, and Excel's General format shows 11 characters. */
function isSameNumber(exported: string, given: string, cellText: string): boolean {
  if (!NUMBER.test(exported) || !NUMBER.test(given)) return false;
  const [was, now] = [new Big(exported), new Big(given)];
  if ([was, was.prec(15), was.prec(15, Big.roundDown)].some((kept) => kept.eq(now))) return true;
  if (SCIENTIFIC.test(cellText.replace(",", "."))) {
    return was.prec(Math.max(now.c.length, 3)).eq(now) || was.prec(6).eq(now);
  }
  return was.e < 9 && was.round(9 - Math.max(0, was.e)).eq(now) && !now.eq(0);
}

function millisecondsOf(field: Field, value: unknown): number {
  const kind = kindOf(field.type);
  if (kind === "duration") return Number(digitsOf(value)) * 1000;
  return Date.parse(kind === "time" ? `1970-01-01T${value}Z` : String(value));
}

/** For numbers and times. `given` is what the import has read from `cellText`. */
export function isRounded(
  field: Field,
  exported: unknown,
  given: unknown,
  cellText: string,
  trip: Trip,
): boolean {
  const kind = kindOf(field.type);
  if (trip.importedAs === "jsonl" || exported === null || given === null) return false;
  if (kind === "integer" || kind === "decimal") {
    return isSameNumber(digitsOf(exported) ?? String(exported), digitsOf(given) ?? String(given), cellText);
  }
  if (kind !== "datetime" && kind !== "time" && kind !== "duration") return false;
  const [was, now] = [millisecondsOf(field, exported), millisecondsOf(field, given)];
  if (Math.abs(was - now) < 1) return true;
  // CSV has a cell as it was shown: without fractions of a second, and from a workbook perhaps without seconds.
  const step = trip.exportedAs === "xlsx" && !/:\d\d:\d\d/.test(cellText) ? 60_000 : 1_000;
  return trip.importedAs === "csv" && [Math.floor, Math.round].some((cut) => cut(was / step) * step === now);
}

/** CSV has no types, so a spreadsheet takes `007` for a number and `true` for a yes. */
function isRetyped(exported: string, given: string, { keepsZeros }: Trip): boolean {
  const number = given.replace(",", ".");
  if (AS_SPREADSHEETS_WRITE.test(number)) {
    return !(keepsZeros && /^0\d/.test(exported)) && isSameNumber(exported.replace(",", "."), number, given);
  }
  if (/^(TRUE|FALSE)$/.test(given)) return exported.toUpperCase() === given;
  if (/^\d{4}-\d\d-\d\d$/.test(exported)) {
    const date = readDate(given);
    return date !== undefined && date.time === undefined && Object.values(date.readings).includes(exported);
  }
  return (
    /^\d\d?:\d\d$/.test(exported) && readTime(given) !== undefined && readTime(given) === readTime(exported)
  );
}

/** `surely` for a change that nobody makes by hand, and `perhaps` for one that may as well be an edit. */
export type Rewritten = "surely" | "perhaps" | "no";

export function isRewritten(exported: string, given: string, trip: Trip): Rewritten {
  if (exported === given) return "surely";
  if (trip.importedAs === "jsonl") return "no";
  const [was = "", now = ""] = [exported, given].map((text) => text.replace(/\r\n?/g, "\n"));
  if (was === now) return "surely";
  // A spreadsheet writes CSV without the quotes that kept the spaces around a text.
  if (trip.importedAs === "csv" && was.trim() === now) return "perhaps";
  if (trip.exportedAs !== "csv") return "no";
  const number = now.replace(",", ".");
  if (SCIENTIFIC.test(number)) return isSameNumber(was.replace(",", "."), number, now) ? "surely" : "no";
  return isRetyped(was, now, trip) ? "perhaps" : "no";
}
