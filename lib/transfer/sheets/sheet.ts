/** A file as a grid, whatever its format. */

/** A cell whose file says what it is. */
export interface TypedCell {
  kind: "number" | "boolean" | "date" | "datetime" | "time" | "duration" | "json" | "error";
  /** Plain digits, `true`, ISO 8601 with no offset, seconds, JSON, or an error such as `#N/A`. */
  text: string;
  /** A number as its format rounds or pads it. */
  shown?: string;
  isPercent?: boolean;
}

export type Cell = string | TypedCell | null;

export interface SheetRow {
  /** As a spreadsheet numbers it. */
  number: number;
  cells: Cell[];
}

export interface Sheet {
  format: "csv" | "xlsx" | "jsonl";
  /** From the start each time, a stretch at a time. Empty rows may be left out. */
  rows(): AsyncIterable<SheetRow[]>;
  /** Where the format has its headings apart from its rows. They are complete once the rows have been read. */
  headings?: string[];
  delimiter?: string;
  encoding?: string;
  /** Which of a workbook's sheets this is. */
  name?: string;
  names?: string[];
  /** Lets go of what it holds between readings. */
  close?(): void;
}

export function textOf(cell: Cell | undefined): string {
  return typeof cell === "string" ? cell : (cell?.text ?? "");
}

export function isBlank(cell: Cell | undefined): boolean {
  return textOf(cell).trim() === "";
}

/** `A` for 0, and `AA` for 26. */
export function columnName(index: number): string {
  return (index >= 26 ? columnName(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

// A spreadsheet takes text that begins so for a formula. An apostrophe in front keeps it text.
const LIKE_FORMULA = /^'*[=+\-@\t\r]/;

export function guardFormula(text: string): string {
  return LIKE_FORMULA.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && LIKE_FORMULA.test(text) ? text.slice(1) : text;
}
