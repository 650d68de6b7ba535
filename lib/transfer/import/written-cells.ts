import { kindOf } from "../../fields/traits";
import { type DateOrder, readDate } from "../../fields/written/dates";
import type { Field } from "../../models/definitions";
import { type Cell, textOf, type TypedCell } from "../sheets/sheet";
import { serialCell } from "../sheets/workbook/numbers";

/** The ways of writing a cell that only a whole column, or its owner, can make sense of. */

export type ColumnOrder = DateOrder | "yearFirst";

/** The error of a formula that has no result in the file. */
export const NOT_CALCULATED = "=";

/** A spreadsheet's error as a CSV file has it, in any language: `#N/A`, `#DIV/0!`, `#BEZUG!`. */
export function isErrorText(text: string): boolean {
  return text.startsWith("#") && /^#(N\/[ADB]|NV|Н\/Д|[¡¿]?\p{Lu}[\p{Lu}/0_]{2,15}[!?])$/u.test(text);
}

/** Whether a field takes the text of an error as any other text. */
export function keepsText(field: Field | undefined): boolean {
  return ["text", "list", "json", "reference"].includes((field && kindOf(field.type)) ?? "text");
}

/** Whether an error says only that a lookup found nothing. */
export const isNotAvailable = (text: string): boolean => !/[!?]$/.test(text) && isErrorText(text);

/** A spreadsheet saves a long number as `5.01235E+12` in a CSV file, and keeps 15 digits in a workbook. */
export function hasLostDigits(cell: NonNullable<Cell>): boolean {
  return typeof cell === "string"
    ? /^\d([.,]\d{1,5})?E\+(1[1-9]|2[01])$/.test(cell)
    : cell.kind === "number" && /^\d{12}(?!000)\d{3}0{1,7}$/.test(cell.text);
}

/** A day until 2091, as a spreadsheet shows it once its cell has lost its format. What looks like a year is none. */
export function mayBeSerial(text: string): boolean {
  return /^([1-9]\d{0,3}|[1-6]\d{4})([.,]\d+)?$/.test(text) && !/^(18|19|20)\d\d$/.test(text);
}

/** Undefined for a cell that is no such number. */
export function serialAsDate(cell: Cell, system: "1900" | "1904"): TypedCell | undefined {
  const text = textOf(cell).trim();
  if (!mayBeSerial(text)) return undefined;
  // A CSV file has too few digits for fractions of a second.
  const seconds = Math.round(Number(text.replace(",", ".")) * 86_400);
  return serialCell(seconds / 86_400, "date", system === "1904");
}

const FOOTNOTE_MARKS = /(\s?(\[(\p{L}{1,4}|(note )?\d{1,2})\]|\(\p{L}\)|[*†‡]|[⁰¹²³⁴-⁹]⁾?)){1,4}$/iu;

/** `12` for `12 [r]` or `12*`, and the empty text for `[x]`. */
export function withoutFootnote(text: string): string {
  return text.length > 60 || /[a-z\d]/.test(text.slice(-1)) ? text : text.replace(FOOTNOTE_MARKS, "");
}

/** The three numbers of a date such as `26-01-15`, its separator, and the time that follows. */
export function shortDateIn(
  text: string,
): [string, string, string, separator: string, rest: string] | undefined {
  const [match, first = "", separator = "", second = "", third = "", rest = ""] =
    /^(\d\d)([./-])(\d\d)\2(\d\d)([ T].*)?$/.exec(text) ?? [];
  return match ? [first, second, third, separator, rest] : undefined;
}

/** The ISO day and time of a cell. A year of two digits is one of the hundred from `firstYear`. */
export function readMoment(
  cell: Cell,
  order: ColumnOrder = "dayFirst",
  firstYear = 1970,
): [day: string, time?: string] | undefined {
  const text = textOf(cell)
    .trim()
    .replace(/^((?:19|20)\d\d)(\d\d)(\d\d)[T ]?(\d\d):?(\d\d):?(\d\d)?(Z?)$/, (...parts) => {
      const [, year, month, day, hour, minute, second = "00", zone] = parts;
      return `${year}-${month}-${day}T${hour}:${minute}:${second}${zone}`;
    })
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  const short = order === "yearFirst" ? shortDateIn(text) : undefined;
  const date = readDate(short ? `${short[2]}/${short[1]}/${short[0]}${short[4]}` : text);
  const day = date?.readings[order === "yearFirst" ? "dayFirst" : order];
  if (!date || !day) return undefined;
  if (!date.hasShortYear) return [day, date.time];
  const year = firstYear + ((Number(day.slice(2, 4)) - (firstYear % 100) + 100) % 100);
  return [`${year}${day.slice(4)}`, date.time];
}
