import { fieldTypes } from "../../../fields";
import { describeAmbiguity } from "../../../fields/written/conventions";
import type { DecimalMark } from "../../../fields/written/numbers";
import { formatDay } from "../../../i18n/dates";
import type { Locale } from "../../../i18n/locale";
import { word } from "../../../i18n/messages";
import { numberToText } from "../../../i18n/numbers";
import type { Field } from "../../../models/definitions";
import { type Choice, type Problem, type ProblemCode, quotable } from "../../../problems";
import { REF } from "../../round-trip/ref";
import { Conventions } from "../conventions";
import { hintsAt, namesDays } from "../heading-words";
import type { ColumnChoice, ImportOptions } from "../options";
import type { Table, TableColumn } from "../table";
import { type ColumnOrder, isNotAvailable, keepsText, readMoment, serialAsDate } from "../written-cells";
import { openProblems, type Question } from "./question";

/** Decides how a column's cells are read, and asks where they can be read in several ways. */

export interface Reading extends Pick<
  ColumnChoice,
  "firstYear" | "dateSystem" | "footnotes" | "unit" | "errors" | "retyped"
> {
  mark?: DecimalMark;
  order?: ColumnOrder;
  /** The problem of a cell that has lost digits, where that is not a problem of the whole column. */
  whenRounded?: Problem;
}

export interface PairedColumn extends TableColumn {
  /** Its letter. */
  name: string;
  /** The key of its field, or a system column such as `_id`. */
  key?: string;
  field?: Field;
  by?: Field | "_id";
}

type Option = [setting: keyof ColumnChoice, value: Choice["value"], label: string];

export class ColumnQuestions {
  readonly asked: Question[] = [];
  readonly reading: Reading = {};
  private readonly choice: ColumnChoice;
  /** Without the column's own settings, so that a question stays in the preview after it is answered. */
  private readonly general: Conventions;
  private readonly own: Conventions;

  constructor(
    private readonly column: PairedColumn,
    private readonly table: Table,
    private readonly options: ImportOptions,
    private readonly locale: Locale,
  ) {
    this.choice = options.columns?.[column.name] ?? {};
    this.general = new Conventions(table, options.locale);
    this.own = this.choice.locale ? new Conventions(table, this.choice.locale) : this.general;
    const read = typeof column.by === "object" ? column.by : column.field;
    const kind = read && fieldTypes[read.type].kind;
    if (kind === "integer" || kind === "decimal") this.aboutNumbers(kind === "integer");
    if (kind === "date" || kind === "datetime") this.aboutDates();
    if (kind === "duration") this.aboutDurations();
    this.aboutSerials(kind === "date" || kind === "datetime");
    this.aboutFootnotes(kind === "integer" || kind === "decimal");
    this.aboutErrors(keepsText(read));
    this.aboutLostDigits();
    this.reading.retyped = this.choice.retyped;
  }

  private get isExport(): boolean {
    return !this.options.isNew && this.table.columns.some(({ heading }) => heading === REF);
  }

  /** Its field's type follows from the answers. */
  private get isInferred(): boolean {
    return this.options.isNew === true && this.choice.type === undefined;
  }

  private ask(code: ProblemCode, example: string, isAnswered: boolean, options: Option[]): void {
    const { name: column, heading } = this.column;
    this.asked.push({
      ...{ code, column, isAnswered },
      params: { column, heading: quotable(heading) || column, example: quotable(example) },
      choices: options.map(([setting, value, label]) => ({
        parameter: `columns.${column}.${setting}`,
        value,
        label,
      })),
    });
  }

  private aboutNumbers(isWhole: boolean): void {
    const { profile } = this.column;
    this.reading.mark = this.own.decimalMark(profile, { isWhole });
    // A new field may be whole only because of the answer.
    const isWholeAnyway = isWhole && !this.isInferred;
    if (this.general.decimalMark(profile, { isWhole: isWholeAnyway })) return;
    const example = profile.marks.firstAmbiguous ?? "";
    const mark = example.includes(",") ? "comma" : "point";
    const options = describeAmbiguity("number", example).readings.map(({ locale, value = "" }): Option => {
      const meaning = (locale === "en-US") === (mark === "point") ? "fraction" : "thousands";
      // Written without grouping or trailing zeros, which would be ambiguous again.
      const plain = numberToText(value.replace(/(\.\d*?)0+$/, "$1").replace(/\.$/, ""), this.locale);
      return ["locale", locale, word(this.locale, "answers", meaning, { mark, value: plain })];
    });
    this.ask("ambiguous_number", example, this.reading.mark !== undefined, options);
  }

