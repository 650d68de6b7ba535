import { Evidence } from "../../fields/written/conventions";
import { readDate, readTime } from "../../fields/written/dates";
import { type DecimalMark, readNumber, type WrittenNumber } from "../../fields/written/numbers";
import { isPlaceholder, readYesOrNo } from "../../fields/written/words";
import { placesOf } from "../../i18n/numbers";
import { type Cell, isBlank, type TypedCell } from "../sheets/sheet";
import { DateProfile } from "./date-profile";
import {
  hasLostDigits,
  isErrorText,
  mayBeSerial,
  NOT_CALCULATED,
  readMoment,
  withoutFootnote,
} from "./written-cells";

/** `footnoted` is a number with a footnote's mark, or a mark in place of a number. */
export type CellKind = Exclude<TypedCell["kind"], "error"> | "text" | "footnoted";

export const MAX_DISTINCT = 200;
const MAX_ERRORS = 10;

/** All that is kept of a column after one pass over it. Its size does not grow with the file. */
export class Profile {
  filled = 0;
  readonly kinds = new Map<CellKind, number>();
  readonly marks = new Evidence<DecimalMark>();
  readonly dates = new DateProfile();
  /** The first few different errors: those that a workbook marks, and those that are only text. */
  readonly errors = { typed: new Set<string>(), written: new Set<string>() };
  /** The first few different texts. Undefined once there are many. */
  distinct: Set<string> | undefined = new Set();
  longest = 0;
  hasLineBreak = false;
  isAllEmail = true;
  isAllUrl = true;
  readonly numbers = {
    isLikeCode: false,
    /** `%`, a currency, or the empty text. */
    units: new Set<string>(),
    /** By decimal mark: how many places they have. */
    places: { ".": new Set<number>(), ",": new Set<number>() },
    firstNonZero: undefined as string | undefined,
    /** The first whose last digits a spreadsheet has dropped. */
    rounded: undefined as string | undefined,
    /** The shortest and the longest of those that are bare digits. */
    bare: { count: 0, shortest: Infinity, longest: 0 },
    /** Those that may be dates which have lost their format. */
    serials: { count: 0, first: undefined as string | undefined, hasTimes: false },
    /** How many are days such as `20260115`. */
    compactDays: 0,
    firstFootnoted: undefined as string | undefined,
    withComma: 0,
    /** The separator in a number such as `1,230`. The trailing zero suggests that it is not a decimal mark. */
    beforeZero: undefined as DecimalMark | undefined,
  };

  add(cell: Cell | undefined): void {
    if (!cell || isBlank(cell)) return;
    this.filled += 1;
    const text = typeof cell === "string" ? cell : cell.text;
    this.longest = Math.max(this.longest, text.length);
    if (this.distinct && (text.length > 100 || this.distinct.add(text).size > MAX_DISTINCT)) {
      this.distinct = undefined;
    }
    const kind = typeof cell === "string" ? this.addText(cell) : this.addTyped(cell);
    if (kind === "number" && hasLostDigits(cell)) this.numbers.rounded ??= text;
    if (kind === "number" && mayBeSerial(text)) this.addSerial(text);
    if (kind === "number" && /^(19|20)\d{6}$/.test(text) && readMoment(text)) this.numbers.compactDays += 1;
    if (kind) this.kinds.set(kind, (this.kinds.get(kind) ?? 0) + 1);
  }

  /** Whether all that it holds is of these kinds, apart from placeholders. */
  isAll(...kinds: CellKind[]): boolean {
    return this.kinds.size > 0 && [...this.kinds.keys()].every((kind) => kinds.includes(kind));
  }

  /** Its first number, if each of its numbers may be a date and all else is one. */
  get firstSerial(): string | undefined {
    const { count, first } = this.numbers.serials;
    return count === this.kinds.get("number") && this.isAll("number", "date", "datetime") ? first : undefined;
  }

  private addSerial(text: string): void {
    const { serials } = this.numbers;
    serials.count += 1;
    // Only the days since 1927, which have five digits, raise the doubt.
    if (/^\d{5}/.test(text)) serials.first ??= text;
    serials.hasTimes ||= /[.,]0*[1-9]/.test(text);
  }

  private addFootnoted(text: string): boolean {
    const bare = withoutFootnote(text);
    if (bare === text) return false;
    const number = readNumber(bare);
    if (!number && !isPlaceholder(bare)) return false;
    if (number) this.addNumber(bare, number);
    this.numbers.firstFootnoted ??= text;
    return true;
  }

  private addTyped({ kind, text, shown = text, isPercent = false }: TypedCell): CellKind | undefined {
    if (kind === "number") {
      const digits = Number(shown) === Number(text) ? shown : text;
      this.addNumber(digits, {
        readings: { ".": digits, ",": digits },
        isLikeCode: /^0\d/.test(shown),
        isPercent,
      });
    }
    if (kind !== "error") return kind;
    if (text !== NOT_CALCULATED && this.errors.typed.size < MAX_ERRORS) this.errors.typed.add(text);
    return undefined;
  }

  private addText(text: string): CellKind | undefined {
    this.hasLineBreak ||= /[\r\n]/.test(text);
    this.isAllEmail &&= /^[\w.+-]+@[\w-]+(\.[\w-]+)+$/.test(text);
    this.isAllUrl &&= /^https?:\/\/\S+$/.test(text) && URL.canParse(text);
    const isError = isErrorText(text);
    if (isError && this.errors.written.size < MAX_ERRORS) this.errors.written.add(text);
    if (isError || isPlaceholder(text)) return undefined;
    const number = readNumber(text);
    if (number) {
      this.addNumber(text, number);
      return "number";
    }
    if (this.addFootnoted(text)) return "footnoted";
    const date = readDate(text);
    const fitsYearFirst = this.dates.add(text, date);
    if (date ? !date.mayBeVersion : fitsYearFirst) {
      return (date ? date.time : text.includes(":")) ? "datetime" : "date";
    }
    return readYesOrNo(text) !== undefined ? "boolean" : readTime(text) ? "time" : "text";
  }

  private addNumber(
    text: string,
    { readings, mark, isLikeCode, isPercent, currency = "" }: WrittenNumber,
  ): void {
    const { numbers } = this;
    this.marks.note(text, readings);
    if (!numbers.firstNonZero && /[1-9]/.test(text)) numbers.firstNonZero = text;
    numbers.isLikeCode ||= isLikeCode;
    if (numbers.units.size < 3) numbers.units.add(isPercent ? "%" : currency);
    for (const way of [".", ","] as const) {
      numbers.places[way].add(placesOf(readings[way] ?? ""));
    }
    if (mark === ",") numbers.withComma += 1;
    if (mark && /[.,]\d\d0$/.test(text)) numbers.beforeZero = mark;
    if (!/^-?\d+$/.test(text)) return;
    const [{ bare }, { length }] = [numbers, text.replace("-", "")];
    numbers.bare = {
      count: bare.count + 1,
      shortest: Math.min(bare.shortest, length),
      longest: Math.max(bare.longest, length),
    };
  }
}
