import { limits } from "../../limits";
import { Refusal, refusal } from "../../problems";
import type { Reading } from "./look-alikes";

/** A file as a grid, whatever its format. */

/** A cell whose type is stated in the file. */
export interface TypedCell {
  kind: "number" | "boolean" | "date" | "datetime" | "time" | "duration" | "json" | "error";
  /** Plain digits, `true`, ISO 8601 with no offset, seconds, JSON, or an error such as `#N/A`. The error `=` is a formula that was never calculated. */
  text: string;
  /** A number as its format rounds or pads it. */
  shown?: string;
  isPercent?: boolean;
  /** The sign or the code that its format shows. */
  currency?: string;
  /** Its formula adds up cells above it in its column, such as `SUM(B2:B9)` in B10. */
  isTotal?: boolean;
}

export type Cell = string | TypedCell | null;

export interface SheetRow {
  /** As a spreadsheet numbers it. */
  number: number;
  cells: Cell[];
  /** In a workbook, all its values are bold or on a colour. */
  isEmphasized?: boolean;
}

export interface Sheet {
  /** Every workbook counts as `xlsx`, since XLS and ODS give the same cells. */
  format: "csv" | "xlsx" | "jsonl";
  /** Reads from the start on every call, in chunks. Empty rows may be left out. */
  rows(): AsyncIterable<SheetRow[]>;
  /** For a format whose headings are not a row, such as JSON. They are complete once the rows have been read. */
  headings?: string[];
  delimiter?: string;
  encoding?: string;
  /** How it reads in that encoding and in another, if nobody chose one and either may be meant. */
  lookAlikes?: Reading[];
  /** Which of a workbook's sheets this is. */
  name?: string;
  names?: string[];
  /** The later sheets that have values, if nobody chose this one and it may be only a cover. */
  behindCover?: string[];
  /** Releases the resources that it keeps between readings. */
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

/** 0 for `A`, and 26 for `AA`. */
export function columnIndex(name: string): number {
  return [...name].reduce((index, letter) => index * 26 + parseInt(letter, 36) - 9, 0) - 1;
}

export function rowTooLarge(row: number): Refusal {
  const params = { row, megabytes: limits.requestBytes / 2 ** 20 };
  return new Refusal(413, [{ path: "", code: "row_too_large", params, row }]);
}

export function tooManyColumns(): Refusal {
  return refusal(413, "too_many_columns", { max: limits.importColumns });
}

/** The names of a workbook's other sheets. */
export function unreadSheets({ name, names }: Sheet): string[] | undefined {
  return names?.filter((other) => other !== name);
}
