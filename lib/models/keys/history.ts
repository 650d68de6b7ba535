/** The keys that a definition has had, by which another site recognises it after a rename. */
export interface KeyHistory {
  key: string;
  /** Oldest first, and without the current key. */
  formerKeys?: string[];
  /** For each of its keys that another definition has had too: which holder of that key it is, from 1. */
  keyGenerations?: Record<string, number>;
}

export interface StoredKeyHistory extends KeyHistory {
  /** The list that the definition is in, or was removed from. */
  list: string;
  /** It is a field that is gone, but whose values went to another. */
  isMerged?: boolean;
}

export interface KeyHistories {
  /** By id. It has the definitions that have a history, and those that were removed. */
  byId: Record<string, StoredKeyHistory>;
  /** The ids of those whose history the latest change copied from a blueprint, or took back. */
  copied?: string[];
}

export function keysOf({ key, formerKeys = [] }: KeyHistory): string[] {
  return [...formerKeys, key];
}

/** Undefined where the history does not say, as in a hand-written blueprint. */
export function statedGeneration({ keyGenerations = {} }: KeyHistory, key: string): number | undefined {
  return Object.hasOwn(keyGenerations, key) ? keyGenerations[key] : undefined;
}

export function generationOf(history: KeyHistory, key: string): number {
  return statedGeneration(history, key) ?? 1;
}

/** Whether both have had a key, and as the same holder of it. */
export function shareKey(one: KeyHistory, other: KeyHistory, key: string): boolean {
  const haveHadIt = [one, other].every((history) => keysOf(history).includes(key));
  return haveHadIt && generationOf(one, key) === generationOf(other, key);
}

export function hasHistory({ formerKeys, keyGenerations }: KeyHistory): boolean {
  return formerKeys !== undefined || keyGenerations !== undefined;
}

/** A history with no key twice and no empty part. */
export function historyOf(
  key: string,
  keys: string[] = [],
  generations: Record<string, number> = {},
): KeyHistory {
  const formerKeys = [...new Set(keys)].filter((former) => former !== key);
  const stated = Object.entries(generations).filter(([name]) => name === key || formerKeys.includes(name));
  return {
    key,
    ...(formerKeys.length > 0 && { formerKeys }),
    ...(stated.length > 0 && { keyGenerations: Object.fromEntries(stated) }),
  };
}
