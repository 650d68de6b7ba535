import { isPlainObject } from "../../json";
import type { Definitions } from "../../models/definitions";

/** Finds everything that has a key, whatever its kind: models, fields, options, roles, an action's inputs and so on. */

export interface Keyed {
  key: string;
}

export interface Found {
  /** The same in every version. An option has no id of its own, so it gets one from its field's and its slot. */
  id: string;
  item: Keyed;
  /** Names the list that it is in, and is also the same in every version. */
  list: string;
  /** The id of what holds that list. Absent for the site. */
  parent?: string;
  /** The steps to it in a blueprint, such as `models`, `order`, `fields`, `total`. */
  path: string[];
}

export function isKeyed(value: unknown): value is Keyed & Record<string, unknown> {
  return isPlainObject(value) && typeof value.key === "string";
}

/** The keyed lists in a stored definition, by their names in a blueprint. Empty ones are left out. */
export function keyedListsOf(owner: object): [name: string, items: Keyed[]][] {
  const { settings } = owner as { settings?: { options?: Keyed[] } };
  if (settings) return settings.options?.length ? [["options", settings.options]] : [];
  const isStored = (value: unknown): boolean => isKeyed(value) && "id" in value;
  return Object.entries(owner).filter(([, value]) => Array.isArray(value) && isStored(value[0]));
}

function keyedIn(owner: object, above: string[], parent?: string): Found[] {
  return keyedListsOf(owner).flatMap(([name, items]) =>
    items.flatMap((item) => {
      const id = "id" in item ? String(item.id) : `${parent}:${Reflect.get(item, "slot")}`;
      const path = [...above, name, item.key];
      return [
        { id, item, list: parent ? `${parent}.${name}` : name, parent, path },
        ...keyedIn(item, path, id),
      ];
    }),
  );
}

/** By id. Each comes before what it holds. */
export function allKeyed(definitions: Definitions): Map<string, Found> {
  return new Map(keyedIn(definitions, []).map((found) => [found.id, found]));
}

/** The entry of an exported blueprint that a path leads to. */
export function entryAt(blueprint: object, path: string[]): Record<string, unknown> | undefined {
  let entry: Record<string, unknown> | undefined = { ...blueprint };
  for (let index = 0; entry && index < path.length; index += 2) {
    const list: unknown = entry[path[index] ?? ""];
    entry = Array.isArray(list) ? list.find((one) => one.key === path[index + 1]) : undefined;
  }
  return entry;
}
