import { pipeline } from "node:stream";
import { CsvError, type Options, parse, type Parser } from "csv-parse";
import { parse as parseAll } from "csv-parse/sync";
import { limits } from "../../limits";
import { Refusal } from "../../problems";
import { streamText, type TextFile } from "./encoding";
import { unguardFormula } from "./formula-guard";
import { type Cell, rowTooLarge, type Sheet, type SheetRow, tooManyColumns } from "./sheet";

const DELIMITERS = ["\t", ";", ",", "|"];
/** For a file of one column. */
const NO_DELIMITER = "\x1f";
const CHUNK_ROWS = 1_000;
const CHUNK_CHARACTERS = 1024 * 1024;

// With `rtrim`, the parser would refuse a cell such as `"Best" shop`, which a spreadsheet reads as it stands.
const LENIENT: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  // The rest of a line stays in one cell, since millions of empty ones would fill the memory.
  ignore_last_delimiters: limits.importColumns + 1,
};

function sampleWith(text: string, delimiter: string): string[][] {
  const options = { ...LENIENT, delimiter, to: 200, skip_empty_lines: true, skip_records_with_error: true };
  return parseAll(text, options);
}

/** Among the rows with several cells, the fraction that have the most common number of cells. */
function consistency(rows: string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return Math.max(0, ...counts.values()) / (rows.length || 1);
}

/** Under a lone heading, `1,5` and `Smith, Ann` are one cell each, as a spreadsheet that uses semicolons saves them. */
function isOneColumnWithCommas(text: string): boolean {
  const [heading = "", ...lines] = text.trim().split(/\r\n|\n|\r/, 200);
  const isOneCell = (line: string): boolean =>
    /^\D{0,4}[\d. ]+,\d+\D{0,4}$/.test(line) || !/,(?! )/.test(line);
  return !heading.includes(",") && lines[0] !== "" && lines.every(isOneCell);
}

function findDelimiter(text: string): string {
  const scored = DELIMITERS.map((delimiter) => {
    const rows = sampleWith(text, delimiter);
    const first = rows[0]?.length ?? 0;
    // Rows may omit their trailing empty cells, so a delimiter in the first line is enough evidence.
    return {
      delimiter,
      score:
        consistency(rows) + (first > 1 && rows.slice(1, 20).every(({ length }) => length <= first) ? 0.3 : 0),
    };
  });
  const [best] = scored.toSorted((a, b) => b.score - a.score);
  if (!best || best.score < 0.3 || (best.delimiter === "," && isOneColumnWithCommas(text))) {
    return NO_DELIMITER;
  }
  return best.delimiter;
}

/** Spaces after a cell are dropped, and those inside its quotes are kept. */
function trimmedEnd(text: string, line: string): string {
  const trimmed = text.trimEnd();
  if (trimmed === text || line.includes(`"${text.replaceAll('"', '""')}"`)) return text;
  return trimmed.replace(/^"([^]*)"$/, "$1");
}

export function toCell(text: string): Cell {
  if (text === "" || text === "\x1a") return null;
  // This is how some programs make Excel keep leading zeros.
  return text.startsWith('="') ? text.replace(/^="(\d+)"$/, "$1") : unguardFormula(text);
}

function toCells(record: string[], line: string): Cell[] {
  if (/[^\s",;|]/.test(record[limits.importColumns] ?? "")) throw tooManyColumns();
  return record.slice(0, limits.importColumns).map((text) => toCell(trimmedEnd(text, line)));
}

/** The parser's own limit on a row counts neither separators nor padding. */
async function* withinRowLimit(source: TextFile, { info }: Parser): AsyncGenerator<string> {
  let [records, size] = [0, 0];
  for await (const text of streamText(source)) {
    if (info.records > records) [records, size] = [info.records, 0];
    if (size > limits.requestBytes) throw rowTooLarge(records + 1);
    size += Buffer.byteLength(text);
    yield text;
  }
}

async function* readRows(
  source: TextFile,
  delimiter: string,
  skipsLine: boolean,
): AsyncGenerator<SheetRow[]> {
  const parser = parse({ ...LENIENT, delimiter, raw: true, from_line: skipsLine ? 2 : 1 });
  let [chunk, size, number]: [SheetRow[], number, number] = [[], 0, 0];
  try {
    for await (const { record, raw } of pipeline(withinRowLimit(source, parser), parser, () => {})) {
      chunk.push({ number: (number += 1), cells: toCells(record, raw) });
      if (chunk.length < CHUNK_ROWS && (size += raw.length) < CHUNK_CHARACTERS) continue;
      yield chunk;
      [chunk, size] = [[], 0];
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = parser.info.records + 1;
    throw new Refusal(422, [{ path: "", code: "broken_quotes", params: { row }, row }]);
  }
  yield chunk;
}

/** `start` is the beginning of the file's text, or all of it. */
export function openCsv(source: TextFile, start: string, isWhole: boolean): Sheet {
  const declared = /^"?sep=(.)"?[^\w\r\n]*[\r\n]/i.exec(start)?.[1];
  const wholeLines = start.slice(0, Math.max(start.lastIndexOf("\n"), start.lastIndexOf("\r")) + 1);
  const delimiter = declared ?? findDelimiter(isWhole ? start : wholeLines || start);
  return {
    format: "csv",
    delimiter,
    encoding: source.encoding,
    lookAlikes: source.lookAlikes,
    rows: () => readRows(source, delimiter, declared !== undefined),
  };
}
