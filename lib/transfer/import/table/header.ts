import { type Cell, isBlank, type SheetRow, textOf } from "../../sheets/sheet";
import { isRecordUnder, startBySigns } from "./heading-signs";
import { startBelowMetadata } from "./metadata";
import { classOf, commonest, contentsOf, extentOf, filledIn, isMissing, isWords, startOf } from "./shape";

/** Finds the headings among the first rows of a sheet, below whatever titles it has. */

/** The numbers of the first and the last row of headings. Both are 0 where there are none. */
export type HeaderRows = [first: number, last: number];

export interface Header {
  /** The rows that hold the headings. There may be none, or several. */
  rows: SheetRow[];
  /** The number of the first row that can hold a record. */
  dataFrom: number;
  /** Other rows that may be the headings instead. If there are any, the user is asked. */
  rivals?: SheetRow[][];
}

const MAX_HEADING_ROWS = 5;
const MAX_TITLE_ROWS = 30;

/** What people write where they do not know a number or a date. */
const UNKNOWN = /^(unknown|tb[acd]|pending|missing|free|never|ongoing|unbekannt|inconnu|desconocido|brak)$/i;

function cellsUnder(index: number, below: SheetRow[]): (Cell | undefined)[] {
  return below
    .slice(0, 10)
    .map(({ cells }) => cells[index])
    .filter((cell) => !isMissing(cell));
}

interface Contrast {
  /** The columns that have only numbers, dates or the like below the row. */
  columns: number;
  /** In how many of those the row has something of another class, as a heading would. */
  unlike: number;
  /** How many of the row's values resemble those below them, as a record's would. */
  like: number;
}

function contrastOf(row: SheetRow, below: SheetRow[]): Contrast {
  const contrast = { columns: 0, unlike: 0, like: 0 };
  for (let index = 0; index < Math.max(row.cells.length, below[0]?.cells.length ?? 0); index += 1) {
    const [cell, under] = [row.cells[index], cellsUnder(index, below).map(classOf)];
    // One word among many values is a total's label or a repeated heading.
    const hasValues = under.length > 0 && under.filter((found) => !found).length <= (under.length - 1) / 3;
    const own = classOf(cell);
    if (hasValues) contrast.columns += 1;
    if (isMissing(cell) || UNKNOWN.test(textOf(cell))) continue;
    if (own && (under.includes(own) || (own === "number" && under.includes("year")))) contrast.like += 1;
    else if (hasValues) contrast.unlike += 1;
  }
  return contrast;
}

function isLikeHeadings(row: SheetRow, below: SheetRow[]): boolean {
  const { like, unlike } = contrastOf(row, below);
  return unlike > 0 && like === 0;
}

/** Whether a row's values all resemble the cells below them. */
function isLikeData(row: SheetRow, below: SheetRow[]): boolean {
  const values = row.cells.filter((cell, index) => classOf(cell) && cellsUnder(index, below).length > 0);
  return row.cells.some(classOf) && contrastOf(row, below).like === values.length;
}

const headedBy = (rows: SheetRow[], otherwise = 1): Header => ({
  rows,
  dataFrom: (rows.at(-1)?.number ?? otherwise - 1) + 1,
});

/** A group's heading stands over its first column only, and counts for the others too. */
export function headingsIn(rows: SheetRow[]): string[] {
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
  let left: string[] = [];
  return Array.from({ length: width }, (_, index) => {
    const own = rows.map(({ cells }, level) =>
      level > 0 && isMissing(cells[index]) ? "" : textOf(cells[index]).trim(),
    );
    const start = own.findIndex(Boolean);
    const isInGroup = start > 0 && left.slice(start).some(Boolean);
    left = isInGroup ? [...left.slice(0, start), ...own.slice(start)] : own;
    return [...new Set(left)].join(" ").replace(/\s+/g, " ").trim();
  });
}

