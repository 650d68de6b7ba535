import { isBlank, type SheetRow, textOf } from "../../sheets/sheet";
import { hasNoteMark, isFootnote, type Placing } from "./notes";
import {
  type ColumnShape,
  contentsOf,
  filledIn,
  firstText,
  isRuleLine,
  isWords,
  shapeOf,
  startOf,
} from "./shape";
import { type Amount, amountsIn, type Match, Sums } from "./sums";
import { namesSummary, totalWordIn } from "./total-words";

/** Finds the rows below the headings that are no records, or may not be. One sign makes a row unclear, and two settle it. */

export interface OddRow {
  number: number;
  reason: "title" | "heading" | "total" | "note" | "chosen";
  isUnclear: boolean;
  text: string;
}

interface Signs extends Placing {
  row: SheetRow;
  amounts: Amount[];
  /** Its cells that are not in a column of numbers. A total has at most one, as a rule. */
  labels: string[];
  word?: "whole" | "part";
  match?: Match;
  isLargest: boolean;
  /** Its label is like `Average`, and it lacks cells or follows a total. */
  isSummary: boolean;
  /** Its label repeats the heading of the group that it adds up, as `Total for Food` does. */
  namesGroup: boolean;
  /** It lacks more than a record with one empty field would. */
  isBare: boolean;
}

type Verdict = boolean | "unclear";

/** A row that adds up those above it, with too little else to show that it is a total. */
interface Suspect {
  odd: OddRow;
  label: string;
  match: Match;
}

const MAX_HELD = 200;
const SHOWN_CHARACTERS = 200;

export function oddRow(row: SheetRow, reason: OddRow["reason"], isUnclear = false): OddRow {
  const texts = row.cells.filter((cell) => !isBlank(cell)).map((cell) => textOf(cell).trim());
  const text = texts.join(" | ").slice(0, SHOWN_CHARACTERS).toWellFormed();
  return { number: row.number, reason, isUnclear, text };
}

function isTotal(signs: Signs, isLast: boolean): Verdict {
  const { row, amounts, labels, word, match, isSparse, isMisfit, isBare, isLargest } = signs;
  if (row.cells.some((cell) => typeof cell === "object" && cell?.isTotal)) return true;
  const isUnlabelled = labels.length === 0 && isSparse;
  if (match && word) {
    if (!isSparse && !isMisfit && labels.length > 1) return "unclear";
    return match.rows > 1 || isSparse || isMisfit || isLast || signs.namesGroup || "unclear";
  }
  if (match && match.rows === 1) {
    return (isMisfit && isSparse) || ((isUnlabelled || isBare) && isLast && "unclear");
  }
  if (match && (isMisfit || (isUnlabelled && (isLast || !match.isCommonplace)))) return true;
  if (match) return isLast && isBare && !match.isCommonplace;
  if (word && isMisfit) return true;
  if (signs.isSummary && amounts.length > 0) return "unclear";
  if (!word || amounts.length === 0) {
    return isUnlabelled && isLast && isLargest && signs.isSetApart && "unclear";
  }
  if (word === "whole" && isSparse) return "unclear";
  return isLargest && (isSparse || (isLast && labels.length === 1)) && "unclear";
}

export class RowSorter {
  private readonly odd = new Map<number, OddRow>();
  private readonly sums = new Sums();
  private readonly shape: ColumnShape[];
  private readonly numberColumns: number[];
  private readonly above: { starts: Set<string>; contents: Set<string> };
  /** The unusual rows since the last ordinary one. They are judged once it is known whether the table goes on. */
  private held: Signs[] = [];
  private suspects: Suspect[] = [];
  private first?: Signs;
  /** The last row of one cell, which may be the heading of a group. */
  private lone?: SheetRow;
  private lastRow = 0;
  private lastRecord = 0;
  private hasTotals = false;

  constructor(
    /** The titles and the headings, which a printed report repeats on each page. */
    above: SheetRow[],
    sample: SheetRow[],
    /** How many cells a line has, where the format writes the empty ones too. */
    private readonly lineWidth = 0,
  ) {
    this.above = { starts: new Set(above.map(firstText)), contents: new Set(above.map(contentsOf)) };
    const plain = sample.filter((row) => !this.isRepeat(row) && !totalWordIn(firstText(row)));
    this.shape = shapeOf(plain.length > 0 ? plain : sample);
    this.numberColumns = this.shape.flatMap(({ holds }, index) => (holds === "numbers" ? index : []));
  }

