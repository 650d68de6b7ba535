import { fieldTypes } from "../../fields";
import type { Option } from "../../fields/choice";
import { toInstant } from "../../fields/datetime";
import { invalid, type ValueKind } from "../../fields/field-type";
import { readTime } from "../../fields/written/dates";
import { fitsCurrency, readNumber, type WrittenAmount } from "../../fields/written/numbers";
import { isPlaceholder, readList, readYesOrNo } from "../../fields/written/words";
import type { Locale } from "../../i18n/locale";
import { placesOf } from "../../i18n/numbers";
import { numberFrom, parseJson } from "../../json";
import type { Field } from "../../models/definitions";
import { quotable } from "../../problems";
import { type Cell, type Sheet, textOf, type TypedCell } from "../sheets/sheet";
import { Names } from "../written/names";
import type { Column } from "./columns";
import {
  isErrorText,
  keepsText,
  NOT_CALCULATED,
  readMoment,
  serialAsDate,
  withoutFootnote,
} from "./written-cells";

/** Turns a cell into what the API would take for a field. Throws `InvalidValue`. */

export interface CellContext extends Pick<
  Column,
  "mark" | "order" | "firstYear" | "dateSystem" | "footnotes" | "unit"
> {
  field: Field;
  format: Sheet["format"];
  locale: Locale;
}

type Filled = string | TypedCell;

function unreadable(cell: Filled, expected: string): never {
  return invalid("cell_unreadable", { text: quotable(textOf(cell)), expected });
}

const optionNames = new WeakMap<Option[], Names<Option>>();

export function namesOf(options: Option[]): Names<Option> {
  const names = optionNames.get(options) ?? new Names(options);
  optionNames.set(options, names);
  return names;
}

export function asText(cell: Filled): string {
  return typeof cell !== "string" && cell.shown && /^0\d/.test(cell.shown) ? cell.shown : textOf(cell);
}

/** Undefined unless the cell, or its format, names a currency. */
export function writtenAmount(cell: Filled): WrittenAmount | undefined {
  const isText = typeof cell === "string";
  const currency = (isText ? readNumber(cell) : cell)?.currency;
  return currency ? { currency, text: isText ? cell : `${cell.shown ?? cell.text} ${currency}` } : undefined;
}

function asDigits(cell: Filled, { field: { settings, formulas }, mark = "." }: CellContext): string {
  // A currency that differs from record to record is checked by the save.
  const fixed = formulas.currencyFormula ? undefined : settings.currency;
  const amount = fixed && writtenAmount(cell);
  if (amount && !fitsCurrency(amount.currency, fixed)) {
    invalid("cell_other_currency", { text: quotable(amount.text), currency: fixed });
  }
  if (typeof cell !== "string") {
    const { kind, text, shown = text } = cell;
    // A formula's result has more places than its cell shows.
    const isShownMeant =
      Number(shown) === Number(text) ||
      (placesOf(text) > (settings.scale ?? Infinity) && placesOf(shown) === settings.scale);
    return kind !== "number"
      ? unreadable(cell, "number")
      : (isShownMeant ? shown : text).replace(/^0+(?=\d)/, "");
  }
  return readNumber(cell)?.readings[mark] ?? unreadable(cell, "number");
}

function asMoment(
  cell: Filled,
  { order, firstYear, dateSystem = "none" }: CellContext,
): [day: string, time?: string] {
  const counted = dateSystem === "none" ? undefined : serialAsDate(cell, dateSystem);
  return readMoment(counted ?? cell, order, firstYear) ?? unreadable(cell, "date");
}

const SECONDS_IN = { day: 86_400, hour: 3_600, minute: 60, second: 1 };

function asSeconds(cell: Filled, context: CellContext): unknown {
  if (typeof cell !== "string" && cell.kind === "duration") return Number(cell.text);
  const number = readNumber(textOf(cell));
  return number && !number.isPercent && !number.currency
    ? Number(asDigits(cell, context)) * SECONDS_IN[context.unit ?? "second"]
    : fieldTypes.duration.fromText(textOf(cell), {}, context.locale);
}

function asOptions(text: string, options: Option[]): unknown[] {
  const names = namesOf(options);
  const items = readList(text).map(String);
  // One label may have a comma in it.
  const whole = items.every((item) => names.one(item)) ? undefined : names.one(text);
  return whole ? [whole.key] : items.map((item) => names.one(item)?.key ?? item);
}

const READERS: Record<
  Exclude<ValueKind, "reference" | "file">,
  (cell: Filled, context: CellContext) => unknown
> = {
  text(cell, { field: { type, settings } }) {
    const text = asText(cell);
    if (settings.options) {
      return namesOf(settings.options).one(text)?.key ?? (/^\s*[-–—]?\s*$/.test(text) ? null : text);
    }
    const { textForm, freeText } = fieldTypes[type];
    return textForm && !freeText ? text.trim() : text;
  },
  integer: (cell, context) => numberFrom(asDigits(cell, context).replace(/\.0+$/, "")),
  decimal: asDigits,
  boolean: (cell) => readYesOrNo(textOf(cell), true) ?? unreadable(cell, "boolean"),
  date(cell, context) {
    const [day, time = ""] = asMoment(cell, context);
    return /^(T00:00:00Z?)?$/.test(time) ? day : invalid("cell_has_time", { text: quotable(textOf(cell)) });
  },
  datetime(cell, context) {
    const [day, time = "T00:00"] = asMoment(cell, context);
    return toInstant(day + time, context.locale.timeZone) ?? unreadable(cell, "date");
  },
  time: (cell) => readTime(textOf(cell)) ?? unreadable(cell, "time"),
  duration: asSeconds,
  list: (cell, { field: { settings } }) =>
    settings.options ? asOptions(asText(cell), settings.options) : readList(asText(cell)),
  json(cell, { format, locale }) {
    if (typeof cell === "string") {
      return format === "jsonl" ? cell : fieldTypes.json.fromText(cell, {}, locale);
    }
    return ["json", "number", "boolean"].includes(cell.kind) ? parseJson(cell.text) : cell.text;
  },
};

/** Whether a cell is a spreadsheet's error. In a field that holds text, `#REF!` from a CSV file is text. */
export function isError(cell: Cell | undefined, field: Field | undefined): boolean {
  if (typeof cell !== "string") return cell?.kind === "error" && cell.text !== NOT_CALCULATED;
  return isErrorText(cell) && !keepsText(field);
}

/** Null for an empty cell. */
export function filledCell(cell: Cell | undefined): Filled | null {
  return typeof cell === "object" && cell?.kind === "error" ? invalid("cell_not_calculated") : (cell ?? null);
}

export function readCell(given: Cell | undefined, context: CellContext): unknown {
  const isBared = typeof given === "string" && context.footnotes === "drop";
  const cell = filledCell(isBared ? withoutFootnote(given) : given);
  const { kind = "text" } = fieldTypes[context.field.type];
  const keepsAnyText = kind === "text" || kind === "list" || kind === "json";
  if (cell === null || (!keepsAnyText && typeof cell === "string" && isPlaceholder(cell))) return null;
  return READERS[kind === "reference" || kind === "file" ? "text" : kind](cell, context);
}
