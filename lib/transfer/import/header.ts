import { readDate } from "../../fields/written/dates";
import { readNumber } from "../../fields/written/numbers";
import { isPlaceholder } from "../../fields/written/words";
import { type Cell, isBlank, type SheetRow, textOf } from "../sheets/sheet";

/** Finds the headings among the first rows of a sheet, below whatever titles it has. */

export interface Header {
  /** The rows that hold the headings. There may be none, or several. */
  rows: SheetRow[];
  /** The number of the first row that can hold a record. */
  dataFrom: number;
}

export const filledIn = ({ cells }: SheetRow): number => cells.filter((cell) => !isBlank(cell)).length;

const extentOf = ({ cells }: SheetRow): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1;

/** Undefined for words. Years are a class of their own, since they often head columns of amounts. */
function classOf(cell: Cell | undefined): string | undefined {
  const text = textOf(cell);
  if (/^(19|20)\d\d$/.test(text)) return "year";
  if (cell && typeof cell !== "string") return cell.kind === "datetime" ? "date" : cell.kind;
  return readNumber(text) ? "number" : readDate(text) ? "date" : undefined;
}

function commonest(numbers: number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].toSorted(([a, ofA], [b, ofB]) => ofB - ofA || b - a)[0]?.[0] ?? 0;
}

/** Whether a row has numbers or dates that all resemble the cells below them. */
function isLikeData(row: SheetRow, below: SheetRow[]): boolean {
  const classes = row.cells.flatMap((cell, index) => {
    const found = classOf(cell);
    return found
      ? {
          found,
          under: below
            .slice(0, 10)
            .map(({ cells }) => cells[index])
            .filter((other) => !isBlank(other)),
        }
      : [];
  });
  return (
    classes.length > 0 &&
    classes.every(({ found, under }) => under.length === 0 || under.some((cell) => classOf(cell) === found))
  );
}

/** The columns in which a row has words, with only numbers or dates below. */
function wordsOverValues(row: SheetRow, below: SheetRow[]): number {
  return row.cells.filter((cell, index) => {
    const under = below
      .slice(0, 10)
      .map(({ cells }) => cells[index])
      .filter((other) => !isPlaceholder(textOf(other)));
    return !isPlaceholder(textOf(cell)) && !classOf(cell) && under.length > 0 && under.every(classOf);
  }).length;
}

const headedBy = (rows: SheetRow[], otherwise = 1): Header => ({
  rows,
  dataFrom: (rows.at(-1)?.number ?? otherwise - 1) + 1,
});

/** Units or the parts of a group may stand in a second row. */
function withSecondRow(header: SheetRow, [next, ...below]: SheetRow[]): Header {
  if (!next || next.number !== header.number + 1 || below.length < 2 || next.cells.some(classOf)) {
    return headedBy([header]);
  }
  const over = wordsOverValues(next, below);
  const hasGroups = extentOf(next) > filledIn(header);
  const words = next.cells.filter((cell) => !isPlaceholder(textOf(cell))).length;
  const isUnits = over === words && over < filledIn(header) && isBlank(next.cells[0]);
  return headedBy((hasGroups && over > 0) || isUnits ? [header, next] : [header]);
}

/** A table that has no full row of headings may still have some, just above its first record. */
function aboveData(rows: SheetRow[], first: number): Header {
  let from = first;
  const isHeading = (row: SheetRow | undefined): boolean =>
    row !== undefined && extentOf(row) > 1 && row.number + 1 === rows[from]?.number;
  while (first - from < 3 && isHeading(rows[from - 1])) from -= 1;
  return headedBy(rows.slice(from, first), rows[first]?.number);
}

function byShape(rows: SheetRow[]): Header {
  const wide = rows.filter((row) => filledIn(row) > 1);
  if (wide.length === 0) {
    // In a single column, only an empty row sets a title apart.
    const start = rows
      .slice(0, 4)
      .findLastIndex(
        (row, index) =>
          index > 0 &&
          index < rows.length - 1 &&
          row.number > (rows[index - 1]?.number ?? 0) + 1 &&
          rows.slice(0, index).every(({ cells }) => /\s/.test(textOf(cells[0]))),
      );
    return headedBy(rows.slice(Math.max(start, 0)).slice(0, 1));
  }
  const [extent, filled] = [commonest(wide.map(extentOf)), commonest(wide.map(filledIn))];
  const isFull = (row: SheetRow): boolean =>
    extentOf(row) >= extent && filledIn(row) > filled / 2 && !/^# /.test(textOf(row.cells[0]));
  const below = (index: number): SheetRow[] => rows.slice(index + 1);
  const heads = (row: SheetRow, index: number): boolean =>
    isFull(row) && !row.cells.some(classOf) && wordsOverValues(row, below(index)) > 0;
  const afterGap = rows
    .slice(0, 12)
    .findIndex(
      (row, index) => index > 0 && row.number > (rows[index - 1]?.number ?? 0) + 1 && heads(row, index),
    );
  const first = Math.max(rows.findIndex(isFull), 0);
  const [candidate, above] = [rows[first], rows[first - 1]];
  if (!candidate) return headedBy([]);
  // Metadata such as `Author, Ann` above an empty row can have as many cells as a narrow table's headings.
  const isPreamble =
    afterGap > first &&
    filledIn(rows[afterGap] ?? candidate) >= filledIn(candidate) &&
    !isLikeData(rows[afterGap - 1] ?? candidate, below(afterGap));
  if (isPreamble && !heads(candidate, first)) {
    return withSecondRow(rows[afterGap] ?? candidate, below(afterGap));
  }
  if (isLikeData(candidate, below(first))) return aboveData(rows, first);
  const lacksLastHeading =
    above?.number === candidate.number - 1 &&
    filledIn(above) >= Math.max(2, extent - 1) &&
    !/^# /.test(textOf(above.cells[0]));
  if (above && lacksLastHeading && !heads(candidate, first)) return headedBy([above]);
  return withSecondRow(candidate, below(first));
}

/** `rows` are the first non-empty rows. `isKnown` says whether the model has a field for a heading. */
export function findHeader(rows: SheetRow[], isKnown?: (heading: string) => boolean): Header {
  const scores = rows
    .slice(0, 50)
    .map(({ cells }) => cells.filter((cell) => !isBlank(cell) && isKnown?.(textOf(cell))).length);
  const best = Math.max(0, ...scores);
  return best > 0 ? headedBy(rows.slice(scores.indexOf(best)).slice(0, 1)) : byShape(rows);
}

export function headingsIn({ rows }: Header): string[] {
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
  return Array.from({ length: width }, (_, index) => {
    const [first = "", ...rest] = rows.map(({ cells }) => textOf(cells[index]));
    return [first, ...rest.filter((text) => !isPlaceholder(text))].join(" ").replace(/\s+/g, " ").trim();
  });
}
