import { isPlainObject } from "../../json";
import { hasHistory, historyOf, type KeyHistory, keysOf } from "../../models/keys/history";
import { quotable } from "../../problems";
import type { Draft } from "../draft";
import { pairByHistory } from "../keys/match";
import type { Keyed } from "../keys/walk";
import { entryProperties, type Property, readProperties } from "./properties";

export interface Merger<Item extends Keyed> {
  key: Property<string>;
  /** Reports a problem and returns undefined if the entry lacks what a new item needs. */
  create(key: string, properties: Record<string, unknown>, path: string): Item | undefined;
  update(item: Item, properties: Record<string, unknown>, path: string): void;
  /**
   * For an exact apply: takes from an item all that a blueprint can set, so that its entry is read as on a new site.
   * Gives the properties to update it with.
   */
  reset(item: Item, properties: Record<string, unknown>, path: string): Record<string, unknown>;
  /** It can be neither renamed nor removed. */
  isFixed?(item: Item): boolean;
  /** For an item that no entry means: the key under which it must stay, if it must. */
  keepAs?(item: Item): string | undefined;
}

interface Entry extends KeyHistory {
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
  const expected = entryProperties(keyProperty);
  return inputs.flatMap((input, index) => {
    if (!isPlainObject(input)) {
      draft.report(`${listPath}.${index}`, "expected_object", { name: `${listPath}.${index}` });
      return [];
    }
    const { key, renamedFrom, remove, formerKeys, keyGenerations, ...properties } = input;
    const path = `${listPath}.${keyProperty.schema.safeParse(key).data ?? index}`;
    const given = readProperties(
      { renamedFrom, remove, formerKeys, keyGenerations },
      expected,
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
      ...historyOf(key, given.formerKeys ?? [], given.keyGenerations ?? {}),
      renamedFrom: given.renamedFrom ?? undefined,
      remove: given.remove === true,
      properties,
      path,
    };
  });
}

/** Pairs entries with the items that they mean. A rename that has already been applied means the new key. */
function match<Item extends Keyed>(draft: Draft, entries: Entry[], items: Item[]): Map<Entry, Item> {
  const matches = new Map<Entry, Item>();
  const unclaimed = new Map(items.map((item) => [item.key, item]));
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
  for (const entry of entries) if (entry.renamedFrom) claim(entry, entry.key);

  const { pairs, doubts } = pairByHistory(
    entries.filter((entry) => !entry.remove && !matches.has(entry)),
    [...unclaimed.values()].map((item) => draft.historyOf(item)),
    draft.isExact,
  );
  for (const [entry, { key }] of pairs) {
    claim(entry, key);
    if (key !== entry.key && entries.some((other) => other.key === key)) draft.usesNewKeys = true;
  }
  for (const [entry, candidates] of doubts) {
    const keys = candidates.map(({ key }) => key).sort();
    draft.report(entry.path, "rename_unclear", { name: entry.key, keys: keys.join(", ") });
    // Nothing will be applied. This only keeps one doubt from causing further problems.
    for (const key of [entry.key, ...keys]) claim(entry, key);
  }
  return matches;
}

/** What the site is to know of an item's keys, where the blueprint has a say in that. */
function statedHistory(draft: Draft, entry: Entry, known?: KeyHistory): KeyHistory | undefined {
  const isRenamedHere = entry.renamedFrom !== undefined && entry.renamedFrom !== entry.key;
  if (!hasHistory(entry) && (!draft.isExact || isRenamedHere)) return undefined;
  const own = known && (!draft.isExact || isRenamedHere) ? known : undefined;
  const keys = [...(entry.formerKeys ?? []), ...(own ? keysOf(own) : [])];
  // Of a key that both have had, the blueprint's generation counts, even where that goes without saying.
  const generations = Object.entries(own?.keyGenerations ?? {}).filter(
    ([key]) => !keysOf(entry).includes(key),
  );
  return historyOf(entry.key, keys, { ...Object.fromEntries(generations), ...entry.keyGenerations });
}

/**
 * Merges a blueprint's list into the items that exist. Those it does not mention stay where they are, and new
 * ones go last. A list that mentions them all also sets their order. An exact apply removes the rest.
 */
export function mergeByKey<Item extends Keyed>(
  draft: Draft,
  items: Item[],
  inputs: unknown[],
  path: string,
  merger: Merger<Item>,
): Item[] {
  const entries = readEntries(draft, inputs, merger.key, path);
  const matches = match(draft, entries, items);
  const removed = new Set<Item>();
  const mentioned = new Map<Item, Entry>();
  for (const entry of entries) {
    const existing = matches.get(entry);
    if (existing && merger.isFixed?.(existing) && (entry.remove || existing.key !== entry.key)) {
      draft.report(entry.path, "built_in", { name: existing.key });
    } else if (entry.remove) {
      if (existing) removed.add(existing);
    } else {
      const item = existing ?? merger.create(entry.key, entry.properties, entry.path);
      if (!item) continue;
      const history = statedHistory(draft, entry, existing && draft.historyOf(existing));
      if (history) draft.statedHistories.set(item, history);
      item.key = entry.key;
      const isReset = existing && draft.isExact;
      merger.update(
        item,
        isReset ? merger.reset(item, entry.properties, entry.path) : entry.properties,
        entry.path,
      );
      mentioned.set(item, entry);
    }
  }
  for (const item of items.filter((one) => !mentioned.has(one) && !merger.isFixed?.(one))) {
    const key = merger.keepAs?.(item);
    if (key) item.key = key;
    else if (draft.isExact) removed.add(item);
  }
  const staying = items.filter((item) => !removed.has(item));
  const unmentioned = staying.filter((item) => !mentioned.has(item));
  const setsOrder = draft.isExact || unmentioned.every((item) => merger.isFixed?.(item));
  const merged = [...new Set([...(setsOrder ? unmentioned : staying), ...mentioned.keys()])];
  const holders = new Map(merged.map((item) => [item.key, item]));
  for (const item of merged) {
    const holder = holders.get(item.key) ?? item;
    if (holder === item) continue;
    const isFromHistory = [item, holder].some((one) => draft.statedHistories.has(one));
    draft.report(`${path}.${item.key}.key`, isFromHistory ? "key_reused" : "key_taken", { name: item.key });
  }
  return merged;
}

/** Leaves an item with only these properties. */
export function keepOnly(item: object, names: string[]): void {
  for (const name of Object.keys(item)) if (!names.includes(name)) Reflect.deleteProperty(item, name);
}
