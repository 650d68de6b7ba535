import { sameJson } from "../../json";
import type { Definitions } from "../../models/definitions";
import {
  generationOf,
  hasHistory,
  historyOf,
  type KeyHistories,
  type KeyHistory,
  keysOf,
  shareKey,
  type StoredKeyHistory,
} from "../../models/key-history";
import { allKeyed, type Found, type Keyed } from "./walk";

/** Carries the histories of keys from one version of the definitions to the next. */

export function historyIn({ keys }: Definitions, { id, item }: Found): KeyHistory {
  const stored = keys?.byId[id];
  return historyOf(item.key, stored?.formerKeys, stored?.keyGenerations);
}

/** The history of a definition that has just got its key on this site. `others` are those of the rest of its list. */
function takeKey(
  old: KeyHistory | undefined,
  key: string,
  others: { history: KeyHistory; isLive: boolean }[],
): KeyHistory {
  const history = historyOf(key, old && keysOf(old), old?.keyGenerations);
  const holders = others.filter((other) => keysOf(other.history).includes(key));
  if (holders.length === 0) return history;
  const asHolder = (generation: number): KeyHistory =>
    historyOf(key, history.formerKeys, { ...history.keyGenerations, [key]: generation });

  const isTaken = holders.some((other) => other.isLive && shareKey(other.history, history, key));
  if (old && keysOf(old).includes(key) && !isTaken) return asHolder(generationOf(old, key));
  const latest = Math.max(
    ...[history, ...holders.map((other) => other.history)].map((one) => generationOf(one, key)),
  );
  // Removing a field and adding it again moves no value, so to another site it is still the same field.
  const last = holders.filter((other) => generationOf(other.history, key) === latest);
  const isAddedAgain = !old && last.every((other) => !other.isLive && !other.history.formerKeys);
  if (!isAddedAgain) return asHolder(latest + 1);
  return last.some((other) => other.history.keyGenerations) ? asHolder(latest) : history;
}

export interface TraceOptions {
  /** The histories that a blueprint states, or that an undo takes back, by item of `after`. */
  copied?: Map<Keyed, KeyHistory>;
  /** An option that is added may get the id of one that was removed. Only an undo really brings that one back. */
  isUndo?: boolean;
}

export function traceKeys(
  before: Definitions,
  after: Definitions,
  { copied, isUndo }: TraceOptions = {},
): KeyHistories | undefined {
  const [was, now] = [allKeyed(before), allKeyed(after)];
  const byId = new Map<string, StoredKeyHistory>(Object.entries(before.keys?.byId ?? {}));
  for (const found of was.values()) {
    const isRemovedAlone = !now.has(found.id) && (!found.parent || now.has(found.parent));
    const isRenamed = now.has(found.id) && now.get(found.id)?.item.key !== found.item.key;
    if (isRemovedAlone || isRenamed) byId.set(found.id, { ...historyIn(before, found), list: found.list });
  }
  const copiedIds: string[] = [];
  const keyed: Found[] = [];
  for (const found of now.values()) {
    const { id, item, list } = found;
    const removed = was.has(id) || isUndo ? undefined : byId.get(id);
    if (removed) byId.set(`${id} ${byId.size}`, removed).delete(id);
    const stated = copied?.get(item);
    const old = was.get(id);
    if (stated && old && !sameJson(stated, historyIn(before, old))) copiedIds.push(id);
    if (stated) byId.set(id, { ...stated, list });
    else if (old?.item.key !== item.key) keyed.push(found);
  }
  const lists = new Map<string, string[]>();
  for (const [id, { list }] of byId) lists.set(list, [...(lists.get(list) ?? []), id]);
  for (const { id, item, list } of keyed) {
    const others = (lists.get(list) ?? []).flatMap((other) => {
      const history = other === id ? undefined : byId.get(other);
      return history ? { history, isLive: now.has(other) } : [];
    });
    byId.set(id, { ...takeKey(byId.get(id), item.key, others), list });
  }
  const kept = [...byId].filter(([id, history]) => hasHistory(history) || !now.has(id));
  if (kept.length + copiedIds.length === 0) return undefined;
  return { byId: Object.fromEntries(kept), ...(copiedIds.length > 0 && { copied: copiedIds }) };
}

/**
 * Undoing a rename is one more rename, since other sites may have followed the first. But a history that a change only
 * copied from another site goes back to what it was, unless it has grown since.
 */
export function historiesTakenBack(
  [was, became, now]: [was: Definitions, became: Definitions, now: Definitions],
  reverted: Definitions,
): Map<Keyed, KeyHistory> {
  const taken = new Map<Keyed, KeyHistory>();
  if (!became.keys?.copied) return taken;
  const [earlier, later] = [allKeyed(was), allKeyed(reverted)];
  for (const id of became.keys.copied) {
    const [old, found] = [earlier.get(id), later.get(id)];
    const isAsCopied = sameJson(became.keys.byId[id], now.keys?.byId[id]);
    if (old && found?.item.key === old.item.key && isAsCopied) taken.set(found.item, historyIn(was, old));
  }
  return taken;
}

/**
 * For versions from before histories were kept. They get no generations: a site that was made from an export of that
 * time would not know them, and would take its own fields for others.
 */
export function traceEarlierKeys(before: Definitions, after: Definitions): KeyHistories | undefined {
  const traced = Object.entries(traceKeys(before, after, { isUndo: true })?.byId ?? {});
  const live = allKeyed(after);
  const kept = traced
    .map(([id, { key, formerKeys, list }]) => [id, { ...historyOf(key, formerKeys), list }] as const)
    .filter(([id, history]) => hasHistory(history) || !live.has(id));
  return kept.length > 0 ? { byId: Object.fromEntries(kept) } : undefined;
}

/** Whether a blueprint has told the site of renames that it did not know of. */
export function hasLearntKeys(before: Definitions, { keys }: Definitions): boolean {
  return (keys?.copied ?? []).some((id) => {
    const [old, now] = [before.keys?.byId[id], keys?.byId[id]];
    return now !== undefined && !sameJson(old, now);
  });
}
