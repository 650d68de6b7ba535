import { isPlainObject } from "../../json";
import { quotable } from "../../problems";
import type { Draft } from "../draft";
import { expects, type Property, readProperties } from "./properties";

interface Keyed {
  key: string;
}

export interface Merger<Item extends Keyed> {
  key: Property<string>;
  /** Reports a problem and returns undefined if the entry lacks what a new item needs. */
  create(key: string, properties: Record<string, unknown>, path: string): Item | undefined;
  update(item: Item, properties: Record<string, unknown>, path: string): void;
  /** It can be neither renamed nor removed. */
  isFixed?(item: Item): boolean;
}

interface Entry {
  key: string;
  renamedFrom?: string;
  remove: boolean;
  properties: Record<string, unknown>;
  path: string;
}

function readEntries(
  draft: Draft,
  inputs: unknown[],
  keyProperty: Property<string>,
  listPath: string,
): Entry[] {
  const seen = new Set<string>();
  return inputs.flatMap((input, index) => {
    if (!isPlainObject(input)) {
      draft.report(`${listPath}.${index}`, "expected_object", { name: `${listPath}.${index}` });
      return [];
    }
    const { key, renamedFrom, remove, ...properties } = input;
    const path = `${listPath}.${keyProperty.schema.safeParse(key).data ?? index}`;
    const given = readProperties(
      { renamedFrom, remove },
      { renamedFrom: keyProperty, remove: expects.flag },
      path,
      draft.problems,
    );
    if (typeof key !== "string" || !keyProperty.schema.safeParse(key).success) {
      draft.report(`${path}.key`, keyProperty.code, {
        ...keyProperty.params,
        name: typeof key === "string" ? quotable(key) : "key",
      });
      return [];
    }
    // One blueprint may remove an item and add another under its key.
    const mention = `${given.remove === true} ${key}`;
    if (seen.has(mention)) {
      draft.report(`${path}.key`, "repeated_key", { name: key });
      return [];
    }
    seen.add(mention);
    return {
      key,
      renamedFrom: given.renamedFrom ?? undefined,
      remove: given.remove === true,
      properties,
      path,
    };
  });
}

/** Pairs entries with the items that they mean. A rename that has already been applied means the new key. */
function match<Item extends Keyed>(
  draft: Draft,
  entries: Entry[],
  items: Map<string, Item>,
): Map<Entry, Item> {
  const matches = new Map<Entry, Item>();
  const unclaimed = new Map(items);
  const claim = (entry: Entry, key: string | undefined): void => {
    const item = key === undefined || matches.has(entry) ? undefined : unclaimed.get(key);
    if (item) matches.set(entry, item);
    if (item) unclaimed.delete(item.key);
  };
  for (const entry of entries) if (entry.remove) claim(entry, entry.key);
  for (const entry of entries.filter(
    ({ remove, key, renamedFrom = key }) => !remove && renamedFrom !== key,
  )) {
    const { key, renamedFrom = key } = entry;
    const isFree = !unclaimed.has(key) || entries.some((other) => other.renamedFrom === key);
    if (isFree) claim(entry, renamedFrom);
    else if (unclaimed.has(renamedFrom) && !entries.some((other) => other.key === renamedFrom)) {
      draft.report(`${entry.path}.key`, "key_taken", { name: key });
    }
  }
  for (const entry of entries) claim(entry, entry.key);
  return matches;
}

/**
 * Merges a blueprint's list into the items that exist. Those it does not mention stay where they are, and new
 * ones go last. A list that mentions them all also sets their order.
 */
export function mergeByKey<Item extends Keyed>(
  draft: Draft,
  items: Item[],
  inputs: unknown[],
  path: string,
  merger: Merger<Item>,
): Item[] {
  const entries = readEntries(draft, inputs, merger.key, path);
  const matches = match(draft, entries, new Map(items.map((item) => [item.key, item])));
  const removed = new Set<Item>();
  const mentioned = new Set<Item>();
  for (const entry of entries) {
    const existing = matches.get(entry);
    if (existing && merger.isFixed?.(existing) && (entry.remove || existing.key !== entry.key)) {
      draft.report(entry.path, "built_in", { name: existing.key });
    } else if (entry.remove) {
      if (existing) removed.add(existing);
    } else {
      const item = existing ?? merger.create(entry.key, entry.properties, entry.path);
      if (!item) continue;
      item.key = entry.key;
      merger.update(item, entry.properties, entry.path);
      mentioned.add(item);
    }
  }
  const staying = items.filter((item) => !removed.has(item));
  const unmentioned = staying.filter((item) => !mentioned.has(item));
  const setsOrder = unmentioned.every((item) => merger.isFixed?.(item));
  const merged = [...new Set([...(setsOrder ? unmentioned : staying), ...mentioned])];
  const holders = new Map(merged.map((item) => [item.key, item]));
  for (const item of merged.filter((candidate) => holders.get(candidate.key) !== candidate)) {
    draft.report(`${path}.${item.key}.key`, "key_taken", { name: item.key });
  }
  return merged;
}