  /** `isRecord` says that the row has a record's id. */
  add(row: SheetRow, { isRecord }: { isRecord: boolean }): void {
    const hasGap = this.lastRow > 0 && row.number > this.lastRow + 1;
    if (hasGap) this.sums.startAfter(this.lastRow);
    this.lastRow = row.number;
    if (isRecord) {
      this.sums.add(amountsIn(row.cells, this.numberColumns), false);
      return this.goOn(row);
    }
    if (this.isRepeat(row)) {
      const hasValues = this.shape.some(({ holds }) => holds !== "other");
      this.mark(row, "heading", hasValues || "unclear");
      return this.sums.startAfter(row.number);
    }
    const signs = this.signsOf(row, hasGap);
    this.first ??= signs;
    const isLone = this.isWide && filledIn(row) === 1;
    const isAddedUp = this.addUp(signs);
    if (isLone && !isAddedUp && signs.amounts.length === 0) {
      this.lone = row;
      this.sums.startAfter(row.number);
    }
    const isUnusual =
      isAddedUp ||
      isLone ||
      signs.isMisfit ||
      (signs.isSparse && (hasGap || this.held.length > 0 || hasNoteMark(row)));
    if (isUnusual || (hasGap && this.isOtherHeadings(row))) this.held.push(signs);
    else this.goOn(row);
    if (this.held.length > MAX_HELD) for (const held of this.held.splice(0, 1)) this.judgeWithin(held);
  }

  /** The odd rows, once all have been added. */
  finish(): OddRow[] {
    let [isBelowTable, isAfterNote, isAfterGap] = [false, false, false];
    for (const signs of this.held) {
      const { row } = signs;
      const total = isTotal(signs, true);
      isAfterGap ||= signs.isSetApart;
      const isSetApart: boolean = isAfterGap || isBelowTable;
      const note: Verdict = this.isWide && !total && isFootnote(row, this.shape, { ...signs, isSetApart });
      if (total) this.mark(row, "total", total);
      else if (note) this.mark(row, "note", (isAfterNote && filledIn(row) === 1) || note);
      else if (signs.isSparse && (isBelowTable || (isAfterGap && this.odd.has(row.number - 1)))) {
        this.mark(row, "note", "unclear");
      } else if (!this.isSuspect(row)) this.lastRecord = row.number;
      isAfterNote ||= note === true;
      isBelowTable ||= total === true || note === true;
    }
    this.judgeSuspects();
    this.judgeFirst();
    return [...this.odd.values()];
  }

  /** An ordinary record shows that the rows before it are not the table's end. */
  private goOn({ number }: SheetRow): void {
    this.lastRecord = number;
    for (const held of this.held.splice(0)) this.judgeWithin(held);
  }

  private get isWide(): boolean {
    return this.lineWidth > 1 || this.shape.filter(({ mostWords }) => mostWords > 0).length > 1;
  }

  private isRepeat(row: SheetRow): boolean {
    return this.above.starts.has(firstText(row)) && this.above.contents.has(contentsOf(row));
  }

  private isSuspect({ number }: SheetRow): boolean {
    return this.suspects.slice(-MAX_HELD).some(({ odd }) => odd.number === number);
  }

  /** It has words over every column of numbers or dates, as the headings of a second table would. */
  private isOtherHeadings({ cells }: SheetRow): boolean {
    const values = this.shape.flatMap(({ holds }, index) => (holds === "other" ? [] : [cells[index]]));
    return values.length > 0 && values.every(isWords);
  }

  private mark(row: SheetRow, reason: OddRow["reason"], verdict: true | "unclear"): void {
    this.odd.set(row.number, oddRow(row, reason, verdict === "unclear"));
  }

  private signsOf(row: SheetRow, isSetApart: boolean): Signs {
    const { shape, sums, lone } = this;
    const { cells } = row;
    const start = startOf(row);
    const isMisfit =
      (shape[start]?.holds ?? "other") !== "other" &&
      /\p{L}{2}/u.test(firstText(row)) &&
      isWords(cells[start]);
    const labels = cells
      .filter(
        (cell, index) =>
          !isBlank(cell) && (shape[index]?.holds !== "numbers" || (isMisfit && index === start)),
      )
      .map(textOf);
    const lacking = shape.filter(({ isAlwaysFilled }, index) => isAlwaysFilled && isBlank(cells[index]));
    const isSparse = lacking.length > 0;
    const amounts = amountsIn(cells, this.numberColumns);
    const word = labels.slice(0, 3).map(totalWordIn).find(Boolean);
    // A date alone names a record, and never a total.
    const hasOneLabel = labels.length === 1 && isWords(labels[0]);
    const isLikely = word !== undefined || isMisfit;
    const match =
      isLikely || hasOneLabel || (isSparse && labels.length < 2) ? sums.match(amounts, isLikely) : undefined;
    return {
      ...{ row, amounts, labels, word, match, isMisfit, isSparse, isSetApart },
      isLargest: (word !== undefined || isSparse) && sums.isLargest(amounts),
      isBare: lacking.length > 1 || (isSparse && lacking[0] === shape[0]),
      namesGroup:
        lone !== undefined && lone.number === match?.after && labels.join().includes(firstText(lone)),
      isSummary: hasOneLabel && (isSparse || this.hasTotals) && namesSummary(labels[0] ?? ""),
      isShort: cells.length < this.lineWidth,
    };
  }

