import { z } from "zod";
import type { HeaderRows } from "./header";

/** Row numbers as parameters have them: `4`, `1-3` or `4,9-12`. */

export const LAST_HEADER_ROW = 200;

function rangeOf(text: string): [first: number, last: number] {
  const [first = 0, last = first] = text.split("-").map(Number);
  return [first, last];
}

const isAscending = (text: string): boolean =>
  text
    .split(",")
    .map(rangeOf)
    .every(([first, last]) => first <= last);

export const rowListSchema = z.coerce
  .string()
  .regex(/^(\d{1,9}(-\d{1,9})?(,\d{1,9}(-\d{1,9})?)*)?$/)
  .refine(isAscending);

export const headerSchema = z.coerce
  .string()
  .regex(/^(\d+|[1-9]\d*-\d+)$/)
  .refine((text) => isAscending(text) && rangeOf(text)[1] <= LAST_HEADER_ROW);

/** A job that was queued by an earlier release has a number. */
export const headerRowsIn = (header: string | number): HeaderRows => rangeOf(String(header));

export function writeRange(numbers: number[]): string {
  const [first = 0, last = first] = [numbers[0], numbers.at(-1)];
  return first === last ? String(first) : `${first}-${last}`;
}

export function listedIn(list: string | undefined): (row: number) => boolean {
  const ranges = list ? list.split(",").map(rangeOf) : [];
  return (row) => ranges.some(([first, last]) => row >= first && row <= last);
}
