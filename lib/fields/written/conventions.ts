import type { Doubt } from "../../problems";
import { type DateOrder, readDate } from "./dates";
import { type DecimalMark, readNumber } from "./numbers";

/** Which decimal mark, and which order of day and month, a column or a field of text is written with. */

export function decimalMarkOf(tag: string): DecimalMark {
  return new Intl.NumberFormat(tag, { numberingSystem: "latn" }).format(0.5).includes(",") ? "," : ".";
}

export function dateOrderOf(tag: string): DateOrder {
  const parts = new Intl.DateTimeFormat(tag).formatToParts(0).map(({ type }) => type);
  return parts.indexOf("day") < parts.indexOf("month") ? "dayFirst" : "monthFirst";
}

/** What the texts of one column or field say about how they are written. */
export class Evidence<Way extends string> {
  /** How many can be read in only that way. */
  readonly only: Partial<Record<Way, number>> = {};
  /** The first that can be read in two, with different results. */
  doubtful?: string;

  note(text: string, readings: Partial<Record<Way, string>>): void {
    const possible = (Object.entries(readings) as [Way, string | undefined][]).filter(
      ([, reading]) => reading !== undefined,
    );
    const [first, second] = possible;
    if (first && !second) this.only[first[0]] = (this.only[first[0]] ?? 0) + 1;
    else if (first?.[1] !== second?.[1]) this.doubtful ??= text;
  }

  get likeliest(): Way | undefined {
    return (Object.entries(this.only) as [Way, number][]).toSorted((a, b) => b[1] - a[1])[0]?.[0];
  }

  get isMixed(): boolean {
    return Object.keys(this.only).length > 1;
  }
}

export function doubtAbout(kind: Doubt["kind"], example: string): Doubt {
  const [digits, days] = [readNumber(example)?.readings, readDate(example)?.readings];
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
