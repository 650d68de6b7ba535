import { useState } from "react";

export interface Row<Item> {
  id: number;
  item: Item;
}

export interface Rows<Item> {
  rows: Row<Item>[];
  /** The id of the row that was added last. */
  added?: number;
  add(item: Item): void;
  change(row: Row<Item>, item: Item): void;
  remove(row: Row<Item>): void;
  reorder(rows: Row<Item>[]): void;
}

/** Gives ids to a list's items, so that each keeps its controls' state when others move. */
export function useRows<Item>(items: Item[], onChange: (items: Item[]) => void): Rows<Item> {
  const [ids, setIds] = useState(() => items.map((_, index) => index));
  const [added, setAdded] = useState<number>();
  const rows = items.map((item, index) => ({ id: ids[index] ?? -index, item }));
  const reorder = (changed: Row<Item>[]): void => {
    setIds(changed.map(({ id }) => id));
    onChange(changed.map(({ item }) => item));
  };
  return {
    rows,
    added,
    add(item) {
      const id = Math.max(added ?? 0, ...ids) + 1;
      setAdded(id);
      reorder([...rows, { id, item }]);
    },
    change: ({ id }, item) => onChange(rows.map((row) => (row.id === id ? item : row.item))),
    remove: ({ id }) => reorder(rows.filter((row) => row.id !== id)),
    reorder,
  };
}
