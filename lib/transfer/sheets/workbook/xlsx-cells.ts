import { limits } from "../../../limits";
import type { Refusal } from "../../../problems";
import type { SpilledList } from "../../../spilled-list";
import { type Cell, columnIndex, rowTooLarge, type SheetRow, tooManyColumns } from "../sheet";
import { isoCell, numberCell } from "./numbers";
import { addsUpAbove } from "./totals";
import type { Styles } from "./xlsx-styles";
import { valueTooLarge, type XmlHandler } from "./xml";

/** Reads the XML of an XLSX file's cells and shared strings. */

export interface CellSources extends Styles {
  texts: SpilledList<string>;
  is1904: boolean;
  /** The workbook asks to be calculated when it is opened, as those that scripts write do. */
  awaitsCalculation: boolean;
}

interface XmlCell {
  column: number;
  type?: string;
  style?: string;
  /** The text of `<v>`, of the `<t>` elements and of `<f>`. */
  v?: string;
  t?: string;
  f?: string;
  /** Cells that were filled from one formula share this, and only the first has the formula. */
  sharedFormula?: string;
}

const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** Knows which element's text is being read. The phonetic guides of Japanese text count as none. */
class Position {
  element?: "v" | "t" | "f";
  private isPhonetic = false;

  open(name: string): void {
    if (name === "rPh") this.isPhonetic = true;
    this.element = !this.isPhonetic && (name === "v" || name === "t" || name === "f") ? name : undefined;
  }

  close(name: string): void {
    if (name === "rPh") this.isPhonetic = false;
    this.element = undefined;
  }
}

export function textsReader(texts: SpilledList<string>): XmlHandler {
  const position = new Position();
  let gathered = "";
  return {
    open: (name) => position.open(name),
    text(text) {
      if (position.element && (gathered += text).length > limits.requestBytes) throw valueTooLarge();
    },
    close(name) {
      position.close(name);
      if (name !== "si") return;
      texts.push(unescaped(gathered));
      gathered = "";
    },
  };
}

/** A program that cannot calculate saves a formula with no result, or with a zero in its place. */
function lacksResult({ type, v, t, f }: XmlCell, { awaitsCalculation }: CellSources): boolean {
  if (f === undefined || t !== undefined) return false;
  const result = v?.trim() ?? "";
  return awaitsCalculation && type !== "s" ? Number(result) === 0 : result === "" && type !== "str";
}

function toCell(cell: XmlCell, sources: CellSources): Cell | (() => Cell) {
  const { type, style = 0, v = "", t } = cell;
  if (lacksResult(cell, sources)) return { kind: "error", text: "=" };
  if (t !== undefined || type === "str" || type === "inlineStr") return unescaped(t ?? v) || null;
  const raw = v.trim();
  if (raw === "") return null;
  if (type === "s") return () => sources.texts.get(Number(raw)) || null;
  if (type === "b") return { kind: "boolean", text: String(raw === "1" || raw === "true") };
  if (type === "e") return { kind: "error", text: raw };
  const format = sources.formats[Number(style)] ?? { kind: "number" };
  return type === "d" ? isoCell(raw, format) : numberCell(raw, format, sources.is1904);
}

interface PendingRow extends Omit<SheetRow, "cells"> {
  /** A shared string is fetched only when its row is asked for, since a few bytes of XML may name many long ones. */
  cells: (Cell | (() => Cell))[];
}

export class RowsReader implements XmlHandler {
  private readonly position = new Position();
  private readonly sharedTotals = new Set<string>();
  private readonly done: PendingRow[] = [];
  private row: PendingRow = { number: 0, cells: [] };
  private rowSize = 0;
  private cell: XmlCell = { column: -1 };

  constructor(private readonly sources: CellSources) {}

  open(name: string, { r: address, t: type, s: style, si }: Record<string, string>): void {
    this.position.open(name);
    if (name === "row") {
      this.row = { number: Number(address) || this.row.number + 1, cells: [] };
      [this.cell, this.rowSize] = [{ column: -1 }, 0];
    } else if (name === "c") {
      const [, letters, number] = /^\$?([A-Z]{1,3})\$?(\d*)$/i.exec(address ?? "") ?? [];
      if (number) this.row.number = Number(number);
      this.cell = { column: letters ? columnIndex(letters) : this.cell.column + 1, type, style };
    } else if (name === "f") {
      [this.cell.f, this.cell.sharedFormula] = ["", si];
    }
  }

  text(text: string): void {
    const { element } = this.position;
    if (!element) return;
    if ((this.rowSize += text.length) > limits.requestBytes) throw this.tooLarge();
    this.cell[element] = (this.cell[element] ?? "") + text;
  }

  close(name: string): void {
    this.position.close(name);
    if (name === "row" && this.row.cells.length > 0) this.done.push(this.row);
    if (name !== "c") return;
    const [value, isTotal] = [toCell(this.cell, this.sources), this.isTotal()];
    if (value === null) return;
    if (this.cell.column >= limits.importColumns) throw tooManyColumns();
    if (this.row.isEmphasized !== false) {
      this.row.isEmphasized = this.sources.isEmphasized[Number(this.cell.style ?? 0)] === true;
    }
    this.row.cells[this.cell.column] = isTotal && typeof value === "object" ? { ...value, isTotal } : value;
  }

  tooLarge(): Refusal {
    return this.row.number > 0 ? rowTooLarge(this.row.number) : valueTooLarge();
  }

  /** The rows that have ended since the last call. */
  *take(): Generator<SheetRow> {
    for (const { number, cells, isEmphasized } of this.done.splice(0)) {
      let size = 0;
      const fetched = cells.map((pending) => {
        const cell = typeof pending === "function" ? pending() : pending;
        if (typeof cell === "string" && (size += cell.length) > limits.requestBytes) {
          throw rowTooLarge(number);
        }
        return cell;
      });
      yield { number, cells: fetched, ...(isEmphasized && { isEmphasized }) };
    }
  }

  private isTotal(): boolean {
    const { f: formula, sharedFormula, column } = this.cell;
    if (!formula) return sharedFormula !== undefined && this.sharedTotals.has(sharedFormula);
    const isTotal = addsUpAbove(formula, this.row.number, column);
    if (isTotal && sharedFormula !== undefined) this.sharedTotals.add(sharedFormula);
    return isTotal;
  }
}
