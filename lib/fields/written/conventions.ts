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

/** What text must spell to be a value of the field, where there are two ways to spell that. */
export function writtenKind({ type }: Typed): Ambiguity["kind"] | undefined {
  if (isNumeric(type)) return "number";
  return hasDate(type) ? "date" : undefined;
}

/** The ways in which text can be read for a field. Where there is but one, it needs no name. */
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

/** The digits or the ISO date that a text spells for a field, by convention. Undefined if it spells nothing. */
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
  /** How many can be read in only that way. */
  readonly only: Partial<Record<Way, number>> = {};
  /** The first that can be read in two, with different results. */
  firstAmbiguous?: string;

  note(text: string, readings: Partial<Record<Way, string>>): void {
    const possible = (Object.entries(readings) as [Way, string | undefined][]).filter(
      ([, reading]) => reading !== undefined,
    );
    const [first, second] = possible;
    if (first && !second) this.only[first[0]] = (this.only[first[0]] ?? 0) + 1;
    else if (first?.[1] !== second?.[1]) this.firstAmbiguous ??= text;
  }

  get likeliest(): Way | undefined {
    return (Object.entries(this.only) as [Way, number][]).toSorted((a, b) => b[1] - a[1])[0]?.[0];
  }

  get isMixed(): boolean {
    return Object.keys(this.only).length > 1;
  }
}

/** One locale that writes numbers as one answer does, and dates as the other. */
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
