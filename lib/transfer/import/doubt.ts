import type { Problem } from "../../problems";
import { readDate } from "../written/dates";
import { readNumber } from "../written/numbers";

/** A cell that can be read in two ways, as a question to put to the user. */
export interface Doubt {
  kind: "number" | "date";
  example: string;
  /** Plain digits or an ISO day, each with a `locale` that makes its column be read so. */
  readings: { locale: string; value?: string }[];
}

export function doubtBehind({ code, params }: Problem): Doubt | undefined {
  const example = String(params?.example);
  if (code === "ambiguous_number") {
    const digits = readNumber(example)?.readings;
    const readings = [
      { locale: "en-US", value: digits?.["."] },
      { locale: "de-DE", value: digits?.[","] },
    ];
    return { kind: "number", example, readings };
  }
  if (code !== "ambiguous_date") return undefined;
  const days = readDate(example)?.readings;
  const readings = [
    { locale: "en-GB", value: days?.dayFirst },
    { locale: "en-US", value: days?.monthFirst },
  ];
  return { kind: "date", example, readings };
}
