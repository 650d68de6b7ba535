import { hasHistory, type KeyHistory, keysOf, shareKey, statedGeneration } from "../../models/keys/history";

/** Pairs the entries of a blueprint's list with the site's definitions, by the keys that both have had. */

export interface Pairing<Entry, Item> {
  pairs: Map<Entry, Item>;
  /** Entries that could mean more than one item, or that share their item with another entry. */
  doubts: Map<Entry, Item[]>;
}

/** They have the same key today, and the item's own history shows that it has been through the entry's renames. */
function isUpToDate(entry: KeyHistory, item: KeyHistory): boolean {
  const hasSameOrigin = entry.formerKeys?.some((key) => shareKey(entry, item, key));
  return entry.key === item.key && Boolean(hasSameOrigin) && shareKey(entry, item, entry.key);
}

/** The item is at some step of the entry's history. */
function isOnTheWay(entry: KeyHistory, item: KeyHistory): boolean {
  return shareKey(entry, item, item.key);
}

/** The item has been renamed on this site since a step that they share. */
function isRelated(entry: KeyHistory, item: KeyHistory): boolean {
  return keysOf(item).some((key) => shareKey(entry, item, key));
}

/** An entry that does not say which holder of its key it is may mean any. */
function mayBeNamesake(entry: KeyHistory, item: KeyHistory): boolean {
  return entry.key === item.key && statedGeneration(entry, entry.key) === undefined;
}

class Matcher<Entry extends KeyHistory, Item extends KeyHistory> {
  readonly pairs = new Map<Entry, Item>();
  readonly doubts = new Map<Entry, Item[]>();
  private readonly paired = new Set<Item>();
  /** The items that have had each key. */
  private readonly holders = new Map<string, Item[]>();

  constructor(items: Item[]) {
    for (const item of items) {
      for (const key of keysOf(item)) this.holders.set(key, [...(this.holders.get(key) ?? []), item]);
    }
  }

  isOpen(entry: Entry): boolean {
    return !this.pairs.has(entry) && !this.doubts.has(entry);
  }

  /** The items that are still free, and that pass a test. */
  candidates(entry: Entry, fits: (entry: Entry, item: Item) => boolean): Item[] {
    const items = new Set(keysOf(entry).flatMap((key) => this.holders.get(key) ?? []));
    return [...items].filter((item) => !this.paired.has(item) && fits(entry, item));
  }

  /** Pairs each entry that has one candidate to itself. That can leave another entry with one, so it repeats. */
  round(entries: Entry[], fits: (entry: Entry, item: Item) => boolean): void {
    for (;;) {
      const open = entries
        .filter((entry) => this.isOpen(entry))
        .map((entry) => ({ entry, items: this.candidates(entry, fits) }))
        .filter(({ items }) => items.length > 0);
      const wishes = new Map<Item | undefined, Entry[]>();
      for (const { entry, items } of open.filter((one) => one.items.length === 1)) {
        wishes.set(items[0], [...(wishes.get(items[0]) ?? []), entry]);
      }
      const known = this.pairs.size;
      for (const [item, [entry, rival]] of wishes) {
        if (!item || !entry || rival) continue;
        this.pairs.set(entry, item);
        this.paired.add(item);
      }
      if (this.pairs.size > known) continue;
      for (const { entry, items } of open) this.doubts.set(entry, items);
      return;
    }
  }
}

/**
 * With `isExact` the entries are the whole list, so even one with no history can mean an item that has been renamed
 * since. Otherwise that entry adds a new item under the old key.
 */
export function pairByHistory<Entry extends KeyHistory, Item extends KeyHistory>(
  entries: Entry[],
  items: Item[],
  isExact: boolean,
): Pairing<Entry, Item> {
  const matcher = new Matcher<Entry, Item>(items);
  const renamed = entries.filter(({ formerKeys }) => formerKeys);
  matcher.round(renamed, isUpToDate);
  matcher.round(renamed, isOnTheWay);
  matcher.round(entries, isOnTheWay);

  const traced = isExact ? entries : entries.filter(hasHistory);
  const byKey = new Set(
    entries.flatMap((entry) => (matcher.isOpen(entry) ? matcher.candidates(entry, mayBeNamesake) : [])),
  );
  for (const entry of traced.filter((one) => matcher.isOpen(one))) {
    // Going by today's keys and going by the history would put the values in different places.
    const namesakes = matcher.candidates(entry, mayBeNamesake);
    const others = matcher.candidates(entry, isRelated).filter((item) => !namesakes.includes(item));
    if (others.length > 0 && (namesakes.length > 0 || others.some((item) => byKey.has(item)))) {
      matcher.doubts.set(entry, [...namesakes, ...others]);
    }
  }
  matcher.round(traced, isRelated);
  matcher.round(entries, mayBeNamesake);
  return matcher;
}