  /** Counts a row towards the sums, unless it is a total. Returns whether it may be one. */
  private addUp(signs: Signs): boolean {
    const { row, amounts, labels, word, match } = signs;
    const label = labels.join();
    const verdict = isTotal(signs, false);
    const isSuspect =
      match !== undefined &&
      (match.wrong === 0 || match.right > match.wrong + 1 || signs.isSparse) &&
      (match.rows > 1 || this.suspects.at(-1)?.label === label);
    const mayBeTotal = verdict !== false || isSuspect || isTotal(signs, true) !== false;
    if (verdict !== true) this.sums.add(amounts, mayBeTotal);
    if (!mayBeTotal) return false;
    if (match) this.sums.close(match);
    this.sums.startAfter(row.number);
    if (verdict === true) this.confirm(signs);
    else if (match && (isSuspect || word)) {
      this.suspects.push({ odd: oddRow(row, "total", true), label, match });
    }
    return true;
  }

  /** A total settles the rows in its group: it has counted them as records, or left them out as subtotals. */
  private confirm({ namesGroup, match }: Signs): void {
    this.hasTotals = true;
    if (!match) return;
    const within = this.suspects.splice(
      this.suspects.findLastIndex(({ odd }) => odd.number <= match.after) + 1,
    );
    for (const { odd } of match.skipsSubtotals ? within : []) {
      this.odd.set(odd.number, { ...odd, isUnclear: false });
    }
    if (this.lone?.number === match.after) {
      this.mark(this.lone, "heading", namesGroup || "unclear");
    }
  }

  /** Judges a row that has records below it. */
  private judgeWithin(signs: Signs): void {
    const { row, isMisfit, isSparse, isSetApart, word, isLargest, labels } = signs;
    if (this.odd.has(row.number)) return;
    const total = isTotal(signs, false);
    const isAmongDates = this.shape[startOf(row)]?.holds === "dates";
    if (total) this.mark(row, "total", total);
    else if (this.isWide && isRuleLine(row)) this.mark(row, "note", true);
    else if (isMisfit && filledIn(row) === 1 && this.isWide) {
      this.mark(row, "heading", isAmongDates || "unclear");
    } else if (isMisfit && isSparse && isAmongDates) this.mark(row, "note", "unclear");
    else if (isSetApart && this.isOtherHeadings(row)) this.mark(row, "heading", "unclear");
    else if (word === "whole" && isLargest && labels.length === 1 && this.hasTotals) {
      this.mark(row, "total", "unclear");
    }
  }

  /** One sum may be chance. Several that divide the table between them are not. */
  private judgeSuspects(): void {
    const { suspects } = this;
    const last = suspects.at(-1);
    const endsTable = last !== undefined && last.odd.number > this.lastRecord;
    const isNotable = ({ match }: Suspect): boolean => !match.isCommonplace;
    const labels = new Map<string, number>();
    for (const { label } of suspects) labels.set(label, (labels.get(label) ?? 0) + 1);
    const within = suspects.filter(({ odd }) => endsTable && odd.number > last.match.after);
    const isLastCertain = last !== undefined && this.odd.get(last.odd.number)?.isUnclear === false;
    const isGrandTotal =
      endsTable && last.match.skipsSubtotals && (isLastCertain || (within.length > 2 && isNotable(last)));
    const certain = new Set(isGrandTotal ? within : []);
    const isChain = endsTable && suspects.length > 1 && suspects.some(isNotable);
    for (const suspect of suspects) {
      const { odd, label, match } = suspect;
      if (this.odd.get(odd.number)?.isUnclear === false) continue;
      const isWideSum = match.right > 1 && match.rows > 2 && isNotable(suspect);
      const isLast = endsTable && suspect === last;
      // The label of a subtotal comes again, with a sum each time.
      const isRepeated = isChain && (labels.get(label) ?? 0) > 1 && !this.odd.has(odd.number);
      if (
        certain.has(suspect) ||
        isRepeated ||
        (isLast && isWideSum && match.wrong === 0 && !this.odd.has(odd.number))
      ) {
        this.odd.set(odd.number, { ...odd, isUnclear: false });
      } else if (isChain || isWideSum || (isLast && isNotable(suspect))) this.odd.set(odd.number, odd);
    }
  }

  /** Tables of statistics often have their total first. */
  private judgeFirst(): void {
    const { first } = this;
    if (!first || first.labels.length === 0 || this.odd.get(first.row.number)?.isUnclear === false) return;
    const match = this.sums.matchFirst(first.amounts, first.word !== undefined);
    if (!match || match.rows < 2) return;
    const isOneLabel = first.labels.length === 1 && isWords(first.labels[0]);
    if (first.word) this.mark(first.row, "total", isOneLabel || first.isSparse || "unclear");
    else if (isOneLabel && match.wrong === 0 && !match.isCommonplace && (match.rows > 2 || match.right > 1)) {
      this.mark(first.row, "total", "unclear");
    }
  }
}
