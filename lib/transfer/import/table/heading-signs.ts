import { foldedWords } from "../../../i18n/fold";
import { type Cell, isBlank, type SheetRow, textOf } from "../../sheets/sheet";
import type { TableStart } from "./metadata";
import { classOf, filledIn, firstText, isMissing } from "./shape";
import { FIELD_WORDS, METADATA_WORDS } from "./usual-words";

/**
 * A table of words has no numbers or dates to set its headings apart from the lines above it. This weighs the other
 * signs: each counts 1 if it is weak, and 2 if it is reason enough to ask.
 */

const DOUBTFUL = 2;
const SURE = 4;
const MAX_ROWS = 30;
const SAMPLE_ROWS = 10;

interface Place {
  row: SheetRow;
  before: SheetRow;
  /** The rows above it that have several cells. */
  above: SheetRow[];
  below: SheetRow[];
}

const textsOf = ({ cells }: SheetRow): string[] => cells.filter((cell) => !isBlank(cell)).map(textOf);

function isFieldName(text: string): boolean {
  const words = foldedWords(text.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " "));
  return words.length <= 3 && FIELD_WORDS.has(words.at(-1) ?? "");
}

function namesFields(row: SheetRow): boolean {
  const texts = textsOf(row);
  return texts.filter(isFieldName).length > texts.length / 2;
}

/** Whether `row` is a record with a code such as `EH4 1HH`, under headings that are all usual ones. */
export function isRecordUnder(top: SheetRow, row: SheetRow): boolean {
  const texts = textsOf(row);
  const hasCode = texts.some(
    (text) => /^(?=.*\d.*\d)[A-Z\d][A-Z\d -]{4,}$/.test(text) && !/(19|20)\d\d$/.test(text),
  );
  return hasCode && textsOf(top).every(isFieldName) && !texts.some(isFieldName);
}

function isMetadata(row: SheetRow): boolean {
  const words = foldedWords(firstText(row));
  return words.length <= 3 && words.some((word) => METADATA_WORDS.has(word));
}

const isInCapitals = (row: SheetRow): boolean => textsOf(row).every((text) => /^[\p{Lu} _]{4,}$/u.test(text));

/** `AA-0` for `KX-101`. Undefined for words. */
function codePattern(cell: Cell | undefined): string | undefined {
  const text = textOf(cell);
  return /^[A-Z\d][A-Z\d./_-]+$/.test(text) ? text.replace(/[A-Z]/g, "A").replace(/\d+/g, "0") : undefined;
}

function looks({ row, above, below }: Place): number {
  if (row.isEmphasized && ![...above, ...below].some(({ isEmphasized }) => isEmphasized)) return 2;
  return isInCapitals(row) && ![...above, ...below].some(isInCapitals) ? Math.min(above.length, 2) : 0;
}

function ownWords({ row, below }: Place): number {
  if (below.filter(namesFields).length > below.length / 4) return 0;
  return namesFields(row) ? 2 : Number(textsOf(row).slice(1).some(isFieldName));
}

function wordsAbove({ row, above, below }: Place): number {
  const goesOn = (isMetadata(row) && !namesFields(row)) || below.slice(0, 2).some(isMetadata);
  const count = above.filter(isMetadata).length;
  return goesOn || count <= above.length / 2 ? 0 : Math.min(count, 2);
}

function codesBelow({ row, above, below }: Place): number {
  const startsCodes = row.cells.some((_, column) => {
    const [first, ...rest] = below.map(({ cells }) => codePattern(cells[column]));
    const isWord = ({ cells }: SheetRow): boolean => !isMissing(cells[column]) && !codePattern(cells[column]);
    return first && rest.length > 1 && rest.every((one) => one === first) && [...above, row].every(isWord);
  });
  return startsCodes ? Math.min(above.length, 2) : 0;
}

/** By an empty row or a title. A clean table may have either, so it is never enough. */
function setOff({ row, before, above }: Place): number {
  return Number(above.length > 1 && (row.number > before.number + 1 || new Set(textsOf(before)).size === 1));
}

/** `top` is the row that its shape makes the headings. Undefined if nothing speaks for a later one. */
export function startBySigns(rows: SheetRow[], top: SheetRow): TableStart | undefined {
  if (namesFields(top)) return undefined;
  const first = rows.indexOf(top);
  let [start, most]: [TableStart | undefined, number] = [undefined, DOUBTFUL - 1];
  for (const [index, row] of rows.slice(0, MAX_ROWS).entries()) {
    const [before, below] = [rows[index - 1], rows.slice(index + 1, index + 1 + SAMPLE_ROWS)];
    const isCandidate =
      index > first && filledIn(row) >= Math.max(filledIn(top), 2) && !row.cells.some(classOf);
    if (!before || !isCandidate || below.length === 0) continue;
    const place = { row, before, below, above: rows.slice(first, index).filter((one) => filledIn(one) > 1) };
    const signs = [looks, ownWords, wordsAbove, codesBelow, setOff].map((sign) => sign(place));
    // Where the top row alone is bold, a later one needs more than one sign.
    const weight = signs.reduce((sum, one) => sum + one) - (top.isEmphasized && !row.isEmphasized ? 1 : 0);
    const isMarked = !top.isEmphasized && (row.isEmphasized === true || namesFields(row));
    if (weight > most) [start, most] = [{ index, isSure: weight >= SURE && isMarked }, weight];
  }
  return start;
}
