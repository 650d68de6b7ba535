import { type Expression, modelsOf } from "../../formula/expression";
import { numberFrom } from "../../json";
import type { Reference } from "../../problems";
import type { Context } from "../../query/context";
import { ALL, type GroupRow, type Key, OTHER, readGroups } from "../../query/groups";
import { recordLinksById } from "../../query/sample";
import { withUserValues } from "../../query/user-values";
import { type Figures, figuresIn } from "./figures";
import { groupFilter, otherFilter } from "./filters";
import { remembering } from "./remembered";
import type { CheckedRequest, Dimension } from "./request";

/** One value of a dimension. */
export interface Member {
  place: number;
  key: Key;
  /** As it stands in a record, or the first day of a period. */
  value: unknown;
  filter: string;
}

export interface Side {
  /** Periods in order of time, and other values largest first. */
  members: Member[];
  /** Present if there are more values. They share the place `OTHER`. */
  other?: { filter: string | null };
}

export interface Table {
  /** One for each dimension. */
  sides: Side[];
  /** Undefined where there are no records. */
  at(down: number | undefined, across: number | undefined): Figures | undefined;
}

async function valueReader(
  context: Context,
  { type }: Expression,
  keys: string[],
): Promise<(key: string) => unknown> {
  if (type.kind === "boolean") return (key) => key === "true";
  if (type.kind === "integer") return numberFrom;
  const targets = modelsOf(type);
  if (targets.length === 0) return String;
  const links = new Map<string, Reference>();
  for (const target of targets) {
    for (const [id, link] of await recordLinksById(context, target, keys)) links.set(id, link);
  }
  return (id) => links.get(id) ?? { id, model: targets[0]?.key, title: null };
}

async function sideOf(context: Context, dimension: Dimension, keysByPlace: Map<number, Key>): Promise<Side> {
  const placed = [...keysByPlace].filter(([place]) => place > OTHER).sort(([a], [b]) => a - b);
  const keys = placed.map(([, key]) => key);
  const valueFor = await valueReader(
    context,
    dimension.value,
    keys.filter((key) => key !== null),
  );
  const members = placed.map(([place, key]) => ({
    place,
    key,
    value: key === null ? null : valueFor(key),
    filter: groupFilter(dimension, key),
  }));
  const { reserved = [], since, limit } = dimension;
  const named = [...new Set([...keys, ...reserved, ...(since && keys.length < limit ? [since] : [])])];
  return {
    members: dimension.period ? members.reverse() : members,
    other: keysByPlace.has(OTHER) ? { filter: otherFilter(dimension, named) } : undefined,
  };
}

/** Reads a request's figures, and the values that they stand under. */
export async function tabulate(context: Context, request: CheckedRequest): Promise<Table> {
  const memory = remembering(await withUserValues(context, request.model, request.filter));
  const rows = await readGroups(memory.context, request, memory.read);
  const byPlaces = new Map<string, GroupRow[]>();
  for (const row of rows) byPlaces.set(row.places.join(), [...(byPlaces.get(row.places.join()) ?? []), row]);
  const sides: Side[] = [];
  for (const [index, dimension] of request.axes.entries()) {
    const keys = new Map(rows.map(({ places, keys }) => [places[index] ?? ALL, keys[index] ?? null]));
    sides.push(await sideOf(context, dimension, keys));
  }
  return {
    sides,
    at(down, across) {
      const found = byPlaces.get(`${down},${across}`);
      return found && figuresIn(found, request.totals);
    },
  };
}
