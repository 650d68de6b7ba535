import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import { limits } from "../../../limits";
import { type Refusal, refusal } from "../../../problems";
import { SpilledList } from "../../../spilled-list";
import { type Cell, type Sheet, type SheetRow, tooManyColumns } from "../sheet";
import type { Merge } from "./merges";
import { addsUpAbove } from "./totals";
import { chooseTab, finishedRows } from "./workbook";

/** XLS and ODS files are read by SheetJS, which holds them whole. The rows then wait on disk for the import. */

export interface WholeBook {
  book: WorkBook;
  isHidden(index: number): boolean;
  isEmphasized?(index: number, row: number): boolean;
  /** For a number or a text, whose meaning depends on the format. */
  valueCell(cell: CellObject, column: number, sheet: WorkSheet): Cell;
}

const ERRORS: Record<number, string> = {
  0x00: "#NULL!",
  0x07: "#DIV/0!",
  0x0f: "#VALUE!",
  0x17: "#REF!",
  0x1d: "#NAME?",
  0x24: "#NUM!",
  0x2a: "#N/A",
};

export function tooLargeToHold(): Refusal {
  return refusal(413, "whole_workbook_too_large");
}

export const PARSING = { dense: true, cellNF: true, cellHTML: false };

/** Throws whatever SheetJS does. */
export async function parseWhole(data: Buffer): Promise<WorkBook> {
  const { read } = await import("@e965/xlsx");
  // Left to guess the type, it turns XML into an array of numbers, at many times the memory.
  return read(data, { ...PARSING, type: "buffer" });
}

function toCell(whole: WholeBook, sheet: WorkSheet, cell: CellObject, row: number, column: number): Cell {
  const { t: type, v: value, f: formula } = cell;
  if (type === "e") return { kind: "error", text: ERRORS[Number(value)] ?? "#VALUE!" };
  if (type === "b") return { kind: "boolean", text: String(value) };
  const read = whole.valueCell(cell, column, sheet);
  return read && typeof read === "object" && formula && addsUpAbove(formula, row, column)
    ? { ...read, isTotal: true }
    : read;
}

function* rowsOf(whole: WholeBook, sheet: WorkSheet, sheetIndex: number): Generator<SheetRow> {
  // The arrays have gaps, which may be very long.
  for (const [index, found] of Object.entries<CellObject[]>(sheet["!data"] ?? [])) {
    const row: SheetRow = { number: Number(index) + 1, cells: [] };
    if (whole.isEmphasized?.(sheetIndex, row.number)) row.isEmphasized = true;
    for (const [place, cell] of Object.entries(found)) {
      const read = toCell(whole, sheet, cell, row.number, Number(place));
      if (read === null) continue;
      if (Number(place) >= limits.importColumns) throw tooManyColumns();
      row.cells[Number(place)] = read;
    }
    yield row;
  }
}

/** Stands apart from `openWhole`, so that the sheet's functions do not keep the workbook in memory. */
function spilledSheet(rows: SpilledList<SheetRow>, merges: Merge[], identity: Partial<Sheet>): Sheet {
  return {
    format: "xlsx",
    ...identity,
    rows: () => finishedRows(rows.batches(1), merges),
    close: () => rows.close(),
  };
}

export async function openWhole(whole: WholeBook, wanted: string | undefined): Promise<Sheet> {
  const { SheetNames: names, Sheets: sheets } = whole.book;
  const tabs = names.map((name, index) => {
    const sheet = sheets[name] ?? {};
    return { name, sheet, isHidden: whole.isHidden(index), rows: () => [rowsOf(whole, sheet, index)] };
  });
  const { name, sheet, rows, behindCover } = await chooseTab(tabs, wanted);
  const merges = (sheet["!merges"] ?? []).map(({ s, e }) => ({ column: s.c, top: s.r + 1, bottom: e.r + 1 }));
  const spilled = new SpilledList<SheetRow>();
  try {
    for await (const chunk of finishedRows(rows(), [])) for (const row of chunk) spilled.push(row);
  } catch (error) {
    spilled.close();
    throw error;
  }
  return spilledSheet(spilled, merges, { name, names, behindCover });
}
