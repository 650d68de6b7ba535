import { stringifyJson } from "../../json";
import { limits } from "../../limits";
import type { RecordData, Values } from "../../records/record";

/** Records for an agent, whose context is small. Lengths are in characters. */

const LONGEST_IN_LIST = 300;

// The JSON of a link is longer than this, so a list of links that was cut is never taken for a whole one.
const SHORTEST_LINK = 25;

interface Shape {
  excerpt: number;
  mostLinks: number;
}

const shapeFor = (longest: number): Shape => ({
  excerpt: longest + 1,
  mostLinks: Math.ceil(longest / SHORTEST_LINK),
});

/** These fetch just enough of each value to tell that it is too long. */
export const listShape = (excerpt = 0): Shape => shapeFor(Math.max(excerpt, LONGEST_IN_LIST));
export const RECORD_SHAPE = shapeFor(limits.mcpAnswer);

interface Shortened {
  values: Values;
  /** The starts of long values. They stand apart, so that none is saved back in place of the whole. */
  excerpts?: Record<string, string>;
}

function shorten(values: Values, longest: number): Shortened {
  const [whole, excerpts] = [new Map<string, unknown>(), new Map<string, string>()];
  let room: number = limits.mcpAnswer;
  for (const [key, value] of Object.entries(values)) {
    const text = typeof value === "string" ? value : stringifyJson(value ?? null);
    if (text.length <= Math.max(Math.min(longest, room), LONGEST_IN_LIST)) {
      whole.set(key, value);
      room -= text.length;
    } else excerpts.set(key, `${text.slice(0, LONGEST_IN_LIST).toWellFormed()}…`);
  }
  return {
    values: Object.fromEntries(whole),
    ...(excerpts.size > 0 && { excerpts: Object.fromEntries(excerpts) }),
  };
}

export function briefRecord(record: RecordData): RecordData & Shortened {
  return { ...record, ...shorten(record.values, limits.mcpAnswer) };
}

export function briefRow(row: RecordData, excerpt = 0): object {
  const { id, model, title, version, draft, currencies, values } = row;
  return { id, model, title, version, draft, currencies, ...shorten(values, excerpt) };
}

/** How many of these go into one answer. It is at least one. */
export function fittingCount(rows: object[]): number {
  let length = 0;
  const firstTooMany = rows.findIndex((row) => (length += stringifyJson(row).length) > limits.mcpAnswer);
  return firstTooMany < 0 ? rows.length : Math.max(firstTooMany, 1);
}
