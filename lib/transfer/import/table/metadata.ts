import { type SheetRow, textOf } from "../../sheets/sheet";
import { classOf, commonest, extentOf, filledIn, firstText, isMissing, isWords } from "./shape";

/** Recognizes a block of names and values above a table, such as `Account, 12345` and `Currency, EUR`. */

export interface TableStart {
  /** The index of the first row below the block. */
  index: number;
  /** Otherwise the block may be the top of the table. */
  isSure: boolean;
}

const MAX_ROWS = 30;
const SAMPLE_ROWS = 10;

const isLabelled = (row: SheetRow): boolean => extentOf(row) <= 2 && isWords(row.cells[0]);

const hasColon = ({ cells }: SheetRow): boolean => textOf(cells[0]).trim().endsWith(":");

const classesIn = (rows: SheetRow[], column: number): (string | undefined)[] =>
  rows
    .filter(({ cells }) => !isMissing(cells[column]))
    .map(({ cells }) => classOf(cells[column])?.replace("year", "number"));

function hasOnlyValues(rows: SheetRow[], column: number): boolean {
  const classes = classesIn(rows, column);
  return classes.length > 1 && classes.every((found) => found && found === classes[0]);
}

/** A table's column has one class of values below its heading, and its labels have no colons. */
function isUnlikeTable(pairs: SheetRow[]): boolean {
  const classes = classesIn(pairs, 1);
  return new Set(classes[0] ? classes : classes.slice(1)).size > 1 || pairs.every(hasColon);
}

function startAt(rows: SheetRow[], index: number): TableStart | undefined {
  const [row, before] = [rows[index], rows[index - 1]];
  const pairs = rows.slice(0, index).filter((one) => filledIn(one) === 2);
  const below = rows.slice(index + 1, index + 1 + SAMPLE_ROWS);
  if (!row || !before || filledIn(row) < 2 || pairs.length < 2 || below.length < 2) return undefined;
  const isApart = row.number > before.number + 1;
  const isAllWords = !row.cells.some(classOf);
  const heads = isAllWords && row.cells.some((_, column) => hasOnlyValues(below, column));
  if (commonest(below.map(extentOf)) > 2) {
    const isSure = (heads || isApart) && (isUnlikeTable(pairs) || (heads && isApart));
    return extentOf(row) > 2 && isAllWords ? { index, isSure } : undefined;
  }
  if (!isUnlikeTable(pairs)) return undefined;
  if (hasOnlyValues([row, ...below], 0) && classOf(row.cells[0])) return { index, isSure: true };
  // The block goes on, above a table whose rows start with a date or a number.
  if (isWords(below[0]?.cells[0]) && hasOnlyValues(below.slice(-2), 0)) return undefined;
  const isSetOff = isApart || (pairs.every(hasColon) && ![row, ...below].some(hasColon));
  return heads || (isSetOff && isAllWords) ? { index, isSure: heads && isApart } : undefined;
}

/** Undefined if the rows do not start with such a block. */
export function startBelowMetadata(rows: SheetRow[]): TableStart | undefined {
  const labels = new Set<string>();
  for (const [index, row] of rows.slice(0, MAX_ROWS).entries()) {
    const start = startAt(rows, index);
    if (start || !isLabelled(row) || labels.has(firstText(row))) return start;
    labels.add(firstText(row));
  }
  return undefined;
}
