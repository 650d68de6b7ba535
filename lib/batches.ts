/** A page or a batch ends with the record that takes it past this size. */
export const BATCH_BYTES = 8 * 1024 * 1024;

/** Cuts a list into batches of at most `most` items. A batch also ends with the item that uses up its bytes. */
export function batchesOf<Item>(items: Item[], sizeOf: (item: Item) => number, most = Infinity): Item[][] {
  const batches: Item[][] = [];
  let [start, bytes] = [0, 0];
  for (const [index, item] of items.entries()) {
    bytes += sizeOf(item);
    if (bytes <= BATCH_BYTES && index + 1 - start < most && index + 1 < items.length) continue;
    batches.push(items.slice(start, index + 1));
    [start, bytes] = [index + 1, 0];
  }
  return batches;
}
