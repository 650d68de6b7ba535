import { batchesOf } from "../../../batches";
import { limits } from "../../../limits";
import { Refusal, refusal } from "../../../problems";
import { isBlank, type Sheet, type SheetRow, textOf } from "../../sheets/sheet";
import { Profile } from "../profile";
import { findHeader, type Header, headerAt, headingsIn } from "./header";
import { headerRowsIn, LAST_HEADER_ROW, listedIn } from "./row-numbers";
import { extentOf, isRuleLine } from "./shape";
import { type OddRow, oddRow, RowSorter } from "./sorter";

/** The table that a sheet holds. */

export interface TableColumn {
  index: number;
  heading: string;
  profile: Profile;
}

export interface JudgedRow extends OddRow {
  isKept: boolean;
  /** The caller has said whether to keep it. */
  isAnswered: boolean;
}

export interface Table {
  sheet: Sheet;
  /** Without those that have neither a heading nor a value. */
  columns: TableColumn[];
  headerRows: number[];
  /** If it is unclear which rows are the headings: each possibility, the likeliest first. */
  possibleHeaders: SheetRow[][];
  size: number;
  /** Of all its cells. */
  characters: number;
  /** The rows that were taken for something other than records, or may be, in order. */
  oddRows: JudgedRow[];
  /** The numbers of those that are left out. */
  ignoredRows: number[];
  /** Its records, in batches. A batch of large rows has fewer. */
  batches(size: number): AsyncIterable<SheetRow[]>;
}

export interface TableOptions {
  /** The row or the range of rows that has the headings, or 0 for none. */
  header?: string | number;
  keepRows?: string;
  skipRows?: string;
  /** For the unclear rows that neither list has. */
  unclearRows?: "keep" | "skip";
  isKnown?(heading: string): boolean;
}

const SAMPLE_ROWS = 200;
const SAMPLE_CHARACTERS = 32 * 1024 * 1024;

/** The headings under which an export says which record a row is. */
const IDENTIFYING = ["_id", "_ref"];

async function* filledRows(sheet: Sheet, isWanted?: (row: number) => boolean): AsyncGenerator<SheetRow[]> {
  for await (const stretch of sheet.rows()) {
    yield stretch.filter(({ number, cells }) => isWanted?.(number) !== false && !cells.every(isBlank));
  }
}

function charactersIn({ cells }: SheetRow): number {
  return cells.reduce((sum, cell) => sum + textOf(cell).length, 0);
}

function checkWidth(row: SheetRow): void {
  if (extentOf(row) > limits.importColumns) {
    throw refusal(413, "too_many_columns", { max: limits.importColumns });
  }
}

async function sampleOf(sheet: Sheet): Promise<SheetRow[]> {
  const [sample, size]: [SheetRow[], number] = [[], LAST_HEADER_ROW + SAMPLE_ROWS];
  let characters = 0;
  for await (const stretch of filledRows(sheet)) {
    for (const row of stretch) characters += charactersIn(row);
    if (sample.push(...stretch.slice(0, size - sample.length)) >= size || characters > SAMPLE_CHARACTERS) {
      break;
    }
  }
  sample.forEach(checkWidth);
  return sample;
}

/** The profiles of the rows that it is given. */
class Survey {
  readonly profiles: Profile[] = [];
  size = 0;
  characters = 0;
  /** A separator inside a cell that has no quotes moves every value after it. */
  tooLong?: SheetRow;

  constructor(private readonly lineWidth = Infinity) {}

  add(row: SheetRow): void {
    checkWidth(row);
    const extent = extentOf(row);
    if (extent > this.lineWidth) this.tooLong ??= row;
    for (let index = 0; index < extent; index += 1) {
      (this.profiles[index] ??= new Profile()).add(row.cells[index]);
    }
    this.size += 1;
    this.characters += charactersIn(row);
  }
}

async function* inBatches(stretches: AsyncIterable<SheetRow[]>, size: number): AsyncGenerator<SheetRow[]> {
  let batch: SheetRow[] = [];
  for await (const stretch of stretches) {
    const batches = batchesOf(batch.concat(stretch), charactersIn, size);
    batch = batches.pop() ?? [];
    yield* batches;
  }
  if (batch.length > 0) yield batch;
}