/** Whether these rows give each column that is in use a heading of its own. */
function namesEveryColumn(rows: SheetRow[], below: SheetRow[]): boolean {
  const headings = headingsIn(rows);
  const width = Math.max(0, ...below.slice(0, 10).map(extentOf));
  const used = Array.from({ length: width }, (_, index) => index)
    .filter((index) => cellsUnder(index, below).length > 0)
    .map((index) => headings[index] ?? "");
  return !used.includes("") && new Set(used).size === used.length;
}

/** Takes in the rows of groups just above, as long as the headings need them to tell columns apart. */
function withGroups(rows: SheetRow[], first: number, last: number): Header {
  const isGroups = (row: SheetRow | undefined, next: SheetRow | undefined): boolean =>
    row !== undefined &&
    row.number + 1 === next?.number &&
    (startOf(row) > 0 || new Set(row.cells.filter((cell) => !isBlank(cell)).map(textOf)).size > 1);
  const below = rows.slice(last + 1);
  let from = first;
  while (
    last - from + 1 < MAX_HEADING_ROWS &&
    isGroups(rows[from - 1], rows[from]) &&
    !namesEveryColumn(rows.slice(from, last + 1), below)
  ) {
    from -= 1;
  }
  return headedBy(rows.slice(from, last + 1));
}

/** The index of the last row above the records that looks like headings, from `first` on. */
function lastHeadingRow(rows: SheetRow[], first: number): number {
  const seen = new Set(rows.slice(0, first + 1).map(contentsOf));
  let last = first;
  for (const [offset, row] of rows.slice(first + 1, first + MAX_TITLE_ROWS).entries()) {
    const below = rows.slice(first + offset + 2);
    const { like, unlike, columns } = contrastOf(row, below);
    if (like > 0 && like * 2 >= columns) break;
    if (seen.has(contentsOf(row))) break;
    const isPartial = isMissing(row.cells[0]) && offset < MAX_HEADING_ROWS;
    if (like === 0 && unlike > 0 && (unlike === columns || isPartial) && filledIn(row) + startOf(row) > 1) {
      last = first + offset + 1;
    }
  }
  return last;
}

/** Whether a row's one word over numbers is more likely a value, as a size or a code such as `SW1A` is. */
function isOddValue({ cells }: SheetRow, below: SheetRow[]): boolean {
  const index = cells.findIndex((cell, column) => isWords(cell) && cellsUnder(column, below).some(classOf));
  const under = below.map((row) => row.cells[index]);
  return /\d|^.{1,2}$/.test(textOf(cells[index])) || under.filter(classOf).length < 2 || under.some(isWords);
}

/** The row at `first` looks like headings. More of them may follow, or it may be a note above the real ones. */
function fromRow(rows: SheetRow[], first: number): Header {
  const last = lastHeadingRow(rows, first);
  const [upper, lower, below] = [rows[first], rows[last], rows.slice(last + 1)];
  if (!upper || !lower || first === last || isRecordUnder(upper, lower)) {
    return withGroups(rows, first, first);
  }
  const isAdjacent = lower.number - upper.number === last - first && last - first < MAX_HEADING_ROWS;
  const isBracketed = lower.cells.some((cell) => /^[([].+[)\]]$/.test(textOf(cell)));
  const isComplete = !/^[-–—]$/.test(textOf(lower.cells[0])) && namesEveryColumn([lower], below);
  const { unlike } = contrastOf(lower, below);
  // Units stand only over numbers, and not in the column that names a record.
  const written = lower.cells.filter((cell) => !isMissing(cell)).length;
  const isUnits = written - Number(textOf(lower.cells[0]) === textOf(upper.cells[0])) <= unlike;
  const isNeeded = !isComplete && (isUnits || !namesEveryColumn([upper], below));
  if (isAdjacent && (isNeeded || isBracketed)) return withGroups(rows, first, last);
  if (!isAdjacent && !isComplete && filledIn(lower) < filledIn(upper)) return withGroups(rows, first, first);
  if (upper.number + last - first < lower.number && !isLikeHeadings(upper, below)) {
    return withGroups(rows, last, last);
  }
  if (unlike === 1 && last - first < 4 && isLikeHeadings(upper, below) && isOddValue(lower, below)) {
    return withGroups(rows, first, first);
  }
  const together = isAdjacent ? [rows.slice(first, last + 1)] : [];
  return isComplete
    ? { ...headedBy([lower]), rivals: [...together, [upper]] }
    : { ...headedBy([upper]), rivals: [...together, [lower]] };
}

