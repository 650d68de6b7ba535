import { Evidence } from "../../fields/written/conventions";
import type { DateOrder, WrittenDate } from "../../fields/written/dates";
import { type ColumnOrder, readMoment, shortDateIn } from "./written-cells";

/** What the cells of a column show about the order of their dates' parts, and about their century. */
export class DateProfile {
  readonly orders = new Evidence<DateOrder>();
  /** A cell for each year of two digits, at the end of a date and at its start. */
  private readonly lastParts = new Map<number, string>();
  private readonly firstParts = new Map<number, string>();
  private count = 0;
  private dashed = 0;
  private yearFirst = 0;
  private hasOnlyYearFirst = false;
  /** A cell that is another day if its year comes first. */
  shortExample?: string;

  /** `date` is how it reads with its year last. Returns whether it can be read with its year first. */
  add(text: string, date: WrittenDate | undefined): boolean {
    const short = shortDateIn(text);
    const [asYearFirst] = (short && readMoment(text, "yearFirst")) ?? [];
    if (!date && !asYearFirst) return false;
    this.count += 1;
    if (date) this.orders.note(text, date.readings);
    if (date?.hasShortYear) {
      const year = Number((date.readings.dayFirst ?? date.readings.monthFirst)?.slice(2, 4));
      if (!this.lastParts.has(year)) this.lastParts.set(year, text);
    }
    if (short?.[3] === "-") this.dashed += 1;
    if (!short || !asYearFirst) return false;
    this.yearFirst += 1;
    this.hasOnlyYearFirst ||= !date;
    if (asYearFirst !== date?.readings.dayFirst) this.shortExample ??= text;
    if (!this.firstParts.has(Number(short[0]))) this.firstParts.set(Number(short[0]), text);
    return true;
  }

  /** All are like `20-11-45`, as sort codes and part numbers are too. */
  get isDashed(): boolean {
    return this.count > 0 && this.dashed === this.count;
  }

  /** No one order reads all its dates. */
  get isMixed(): boolean {
    return !this.fitsYearFirst && (this.orders.isMixed || this.hasOnlyYearFirst);
  }

  get fitsYearFirst(): boolean {
    return this.count > 0 && this.yearFirst === this.count;
  }

  get mustBeYearFirst(): boolean {
    return this.fitsYearFirst && this.hasOnlyYearFirst;
  }

  /** Of the two ends, the year is the one that varies less. With dashes, the year is often first. */
  get mayBeYearFirst(): boolean {
    const [first, last] = [this.firstParts.size, this.lastParts.size];
    if (!this.fitsYearFirst || !this.shortExample) return false;
    return first < last || (this.isDashed && (last > 1 || first === 1));
  }

  /** A cell whose year of two digits would lie further ahead than is likely. */
  farAhead(order: ColumnOrder | undefined, { isPast = false } = {}): string | undefined {
    const years = [...(order === "yearFirst" ? this.firstParts : this.lastParts)];
    const reachesBack = years.some(([year]) => year >= 70);
    const latest = new Date().getUTCFullYear() + (isPast || reachesBack ? 0 : 10);
    return years.find(([year]) => year < 70 && 2000 + year > latest)?.[1];
  }
}