/** Reads a sheet once, surveying the rows below the headings and finding those that are no records. */
async function findOddRows(
  sheet: Sheet,
  header: Header,
  sample: SheetRow[],
  isSkipped: (row: number) => boolean,
  survey: Survey,
): Promise<OddRow[]> {
  const [above, below] = [
    sample.filter(({ number }) => number < header.dataFrom),
    sample.filter(({ number }) => number >= header.dataFrom).slice(0, SAMPLE_ROWS),
  ];
  const lineWidth = sheet.format === "csv" ? headingsIn(header.rows).length : 0;
  const sorter = sheet.headings ? undefined : new RowSorter(above, below, lineWidth);
  const idColumn = headingsIn(header.rows).findIndex((heading) => IDENTIFYING.includes(heading));
  const odd = new Map<number, OddRow>();
  for await (const stretch of filledRows(sheet)) {
    for (const row of stretch) {
      const { number, cells } = row;
      if (header.rows.some((heading) => heading.number === number)) continue;
      if (number < header.dataFrom) odd.set(number, oddRow(row, "title"));
      else {
        if (isSkipped(number)) odd.set(number, oddRow(row, "chosen"));
        survey.add(row);
        sorter?.add(row, { isRecord: /\d/.test(textOf(cells[idColumn])) });
      }
    }
  }
  for (const row of sorter?.finish() ?? []) odd.set(row.number, row);
  return [...odd.values()].toSorted((a, b) => a.number - b.number);
}

export async function readTable(sheet: Sheet, options: TableOptions = {}): Promise<Table> {
  const [isListedToKeep, isListedToSkip] = [listedIn(options.keepRows), listedIn(options.skipRows)];
  const sample = sheet.headings ? [] : await sampleOf(sheet);
  const guess = findHeader(
    sample.filter(({ number }) => !isListedToSkip(number)).slice(0, SAMPLE_ROWS),
    options.isKnown,
  );
  const stated = sheet.headings ? undefined : options.header;
  const header = stated === undefined ? { ...guess } : headerAt(sample, headerRowsIn(stated));
  const next = sample.find(({ number }) => number === header.dataFrom);
  // A row of units may have only dashes, and so may the line that underlines the headings.
  const isFiller =
    next && isBlank(next.cells[0]) && next.cells.every((cell) => /^[-–—]?$/.test(textOf(cell)));
  if (next && next.cells.length > 1 && (isFiller || isRuleLine(next))) header.dataFrom += 1;

  const lineWidth = (sheet.format === "csv" && headingsIn(header.rows).length) || undefined;
  let survey = new Survey(lineWidth);
  const oddRows = (await findOddRows(sheet, header, sample, isListedToSkip, survey)).map((row): JudgedRow => {
    const listed = isListedToSkip(row.number) ? "skip" : isListedToKeep(row.number) ? "keep" : undefined;
    const answer = listed ?? (row.isUnclear ? options.unclearRows : undefined);
    return { ...row, isKept: answer === "keep", isAnswered: answer !== undefined };
  });
  const ignoredRows = oddRows.filter(({ isKept }) => !isKept).map(({ number }) => number);
  const headerRows = header.rows.map(({ number }) => number);
  const leftOut = new Set([...headerRows, ...ignoredRows]);
  const records = (): AsyncIterable<SheetRow[]> => filledRows(sheet, (row) => !leftOut.has(row));
  // A total must not decide a column's type, and a profile cannot forget a row.
  if (oddRows.some(({ number, isKept }) => isKept === number < header.dataFrom)) {
    survey = new Survey(lineWidth);
    for await (const stretch of records()) for (const row of stretch) survey.add(row);
  }
  const { profiles, size, characters, tooLong } = survey;
  if (tooLong) {
    const params = { row: tooLong.number, cells: extentOf(tooLong), headings: lineWidth ?? 0 };
    throw new Refusal(422, [{ path: "", code: "row_too_long", params, row: tooLong.number }]);
  }

  const headings = sheet.headings ?? headingsIn(header.rows);
  const columns = Array.from({ length: Math.max(headings.length, profiles.length) }, (_, index) => ({
    index,
    heading: headings[index] ?? "",
    profile: profiles[index] ?? new Profile(),
  })).filter(({ heading, profile }) => heading !== "" || profile.filled > 0);
  if (columns.length === 0) throw refusal(422, "file_empty");
  return {
    ...{ sheet, columns, headerRows, size, characters, oddRows, ignoredRows },
    possibleHeaders: guess.rivals ? [guess.rows, ...guess.rivals] : [],
    batches: (most) => inBatches(records(), most),
  };
}