/** A table that has no full row of headings may still have some, just above its first record. */
function aboveData(rows: SheetRow[], first: number): Header {
  let from = first;
  const isHeading = (row: SheetRow | undefined): boolean =>
    row !== undefined && extentOf(row) > 1 && row.number + 1 === rows[from]?.number;
  while (first - from < 3 && isHeading(rows[from - 1])) from -= 1;
  return headedBy(rows.slice(from, first), rows[first]?.number);
}

/** Numbers that count up, as the days of a month do. */
function countsUp({ cells }: SheetRow): boolean {
  const numbers = cells.filter(classOf).map((cell) => Number(textOf(cell)));
  return numbers.length > 2 && numbers.every((number, index) => number - index === numbers[0]);
}

/** Among words, a record shows by a value that comes again below it, or by a code of the same pattern. */
function mayBeRecord(row: SheetRow, below: SheetRow[]): boolean {
  const others = below.filter((other) => contentsOf(other) !== contentsOf(row));
  const patternOf = (cell: Cell | undefined): string => textOf(cell).replace(/\d/g, "0");
  const values = row.cells.filter(classOf);
  // An amount such as 2000 looks like a year.
  const isRoundYear = values.length === 1 && /^(19|20)[05]0$/.test(textOf(values[0]));
  if (contrastOf(row, others).unlike > Number(isRoundYear)) return false;
  return (
    (isRoundYear && others.length > 0) ||
    row.cells.some((cell, index) => {
      const under = cellsUnder(index, others);
      const isCode = /\d\d/.test(textOf(cell)) && under.length > 0;
      return (
        (isCode && under.every((other) => patternOf(other) === patternOf(cell))) ||
        (index > 0 && under.some((other) => textOf(other) === textOf(cell)))
      );
    })
  );
}

/** The index of the first row that spans the table. */
function firstFullRow(rows: SheetRow[]): number {
  const wide = rows.filter((row) => filledIn(row) > 1);
  if (wide.length === 0) {
    // In a single column, only an empty row sets a title apart.
    return rows
      .slice(0, 4)
      .findLastIndex(
        (row, index) =>
          index > 0 &&
          index < rows.length - 1 &&
          row.number > (rows[index - 1]?.number ?? 0) + 1 &&
          rows.slice(0, index).every(({ cells }) => /\s/.test(textOf(cells[0]))),
      );
  }
  const [extent, filled] = [commonest(wide.map(extentOf)), commonest(wide.map(filledIn))];
  const isComment = ({ cells }: SheetRow): boolean => /^# /.test(textOf(cells[0]));
  const isFull = (row: SheetRow): boolean =>
    extentOf(row) >= extent && filledIn(row) > filled / 2 && !isComment(row);
  const heads = (row: SheetRow, index: number): boolean =>
    isFull(row) && !row.cells.some(classOf) && isLikeHeadings(row, rows.slice(index + 1));
  const first = Math.max(rows.findIndex(isFull), 0);
  const [candidate, above] = [rows[first], rows[first - 1]];
  if (!candidate || heads(candidate, first)) return first;
  // Metadata such as `Author, Ann` above an empty row can have as many cells as a narrow table's headings.
  const afterGap = rows.slice(0, MAX_TITLE_ROWS).findIndex((row, index) => {
    const before = rows[index - 1];
    return (
      index > first &&
      before !== undefined &&
      row.number > before.number + 1 &&
      filledIn(row) >= filledIn(candidate) &&
      contentsOf(row) !== contentsOf(candidate) &&
      heads(row, index) &&
      !isLikeData(before, rows.slice(index + 1))
    );
  });
  if (afterGap >= 0) return afterGap;
  const lacksLastHeading =
    above?.number === candidate.number - 1 &&
    filledIn(above) >= Math.max(2, extent - 1) &&
    !isComment(above) &&
    !isLikeData(candidate, rows.slice(first + 1));
  return lacksLastHeading ? first - 1 : first;
}

