/** Blocks and columns have no keys. These ids follow one through edits and moves, so that its inputs keep their state. */

const ids = new WeakMap<object, number>();
let lastId = 0;

export function idOf(item: object): number {
  const id = ids.get(item) ?? (lastId += 1);
  ids.set(item, id);
  return id;
}

export function edited<Item extends object>(item: Item, changes: Partial<Item>): Item {
  const copy = { ...item, ...changes };
  ids.set(copy, idOf(item));
  return copy;
}
