import { BATCH_BYTES } from "../../batches";

/** Records that refer to each other are checked together, unless they have more bytes than this. */
const RELATED_BYTES = 4 * BATCH_BYTES;

/** Groups of the items that are joined by references in either direction. */
function relatedGroups<Item>(targets: Map<Item, Item[]>): Item[][] {
  const neighbours = new Map([...targets].map(([item, own]) => [item, [...own]]));
  for (const [item, own] of targets) for (const target of own) neighbours.get(target)?.push(item);
  const seen = new Set<Item>();
  return [...targets.keys()].flatMap((first) => {
    if (seen.has(first)) return [];
    const group = new Set([first]);
    for (const item of group) {
      seen.add(item);
      for (const neighbour of neighbours.get(item) ?? []) group.add(neighbour);
    }
    return [[...group]];
  });
}

/** Each item after its targets, except in a circle. It keeps its own stack, since a chain can be of any length. */
function targetsFirst<Item>(items: Item[], targets: Map<Item, Item[]>): Item[] {
  const [entered, ordered] = [new Set<Item>(), new Set<Item>()];
  const stack = items.toReversed();
  for (let item = stack.pop(); item !== undefined; item = stack.pop()) {
    if (entered.has(item)) ordered.add(item);
    else {
      entered.add(item);
      stack.push(item, ...(targets.get(item) ?? []).filter((target) => !entered.has(target)));
    }
  }
  return [...ordered];
}

/** Cuts the keys of `targets` into batches by size, so that no item refers to one in a later batch. */
export function restoringBatches<Item>(targets: Map<Item, Item[]>, sizeOf: (item: Item) => number): Item[][] {
  const all = [...targets.keys()];
  if (all.reduce((sum, item) => sum + sizeOf(item), 0) <= BATCH_BYTES) return [all];
  const batches: Item[][] = [];
  let [batch, bytes]: [Item[], number] = [[], 0];
  for (const group of relatedGroups(targets)) {
    const ordered = targetsFirst(group, targets);
    const places = new Map(ordered.map((item, place) => [item, place]));
    let reach = 0;
    for (const [place, item] of ordered.entries()) {
      batch.push(item);
      bytes += sizeOf(item);
      reach = Math.max(reach, ...(targets.get(item) ?? []).map((target) => places.get(target) ?? 0));
      const most = place === ordered.length - 1 ? BATCH_BYTES : RELATED_BYTES;
      if (bytes <= most || reach > place) continue;
      batches.push(batch);
      [batch, bytes] = [[], 0];
    }
  }
  return batch.length > 0 ? [...batches, batch] : batches;
}
