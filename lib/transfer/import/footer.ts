import { readDate } from "../../fields/written/dates";
import { readNumber } from "../../fields/written/numbers";
import { isBlank, type SheetRow, textOf } from "../sheets/sheet";
import { filledIn } from "./header";
import type { Profile } from "./profile";

/** Separates the totals and footnotes below a table from its last records. An unclear row counts as a record. */

const TOTAL =
  /^(grand )?(totals?|sum|suma|razem|ogółem|łącznie|summe|gesamt|insgesamt|totale|totaal|итого):?$/i;
const NOTE = /^(©|(sources?|notes?|źródło|uwagi?|quelle|hinweis|stand|fuente|nota|remarque) ?:)/i;

const MARKED = /^([*#†¹²³]|\(?\d\) )/;

const firstText = ({ cells }: SheetRow): string => textOf(cells.find((cell) => !isBlank(cell))).trim();

export function isRuleLine({ cells }: SheetRow): boolean {
  return cells.every((cell) => isBlank(cell) || /^[-=_`]{3,}$/.test(textOf(cell)));
}

/** Such a row is held back until it is known whether the table goes on after it. */
export function mayEndTable(row: SheetRow): boolean {
  const text = firstText(row);
  return filledIn(row) === 1 || TOTAL.test(text) || NOTE.test(text) || MARKED.test(text) || isRuleLine(row);
}

/** A company may be called Total, so the sums must be right too. */
function isTotals(row: SheetRow, profiles: Profile[]): boolean {
  const isSum = (text: string, { numbers, filled }: Profile): boolean =>
    ([".", ","] as const).some((mark) => {
      const stated = Number(readNumber(text)?.readings[mark]);
      return filled > 1 && stated !== 0 && Math.abs(stated - numbers.sum[mark]) <= 0.011;
    });
  return (
    TOTAL.test(firstText(row)) && profiles.some((profile, index) => isSum(textOf(row.cells[index]), profile))
  );
}

interface Table {
  profiles: Profile[];
  /** The number of the row before those that were held back. */
  lastRow: number;
  /** How many cells a line has, where the format writes the empty ones too. */
  lineWidth?: number;
}

/** How many of the rows that were held back at the end are still records. */
export function recordsAmong(tail: SheetRow[], { profiles, lastRow, lineWidth = 0 }: Table): number {
  const isWide = profiles.filter(({ filled }) => filled > 0).length > 1;
  const end = tail.findIndex((row, index) => {
    if (isTotals(row, profiles)) return true;
    if (!isWide || TOTAL.test(firstText(row))) return false;
    const text = firstText(row);
    const signs = [
      row.number > (tail[index - 1]?.number ?? lastRow) + 1,
      row.cells.length < lineWidth,
      /\p{L}{2}/u.test(text) &&
        !readDate(text) &&
        profiles[row.cells.findIndex((cell) => !isBlank(cell))]?.isAll("number", "date", "datetime"),
      MARKED.test(text) || /\p{L}.*(: |\s.*\s)|\p{L}\.$/u.test(text),
      NOTE.test(text),
      isRuleLine(row) && index < tail.length - 1,
      isRuleLine(row),
    ];
    // Each sign alone also occurs in real records: a gap, a short line, words among values, a sentence.
    return signs.filter(Boolean).length >= (filledIn(row) === 1 || isRuleLine(row) ? 2 : 3);
  });
  return end < 0 ? tail.length : end;
}
