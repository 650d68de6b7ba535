import { limits } from "../../limits";
import { Refusal, refusal } from "../../problems";
import { isBlank, type Sheet, type SheetRow } from "../sheets/sheet";
import { isRuleLine, mayEndTable, recordsAmong } from "./footer";
import { findHeader, type Header, headingsIn } from "./header";
import { Profile } from "./profile";

/** The table that a sheet holds, as one pass over all of it finds it. */

export interface TableColumn {
  index: number;
  heading: string;
  profile: Profile;
}

export interface Table {
  sheet: Sheet;
  /** Without those that have neither a heading nor a value. */
  columns: TableColumn[];
  /** 0 where there is none. */
  headerRow: number;
  size: number;
  /** The first few rows that were taken for titles, totals or footnotes. */
  ignoredRows: number[];
  /** Its records, in batches. */
  batches(size: number): AsyncIterable<SheetRow[]>;
}

export interface TableOptions {
  /** The row that has the headings, or 0 for none. */
  header?: number;
  isKnown?(heading: string): boolean;
}

const SAMPLE_ROWS = 200;
const MOST_HELD_BACK = 100;

const hasValue = ({ cells }: SheetRow): boolean => cells.some((cell) => !isBlank(cell));

async function* filledRows(sheet: Sheet): AsyncGenerator<SheetRow[]> {
  for await (const stretch of sheet.rows()) yield stretch.filter(hasValue);
}

async function headerOf(sheet: Sheet, { header, isKnown }: TableOptions): Promise<Header> {
  if (sheet.headings || header === 0) return { rows: [], dataFrom: 1 };
  const sample: SheetRow[] = [];
  for await (const stretch of filledRows(sheet)) {
    if (sample.push(...stretch) >= SAMPLE_ROWS) break;
  }
  if (sample.some(({ cells }) => cells.findLastIndex((cell) => !isBlank(cell)) >= limits.importColumns)) {
    throw refusal(413, "too_many_columns", { max: limits.importColumns });
  }
  const found = header
    ? { rows: sample.filter(({ number }) => number === header), dataFrom: header + 1 }
    : findHeader(sample.slice(0, SAMPLE_ROWS), isKnown);
  const next = sample.find(({ number }) => number === found.dataFrom);
  return next && next.cells.length > 1 && isRuleLine(next)
    ? { ...found, dataFrom: found.dataFrom + 1 }
    : found;
}

async function* inBatches(sheet: Sheet, from: number, to: number, size: number): AsyncGenerator<SheetRow[]> {
  let batch: SheetRow[] = [];
  for await (const stretch of filledRows(sheet)) {
    batch = batch.concat(stretch.filter(({ number }) => number >= from && number <= to));
    while (batch.length >= size) yield batch.splice(0, size);
  }
  if (batch.length > 0) yield batch;
}

export async function readTable(sheet: Sheet, options: TableOptions = {}): Promise<Table> {
  const header = await headerOf(sheet, options);
  const lineWidth = sheet.format === "csv" ? header.rows[0]?.cells.length : undefined;
  const [profiles, ignoredRows, heldBack]: [Profile[], number[], SheetRow[]] = [[], [], []];
  let [size, lastRow] = [0, header.dataFrom - 1];
  const take = ({ number: row, cells }: SheetRow): void => {
    const extent = cells.findLastIndex((cell) => !isBlank(cell)) + 1;
    // A separator inside a cell that has no quotes moves every value after it.
    if (lineWidth && extent > lineWidth) {
      throw new Refusal(422, [
        { path: "", code: "row_too_long", params: { row, cells: extent, headings: lineWidth }, row },
      ]);
    }
    if (extent > limits.importColumns) throw refusal(413, "too_many_columns", { max: limits.importColumns });
    for (let index = 0; index < extent; index += 1) (profiles[index] ??= new Profile()).add(cells[index]);
    [size, lastRow] = [size + 1, row];
  };
  for await (const stretch of filledRows(sheet)) {
    for (const row of stretch) {
      if (row.number < header.dataFrom) {
        if (!header.rows.some(({ number }) => number === row.number)) ignoredRows.push(row.number);
        continue;
      }
      heldBack.push(row);
      const kept = !sheet.headings && mayEndTable(row) ? MOST_HELD_BACK : 0;
      heldBack.splice(0, Math.max(heldBack.length - kept, 0)).forEach(take);
    }
  }
  heldBack.splice(0, recordsAmong(heldBack, { profiles, lastRow, lineWidth })).forEach(take);

  const headings = sheet.headings ?? headingsIn(header);
  const columns = Array.from({ length: Math.max(headings.length, profiles.length) }, (_, index) => ({
    index,
    heading: headings[index] ?? "",
    profile: profiles[index] ?? new Profile(),
  })).filter(({ heading, profile }) => heading !== "" || profile.filled > 0);
  if (columns.length === 0) throw refusal(422, "file_empty");
  return {
    sheet,
    columns,
    headerRow: header.rows[0]?.number ?? 0,
    size,
    ignoredRows: [...ignoredRows.slice(0, MOST_HELD_BACK), ...heldBack.map(({ number }) => number)],
    batches: (most) => inBatches(sheet, header.dataFrom, lastRow, most),
  };
}