function byShape(rows: SheetRow[]): Header {
  const first = Math.max(firstFullRow(rows), 0);
  const [candidate, below] = [rows[first], rows.slice(first + 1)];
  if (!candidate) return headedBy([]);
  if (isLikeData(candidate, below)) {
    const header = aboveData(rows, first);
    // The lines about an account or a report have values too, and then headings follow.
    const last = lastHeadingRow(rows, first);
    if (last > first) return fromRow(rows, first);
    const mayHead =
      contrastOf(candidate, below).unlike > 0 || (countsUp(candidate) && candidate.cells.some(isWords));
    return header.rows.length === 0 && mayHead ? { ...header, rivals: [[candidate]] } : header;
  }
  const header = fromRow(rows, first);
  return header.rows.length === 1 && header.rows[0] === candidate && mayBeRecord(candidate, below)
    ? { ...header, rivals: [[]] }
    : header;
}

/** For a guess that no column of numbers or dates bears out. */
function bySigns(rows: SheetRow[], guess: Header): Header {
  const top = guess.rows.at(-1);
  const isBorneOut = !top || isLikeHeadings(top, rows.slice(rows.indexOf(top) + 1));
  const start = isBorneOut ? undefined : startBySigns(rows, top);
  if (!start) return guess;
  const header = headedBy(rows.slice(start.index, start.index + 1));
  const others = (guess.rivals ?? []).filter((rival) => rival[0] !== header.rows[0]);
  return start.isSure ? header : { ...header, rivals: [guess.rows, ...others] };
}

/** The shape of a block of metadata says nothing about the table below it. */
function guessHeader(rows: SheetRow[]): Header {
  const [guess, start] = [byShape(rows), startBelowMetadata(rows)];
  if (!start) return bySigns(rows, guess);
  const table = rows.slice(start.index);
  if (guess.rows[0] && table.includes(guess.rows[0]) && !(start.isSure && guess.rivals)) return guess;
  const header = byShape(table);
  if (start.isSure || header.rows.length === 0) return header;
  const top = rows.filter((row) => filledIn(row) > 1).slice(0, 1);
  return { ...header, rivals: [...(header.rivals ?? []).filter((rival) => rival.length > 0), top] };
}

/** `rows` are the first non-empty rows. `isKnown` says whether the model has a field for a heading. */
export function findHeader(rows: SheetRow[], isKnown?: (heading: string) => boolean): Header {
  const guess = guessHeader(rows);
  const scoreOf = (some: SheetRow[]): number =>
    headingsIn(some).filter((heading) => heading !== "" && isKnown?.(heading)).length;
  const candidates = [...rows.slice(0, 50).map((row) => [row]), guess.rows, ...(guess.rivals ?? [])];
  const scores = candidates.map(scoreOf);
  const best = candidates[scores.indexOf(Math.max(...scores))];
  if (!best || Math.max(...scores) === 0) return guess;
  const header = headedBy(best);
  // Rows of units or groups are no records, though the fields are named without them.
  const isPart = !guess.rivals && best.every((row) => guess.rows.includes(row));
  if (!isPart) return header;
  return scoreOf(guess.rows) === scoreOf(best) ? guess : { ...header, dataFrom: guess.dataFrom };
}

export function headerAt(rows: SheetRow[], [first, last]: HeaderRows): Header {
  return { rows: rows.filter(({ number }) => number >= first && number <= last), dataFrom: last + 1 };
}
