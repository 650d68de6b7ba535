import { columnIndex } from "../sheet";

/** Tells the formula of a total from those that records have, such as a row's sum or a running balance. */

const ADDS_UP = /\b(SUM|SUMIFS?|SUBTOTAL|AGGREGATE|AVERAGE)\(/i;
const SUM_OF_CELLS = /^\+?[A-Z]+\d+(\+[A-Z]+\d+)+$/i;
const REFERENCE = /\b([A-Z]{1,3})(\d+)(?::([A-Z]{1,3})(\d+))?\b(?!\()/gi;
/** A column of an Excel table, as its totals row names it: `SUBTOTAL(109,Sales[Amount])`. */
const TABLE_COLUMN = /^(SUBTOTAL\(\d+,|SUM\()[^[\](),]*\[[^[\]@#]+\]\)$/i;
/** Excel's own limit. */
const MAX_CHARACTERS = 8_192;

/** Whether a formula adds up cells above its own, in its own column. `row` counts from 1, and `column` from 0. */
export function addsUpAbove(formula: string, row: number, column: number): boolean {
  if (formula.length > MAX_CHARACTERS) return false;
  const bare = formula.replace(/"[^"]*"|[$\s]/g, "");
  if (TABLE_COLUMN.test(bare)) return true;
  if (bare.includes("!") || !(ADDS_UP.test(bare) || SUM_OF_CELLS.test(bare))) return false;
  const ranges = [...bare.matchAll(REFERENCE)].map(([, left = "", top, right = left, bottom = top]) => ({
    isAbove: Math.max(Number(top), Number(bottom)) < row,
    isInColumn: columnIndex(left) <= column && column <= columnIndex(right),
  }));
  return ranges.every(({ isAbove }) => isAbove) && ranges.some(({ isInColumn }) => isInColumn);
}
