import type { SheetRow } from "../../sheets/sheet";
import { type ColumnShape, countWords, filledIn, firstText, isRuleLine, startOf } from "./shape";

/** Tells the footnotes below a table from its last records. */

const NOTE = new RegExp(
  [
    "^©",
    "^(sources?|notes?|footnotes?|źródło|uwagi?|quellen?|hinweise?|anmerkung(en)?|stand|fuentes?|fonte|bron|källa|notas?|remarques?) ?:",
    "^(generated|printed|exported|downloaded|last updated|prepared)( (on|by|at|from) |:)",
    "^(confidential|end of (report|statement|file)|page \\d+( of \\d+)?|\\(?\\d+ (rows?|records?)\\)?)\\.?$",
  ].join("|"),
  "i",
);

const MARKED = /^([*†‡¹²³]+ ?|(#|[([]?\d[)\]]|[([][a-z][)\]]) ).*\p{L}/u;

export function hasNoteMark(row: SheetRow): boolean {
  const text = firstText(row);
  return NOTE.test(text) || MARKED.test(text) || isRuleLine(row);
}

export interface Placing {
  /** An empty row, a total or a note comes before it. */
  isSetApart: boolean;
  /** Its line lacks the separators that the headings have. */
  isShort: boolean;
  /** It starts with words, where records have a number or a date. */
  isMisfit: boolean;
  isSparse: boolean;
}

/** Whether a row after the last ordinary record is a note. Each sign alone also occurs in real records. */
export function isFootnote(
  row: SheetRow,
  shape: ColumnShape[],
  { isSetApart, isShort, isMisfit, isSparse }: Placing,
): boolean | "unclear" {
  if (isRuleLine(row)) return true;
  const text = firstText(row);
  if (filledIn(row) > 1) {
    if (hasNoteMark(row) && isSparse) {
      return isSetApart || isShort || isMisfit || NOTE.test(text) || "unclear";
    }
    return isSparse && (isMisfit || (isSetApart && filledIn(row) * 2 <= shape.length)) && "unclear";
  }
  const words = countWords(text);
  const isWordy = words > (shape[startOf(row)]?.mostWords ?? 0) + 1 && /\s\p{Ll}+\W*$|\d$/u.test(text);
  const isSentence = /\p{L}: /u.test(text) || (isWordy && (words > 6 || text.endsWith(".")));
  if (NOTE.test(text) || isMisfit) return true;
  if (isSetApart) return MARKED.test(text) || isWordy || isSentence || "unclear";
  if (MARKED.test(text)) return isWordy || isShort || "unclear";
  return (isSentence || (isWordy && isShort)) && "unclear";
}
