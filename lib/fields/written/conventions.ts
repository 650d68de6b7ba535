import { plainTyping } from "../../i18n/digits";
import { cachedByArguments } from "../../i18n/intl";
import type { Ambiguity } from "../../problems";
import type { Typed } from "..";
import { hasDate, isNumeric } from "../traits";
import { type DateOrder, readDate } from "./dates";
import { type DecimalMark, fitsCurrency, readNumber } from "./numbers";

/** Which decimal mark, and which order of day and month, a column or a field of text is written with. */

export function decimalMarkOf(tag: string): DecimalMark {
  return new Intl.NumberFormat(tag, { numberingSystem: "latn" }).format(0.5).includes(",") ? "," : ".";
}

export function dateOrderOf(tag: string): DateOrder {
  const parts = new Intl.DateTimeFormat(tag).formatToParts(0).map(({ type }) => type);
  return parts.indexOf("day") < parts.indexOf("month") ? "dayFirst" : "monthFirst";
}

export type Convention = DecimalMark | DateOrder;

/** Whether text for this field is read as a number or as a date, the two kinds that depend on a convention. */
export function writtenKind({ type }: Typed): Ambiguity["kind"] | undefined {
  if (isNumeric(type)) return "number";
  return hasDate(type) ? "date" : undefined;
}

/** The conventions by which text for a field can be read, or `[undefined]` if none applies. */
export function conventionsFor(field: Typed): (Convention | undefined)[] {
  const kind = writtenKind(field);
  return kind === "number" ? [".", ","] : kind ? ["dayFirst", "monthFirst"] : [undefined];
}

const conventionsIn = cachedByArguments((tag: string) => ({
  number: decimalMarkOf(tag),
  date: dateOrderOf(tag),
}));

export function conventionOf(field: Typed, tag: string): Convention {
  return conventionsIn(tag)[writtenKind(field) ?? "number"];
}

/** The digits or the ISO date that a text means under each convention. Undefined if it is no number or date. */
export function readingsOf(field: Typed, text: string): Partial<Record<Convention, string>> | undefined {
  const kind = writtenKind(field);
  if (kind === "number") {
    const { readings, currency: written } = readNumber(text) ?? {};
    const { currency } = field.settings as { currency?: string };
    return written && currency && !fitsCurrency(written, currency) ? {} : readings;
  }
  const { readings, time = "" } = (kind && readDate(plainTyping(text))) ?? {};
  const withTime = (day?: string): string | undefined => day && day + time;
  return readings && { dayFirst: withTime(readings.dayFirst), monthFirst: withTime(readings.monthFirst) };
}

/** What the texts of one column or field say about how they are written. */
export class Evidence<Way extends string> {
  /** For each convention, how many texts are valid only under it. */
  readonly only: Partial<Record<Way, number>> = {};
  /** The first text that is valid under two conventions, with different results. */
  firstAmbiguous?: string;

  note(text: string, readings: Partial<Record<Way, string>>): void {
    const [first, second] = (Object.keys(readings) as Way[]).filter((way) => readings[way] !== undefined);
    if (first && !second) this.only[first] = (this.only[first] ?? 0) + 1;
    else if (first && second && readings[first] !== readings[second]) this.firstAmbiguous ??= text;
  }

  get likeliest(): Way | undefined {
    return (Object.entries(this.only) as [Way, number][]).toSorted((a, b) => b[1] - a[1])[0]?.[0];
  }

  get isMixed(): boolean {
    return Object.keys(this.only).length > 1;
  }
}

/** A locale that writes numbers like the locale `number`, and dates like the locale `date`. */
export function localeForAnswers({
  number = "en-US",
  date = "en-GB",
}: Partial<Record<Ambiguity["kind"], string>>): string | undefined {
  return ["en-US", "en-GB", "de-DE", "sv-SE"].find(
    (tag) => decimalMarkOf(tag) === decimalMarkOf(number) && dateOrderOf(tag) === dateOrderOf(date),
  );
}

export function describeAmbiguity(kind: Ambiguity["kind"], example: string): Ambiguity {
  const [digits, days] = [readNumber(example)?.readings, readDate(plainTyping(example))?.readings];
  const readings = {
    number: [
      { locale: "en-US", value: digits?.["."] },
      { locale: "de-DE", value: digits?.[","] },
    ],
    date: [
      { locale: "en-GB", value: days?.dayFirst },
      { locale: "en-US", value: days?.monthFirst },
    ],
  };
  return { kind, example, readings: readings[kind] };
}
