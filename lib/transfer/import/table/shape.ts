import { readDate, readTime } from "../../../fields/written/dates";
import { readNumber } from "../../../fields/written/numbers";
import { isPlaceholder } from "../../../fields/written/words";
import { type Cell, isBlank, type SheetRow, textOf } from "../../sheets/sheet";
import { isErrorText } from "../written-cells";

/** What rows and cells look like, apart from their meaning. */

export const filledIn = ({ cells }: SheetRow): number => cells.filter((cell) => !isBlank(cell)).length;

export const extentOf = ({ cells }: SheetRow): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1;

export const startOf = ({ cells }: SheetRow): number => cells.findIndex((cell) => !isBlank(cell));

export const firstText = (row: SheetRow): string => textOf(row.cells[startOf(row)]).trim();

/** Equal for rows that have the same texts in the same columns. */
export function contentsOf(row: SheetRow): string {
  return row.cells
    .slice(0, extentOf(row))
    .map((cell) => textOf(cell).trim())
    .join("\t");
}

export function isMissing(cell: Cell | undefined): boolean {
  return isPlaceholder(textOf(cell)) || isErrorText(textOf(cell));
}

/** Undefined for words. Years are a class of their own, since they often head columns of amounts. */
export function classOf(cell: Cell | undefined): string | undefined {
  const text = textOf(cell);
  if (/^(19|20)\d\d$/.test(text)) return "year";
  if (cell && typeof cell !== "string") return cell.kind === "datetime" ? "date" : cell.kind;
  if (readNumber(text)) return "number";
  if (readDate(text)) return "date";
  if (/^([\w.+-]+@[\w-]+\.[\w.-]+|https?:\/\/\S+)$/.test(text)) return "address";
  return /^\d\d?:\d\d/.test(text) && readTime(text) ? "time" : undefined;
}

export const isWords = (cell: Cell | undefined): boolean => !isMissing(cell) && !classOf(cell);

/** The larger one, if several are equally common. */
export function commonest(numbers: number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].toSorted(([a, ofA], [b, ofB]) => ofB - ofA || b - a)[0]?.[0] ?? 0;
}

export function isRuleLine({ cells }: SheetRow): boolean {
  return cells.every((cell) => isBlank(cell) || /^[-=_`]{3,}$/.test(textOf(cell)));
}

export const countWords = (text: string): number => text.trim().split(/\s+/).length;

/** What a column holds in a typical record. */
export interface ColumnShape {
  /** `ids` are numbers that count up in the first column, and so name a row. */
  holds: "numbers" | "ids" | "dates" | "other";
  isAlwaysFilled: boolean;
  mostWords: number;
}

/** `rows` are the first of a table. Its fuller rows are taken to be its records. */
export function shapeOf(rows: SheetRow[]): ColumnShape[] {
  const usual = commonest(rows.map(filledIn).filter((count) => count > 1));
  const typical = rows.filter((row) => filledIn(row) >= usual);
  return Array.from({ length: Math.max(0, ...rows.map(extentOf)) }, (_, index) => {
    const filled = typical.map(({ cells }) => cells[index]).filter((cell) => !isBlank(cell));
    const classes = filled.filter((cell) => !isMissing(cell)).map(classOf);
    const isMostly = (...wanted: string[]): boolean => {
      const count = classes.filter((found = "") => wanted.includes(found)).length;
      return count > 0 && classes.length - count <= Math.max(1, classes.length / 4);
    };
    const numbers = index === 0 ? filled.map((cell) => Number(textOf(cell))).filter(Number.isInteger) : [];
    const countsUp =
      numbers.length > 1 && numbers.slice(1).every((number, before) => number > (numbers[before] ?? 0));
    return {
      holds: isMostly("number", "year", "duration")
        ? countsUp
          ? "ids"
          : "numbers"
        : isMostly("date")
          ? "dates"
          : "other",
      isAlwaysFilled: filled.length > 0 && filled.length >= typical.length * 0.9,
      mostWords: Math.max(0, ...filled.map((cell) => countWords(textOf(cell)))),
    };
  });
}
