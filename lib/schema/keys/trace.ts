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
} from "../../models/keys/history";
import { allKeyed, type Found, type Keyed } from "./walk";

/** Carries the histories of keys from one version of the definitions to the next. */

export function historyIn({ keys }: Definitions, { id, item }: Found): KeyHistory {
  const stored = keys?.byId[id];
  return historyOf(item.key, stored?.formerKeys, stored?.keyGenerations);
}

/** The histories of one version while they are being worked out. */
class Register {
  readonly byId = new Map<string, StoredKeyHistory>();
  /** The ids in each list. */
  private readonly lists = new Map<string, Set<string>>();

  constructor(private readonly isLive: (id: string) => boolean) {}

  set(id: string, history: Omit<StoredKeyHistory, "list">, list: string): void {
    this.byId.set(id, { ...history, list });
    this.lists.set(list, (this.lists.get(list) ?? new Set<string>()).add(id));
  }

  /** Keeps a copy of a removed definition's history, under an id that nothing else will have. */
  setAside(id: string, history: KeyHistory, list: string): void {
    let count = 1;
    while (this.byId.has(`${id} ${count}`)) count += 1;
    this.set(`${id} ${count}`, history, list);
  }

  /** Notes that a definition has got a key on this site: it is new, renamed, or brought back. */
  takeKey({ id, item: { key }, list }: Found): void {
    const old = this.byId.get(id);
    const history = historyOf(key, old && keysOf(old), old?.keyGenerations);
    const holders = this.entriesOf(list).filter(([other, had]) => other !== id && keysOf(had).includes(key));
    const setAs = (generation: number): void =>
      this.set(
        id,
        historyOf(key, history.formerKeys, { ...history.keyGenerations, [key]: generation }),
        list,
      );
    if (holders.length === 0) return this.set(id, history, list);

    const isTaken = holders.some(([other, had]) => this.isLive(other) && shareKey(had, history, key));
    if (old && keysOf(old).includes(key) && !isTaken) return setAs(generationOf(old, key));
    const latest = Math.max(generationOf(history, key), ...holders.map(([, had]) => generationOf(had, key)));
    const last = holders.filter(([, had]) => generationOf(had, key) === latest);
    const hasMovedOn = last.some(([other, had]) => this.isLive(other) || had.formerKeys || had.isMerged);
    if (old || hasMovedOn) return setAs(latest + 1);

    // Removing a field and adding it again moves no value, so to another site it is still the same field.
    if (last.some(([, had]) => had.keyGenerations)) setAs(latest);
    else this.set(id, history, list);
    // The latest of them has inherited from the others. An option holds nothing.
    if (!list.endsWith(".options")) this.inherit(id, Math.max(...last.map(([other]) => parseInt(other))));
  }

  private entriesOf(list: string): [string, StoredKeyHistory][] {
    return [...(this.lists.get(list) ?? [])].flatMap((id) => {
      const history = this.byId.get(id);
      return history ? [[id, history] as [string, StoredKeyHistory]] : [];
    });
  }

  /** The keys that were used within a removed definition count as used within the one that takes its place. */
  private inherit(id: string, removed: number): void {
    const prefix = `${removed}.`;
    for (const list of [...this.lists.keys()].filter((name) => name.startsWith(prefix))) {
      for (const entry of this.entriesOf(list)) this.setAside(...entry, `${id}.${list.slice(prefix.length)}`);
    }
  }
}

export interface TraceOptions {
  /** The histories that a blueprint states, or that an undo takes back, by item of `after`. */
  copied?: Map<Keyed, KeyHistory>;
  /** An option that is added may get the id of one that was removed. Only an undo really brings that one back. */
  isUndo?: boolean;
  /** Then its removals are copied from another site too. */
  isExact?: boolean;
}

export function traceKeys(
  before: Definitions,
  after: Definitions,
  { copied, isUndo, isExact }: TraceOptions = {},
): KeyHistories | undefined {
  const [was, now] = [allKeyed(before), allKeyed(after)];
  const register = new Register((id) => now.has(id));
  const known = Object.entries(before.keys?.byId ?? {});
  const isReused = (id: string): boolean => !isUndo && now.has(id) && !was.has(id);
  for (const [id, history] of known) if (!isReused(id)) register.set(id, history, history.list);
  for (const [id, history] of known) if (isReused(id)) register.setAside(id, history, history.list);
  const copiedIds: string[] = [];
  for (const found of was.values()) {
    const { id, item, list } = found;
    if (now.get(id)?.item.key !== item.key) register.set(id, historyIn(before, found), list);
    if (!now.has(id) && after.merges?.some(({ from }) => String(from) === id)) {
      register.set(id, { ...historyIn(before, found), isMerged: true }, list);
    }
    if (isExact && !now.has(id)) copiedIds.push(id);
  }
  const keyed: Found[] = [];
  for (const found of now.values()) {
    const { id, item, list } = found;
    const [stated, old] = [copied?.get(item), was.get(id)];
    if (stated && old && !sameJson(stated, historyIn(before, old))) copiedIds.push(id);
    if (stated) register.set(id, stated, list);
    else if (old?.item.key !== item.key) keyed.push(found);
  }
  for (const found of keyed) register.takeKey(found);
  const kept = [...register.byId].filter(([id, history]) => hasHistory(history) || !now.has(id));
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