  private aboutDates(): void {
    const { choice, locale } = this;
    const { profile, heading } = this.column;
    const { dates } = profile;
    const order = (this.reading.order = choice.dateOrder ?? this.own.dateOrder(profile));
    if (!this.general.dateOrder(profile)) {
      const { firstAmbiguous, likeliest } = dates.orders;
      const example = (dates.mayBeYearFirst ? dates.shortExample : firstAmbiguous) ?? "";
      const orders: ColumnOrder[] = likeliest ? [likeliest] : ["dayFirst", "monthFirst"];
      if (dates.fitsYearFirst) orders.push("yearFirst");
      const options = orders.flatMap((way): Option[] => {
        const [day] = readMoment(example, way, choice.firstYear) ?? [];
        return day
          ? [["dateOrder", way, word(locale, "answers", way, { value: formatDay(day, locale) })]]
          : [];
      });
      this.ask("ambiguous_date", example, order !== undefined, options);
    }
    this.reading.firstYear = choice.firstYear;
    const example = dates.farAhead(order, { isPast: hintsAt(heading, "birth") });
    if (example === undefined) return;
    const options = [new Date().getUTCFullYear() - 99, 1970].map((first): Option => {
      const [day = ""] = readMoment(example, order, first) ?? readMoment(example, "monthFirst", first) ?? [];
      const years = { year: day.slice(0, 4), first: String(first), last: String(first + 99) };
      return ["firstYear", first, word(locale, "answers", "century", years)];
    });
    this.ask("unclear_century", example, choice.firstYear !== undefined, options);
  }

  private aboutSerials(isDate: boolean): void {
    const { choice, locale, isInferred } = this;
    const { profile, heading } = this.column;
    const isLikely = isInferred ? namesDays(heading) || !profile.isAll("number") : isDate;
    const example = isInferred ? profile.firstSerial : profile.numbers.serials.first;
    if (isDate) this.reading.dateSystem = choice.dateSystem;
    if (example === undefined || !isLikely) return;
    const options = (["1900", "1904"] as const).map((system): Option => {
      const value = formatDay(serialAsDate(example, system)?.text.slice(0, 10) ?? "", locale);
      return ["dateSystem", system, word(locale, "answers", "serial", { system, value })];
    });
    if (isInferred) options.push(["dateSystem", "none", word(locale, "answers", "noSerial")]);
    this.ask("date_serials", example, choice.dateSystem !== undefined, options);
  }

  private aboutFootnotes(isNumber: boolean): void {
    const { choice, locale, isInferred } = this;
    const { profile } = this.column;
    // Where every number has a mark, as in `4*`, the mark is part of the value.
    const isLikely = isInferred
      ? profile.kinds.has("number") && profile.isAll("number", "footnoted")
      : isNumber;
    const example = profile.numbers.firstFootnoted;
    if (isNumber) this.reading.footnotes = choice.footnotes;
    if (example === undefined || !isLikely) return;
    this.ask("footnote_marks", example, choice.footnotes !== undefined, [
      ["footnotes", "drop", word(locale, "answers", "dropFootnotes")],
      isInferred
        ? ["footnotes", "keep", word(locale, "answers", "keepFootnotes")]
        : ["skip", true, word(locale, "answers", "skipColumn")],
    ]);
  }

  private aboutDurations(): void {
    const { profile, heading } = this.column;
    // The API counts in seconds, and so do the JSON files that it exports.
    const isSeconds = this.table.sheet.format === "jsonl" || hintsAt(heading, "seconds");
    const example = profile.numbers.firstNonZero;
    this.reading.unit = this.choice.unit;
    if (example === undefined) return;
    this.aboutNumbers(false);
    if (isSeconds) return;
    const options = (["day", "hour", "minute", "second"] as const).map((unit): Option => [
      "unit",
      unit,
      word(this.locale, "answers", "unit", { unit }),
    ]);
    this.ask("unclear_unit", example, this.choice.unit !== undefined, options);
  }

  private aboutErrors(isText: boolean): void {
    const { errors } = this.column.profile;
    const isUpdate = Boolean(this.options.match?.length) || this.isExport;
    this.reading.errors = this.choice.errors;
    // In a new record, a lookup that found nothing erases nothing.
    const example = [...errors.typed, ...(isText ? [] : errors.written)].find(
      (text) => isUpdate || !isNotAvailable(text),
    );
    if (example === undefined) return;
    this.ask("error_cells", example, this.choice.errors !== undefined, [
      ["errors", "leave", word(this.locale, "answers", "leaveField")],
      ["errors", "empty", word(this.locale, "answers", "emptyField")],
    ]);
  }

  private aboutLostDigits(): void {
    const { rounded } = this.column.profile.numbers;
    if (rounded === undefined || this.table.sheet.format === "jsonl") return;
    this.ask("lost_digits", rounded, this.choice.rounded === true, [
      ["rounded", true, word(this.locale, "answers", "keepRounded")],
      ["skip", true, word(this.locale, "answers", "skipColumn")],
    ]);
    const question = this.asked.at(-1);
    if (!question || !this.isExport) return;
    // An export's cells that nobody has edited are not stored, so only the others need an answer.
    [this.reading.whenRounded] = openProblems([question], this.column.key);
    question.isAnswered = true;
  }
}
