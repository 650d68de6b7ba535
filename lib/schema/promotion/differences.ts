import { isPlainObject, sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { exportModel, toBlueprint } from "../export";
import { allKeyed, entryAt, type Found, isKeyed, keyedListsOf } from "../keys/walk";
import { isMergedInParts } from "../undo/three-way-merge";

/** How a blueprint differs from the site. Paths use the blueprint's keys, except for what is removed. */
export type Difference = { path: string } & (
  | { kind: "added" | "removed" | "reordered" }
  | { kind: "renamed"; from: string }
  | { kind: "changed"; from: unknown; to: unknown }
);

function changes(
  before: Record<string, unknown>,
  after: Record<string, unknown>,
  path: string,
): Difference[] {
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((name): Difference[] => {
    const [from, to, at] = [before[name], after[name], `${path}.${name}`];
    if (sameJson(from, to)) return [];
    const isInParts = isMergedInParts(name) && isPlainObject(from) && isPlainObject(to);
    return isInParts ? changes(from, to, at) : [{ kind: "changed", path: at, from, to }];
  });
}

class Side {
  readonly items: Map<string, Found>;
  /** The ids in each list. */
  readonly lists = new Map<string, string[]>();
  private readonly blueprint: object;

  constructor(catalog: Catalog) {
    this.items = allKeyed(catalog.definitions);
    for (const { id, list } of this.items.values()) {
      this.lists.set(list, [...(this.lists.get(list) ?? []), id]);
    }
    const models = catalog.models.map((model) => exportModel(catalog, model));
    this.blueprint = { ...toBlueprint(catalog), models };
  }

  /** Those that the other side lacks, without what they hold. */
  onlyHere(other: Side): Found[] {
    const isThere = (id?: string): boolean => id === undefined || other.items.has(id);
    return [...this.items.values()].filter(({ id, parent }) => !isThere(id) && isThere(parent));
  }

  /** The order of the items of a list that both sides have. */
  order(list: string, other: Side): string[] {
    return this.lists.get(list)?.filter((id) => other.items.has(id)) ?? [];
  }

  /** As a blueprint writes them, but without the lists whose items are compared by themselves. */
  propertiesOf({ item, path }: Found): Record<string, unknown> {
    const { fields, ...properties } = entryAt(this.blueprint, path) ?? {};
    const lists = new Map(keyedListsOf(item));
    // What remains of a subtype's fields is what it changes about those that it inherits.
    const own = new Set(lists.get("fields")?.map(({ key }) => key));
    const isModel = path.length === 2 && Array.isArray(fields);
    const overrides = isModel ? fields.filter(isKeyed).filter(({ key }) => !own.has(key)) : [];
    return Object.fromEntries([
      ...Object.entries(properties).filter(([name]) => name !== "key" && !lists.has(name)),
      ...(isModel ? overrides.map(({ key, ...rest }) => [`fields.${key}`, rest]) : [["fields", fields]]),
    ]);
  }
}

export function differencesBetween(before: Catalog, after: Catalog): Difference[] {
  const [old, now] = [new Side(before), new Side(after)];
  const added = new Set(now.onlyHere(old));
  const differences = old
    .onlyHere(now)
    .map(({ path }): Difference => ({ kind: "removed", path: path.join(".") }));
  for (const found of now.items.values()) {
    const [was, path] = [old.items.get(found.id), found.path.join(".")];
    if (added.has(found)) differences.push({ kind: "added", path });
    if (!was) continue;
    const isFirst = now.lists.get(found.list)?.find((id) => old.items.has(id)) === found.id;
    if (isFirst && !sameJson(now.order(found.list, old), old.order(found.list, now))) {
      differences.push({ kind: "reordered", path: found.path.slice(0, -1).join(".") });
    }
    if (was.item.key !== found.item.key) differences.push({ kind: "renamed", path, from: was.item.key });
    differences.push(...changes(old.propertiesOf(was), now.propertiesOf(found), path));
  }
  return differences;
}
