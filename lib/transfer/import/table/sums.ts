import { readNumber } from "../../../fields/written/numbers";
import { placesOf } from "../../../i18n/numbers";
import { type Cell, textOf } from "../../sheets/sheet";

/** Running sums of a table's numbers, to find the rows that add up those above them. */

export interface Amount {
  /** One for each column and decimal mark, since the mark is not known yet. */
  slot: number;
  value: number;
  /** Its digits as written. */
  digits: string;
}

export function amountsIn(cells: Cell[], columns: number[]): Amount[] {
  const amounts: Amount[] = [];
  for (const column of columns) {
    const cell = cells[column];
    const isTyped = typeof cell === "object" && (cell?.kind === "number" || cell?.kind === "duration");
    const readings = isTyped ? { ".": cell.text, ",": cell.text } : readNumber(textOf(cell))?.readings;
    for (const [index, digits] of [readings?.["."], readings?.[","]].entries()) {
      if (Number(digits)) {
        amounts.push({ slot: column * 2 + index, value: Number(digits), digits: digits ?? "" });
      }
    }
  }
  return amounts;
}

const columnOf = ({ slot }: Amount): number => Math.floor(slot / 2);

class Tally {
  constructor(
    public rows = 0,
    readonly sums: number[] = [],
  ) {}

  add(amounts: Amount[]): void {
    this.rows += 1;
    for (const { slot, value } of amounts) this.sums[slot] = (this.sums[slot] ?? 0) + value;
  }

  copy(): Tally {
    return new Tally(this.rows, this.sums.slice());
  }
}

/** A place where a group of rows may begin. */
interface Start {
  row: number;
  all: Tally;
  net: Tally;
}

export interface Match {
  /** The number of the row after which its group begins. */
  after: number;
  rows: number;
  /** How many columns add up, and how many do not. */
  right: number;
  wrong: number;
  /** It adds up only if the possible subtotals in its group are not counted. */
  skipsSubtotals: boolean;
  /** Sums such as 3 + 5 = 8, or 10 + 20 = 30, are everywhere. */
  isCommonplace: boolean;
}

const MAX_STARTS = 100;

export class Sums {
  /** With the rows that may be subtotals, and without them. */
  private readonly all = new Tally();
  private readonly net = new Tally();
  private starts: Start[] = [{ row: 0, all: new Tally(), net: new Tally() }];
  private readonly largest: number[] = [];
  private previous: Amount[] = [];

  add(amounts: Amount[], mayBeSubtotal: boolean): void {
    this.all.add(amounts);
    if (mayBeSubtotal) return;
    this.net.add(amounts);
    this.previous = amounts;
    for (const { slot, value } of amounts) this.largest[slot] = Math.max(this.largest[slot] ?? 0, value);
  }

  /** A group may begin after this row. */
  startAfter(row: number): void {
    if (this.starts.length >= MAX_STARTS) this.starts.splice(MAX_STARTS / 2, 1);
    this.starts.push({ row, all: this.all.copy(), net: this.net.copy() });
  }

  /** The groups within a total's group are complete. */
  close({ after }: Match): void {
    this.starts = this.starts.filter(({ row }) => row <= after);
  }

  /** Whether a row is as large as a total would be, even one that is out of date. */
  isLargest(amounts: Amount[]): boolean {
    const start = this.starts.at(-1)?.net.sums ?? [];
    return amounts.some(({ slot, value }) => {
      const sum = (this.net.sums[slot] ?? 0) - (start[slot] ?? 0);
      return sum < 0 ? value < sum / 2 : value > Math.max(this.largest[slot] ?? 0, sum / 2);
    });
  }

  /** Whether the first row, which had these amounts, adds up all the others. */
  matchFirst(amounts: Amount[], isLikely: boolean): Match | undefined {
    const first = new Tally();
    first.add(amounts);
    return this.compare(amounts, this.all, first, 0, isLikely);
  }

  /** The group just above that a row adds up. `isLikely` allows for rounding, and looks at every group. */
  match(amounts: Amount[], isLikely: boolean): Match | undefined {
    if (amounts.length === 0) return undefined;
    const starts = isLikely
      ? this.starts
      : this.starts.filter((_, index, { length }) => index === 0 || index >= length - 2);
    let best: Match | undefined;
    for (const { row, all, net } of starts.toReversed()) {
      const hasSubtotals = this.all.rows - all.rows > this.net.rows - net.rows;
      const whole = this.compare(amounts, this.all, all, row, isLikely);
      const partial = hasSubtotals ? this.compare(amounts, this.net, net, row, isLikely) : undefined;
      for (const found of [partial && { ...partial, skipsSubtotals: true }, whole]) {
        if (found && found.right > (best?.right ?? 0)) best = found;
      }
    }
    return best;
  }

  private compare(
    amounts: Amount[],
    now: Tally,
    start: Tally,
    after: number,
    isRounded: boolean,
  ): Match | undefined {
    const rows = now.rows - start.rows;
    const right = amounts.filter(({ slot, value, digits }) => {
      const error = Math.abs(value - (now.sums[slot] ?? 0) + (start.sums[slot] ?? 0));
      if (!isRounded) return error < 1e-6 + Math.abs(value) * 1e-12;
      return error < 1e-6 + Math.min((10 ** -placesOf(digits) * rows) / 2, Math.abs(value) / 200);
    });
    if (rows === 0 || right.length === 0) return undefined;
    const isCommonplace = right.every(({ slot, value }) => {
      const before = this.previous.find((amount) => amount.slot === slot)?.value ?? 0;
      const isInStep = rows === 2 && [1.5, 2].some((ratio) => Math.abs(before * ratio - value) < 1e-6);
      return isInStep || (Number.isInteger(value) && Math.abs(value) < 20);
    });
    const count = (some: Amount[]): number => new Set(some.map(columnOf)).size;
    const wrong = count(amounts) - count(right);
    return { after, rows, right: count(right), wrong, skipsSubtotals: false, isCommonplace };
  }
}
