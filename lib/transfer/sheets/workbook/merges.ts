import { columnIndex, type SheetRow } from "../sheet";

/**
 * A cell that is merged over several rows belongs to each of them. One that is merged over several columns stays in
 * the first, since it is a title or a wide column, and copies of it would look like more data.
 */

export interface Merge {
  column: number;
  top: number;
  bottom: number;
}

/** Undefined unless a range such as `A2:A5` has several rows. */
export function mergeOf(range: string): Merge | undefined {
  const [, column = "", top, bottom] =
    /^([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)$/i.exec(range.replaceAll("$", "")) ?? [];
  return Number(bottom) > Number(top)
    ? { column: columnIndex(column), top: Number(top), bottom: Number(bottom) }
    : undefined;
}

/** Gives a function to call with each row that has values of its own, in order. A record that is merely tall stays one. */
export function mergeFiller(merges: Merge[]): (row: SheetRow) => void {
  const waiting = merges.toSorted((a, b) => b.top - a.top);
  const open = new Map<number, { bottom: number; cell: SheetRow["cells"][number] }>();
  return ({ number, cells }) => {
    for (const [column, { bottom, cell }] of open) {
      if (bottom < number) open.delete(column);
      else cells[column] = cell;
    }
    for (let next = waiting.at(-1); next && next.top <= number; next = waiting.at(-1)) {
      const cell = cells[next.column];
      if (next.top === number && cell) open.set(next.column, { bottom: next.bottom, cell });
      waiting.pop();
    }
  };
}
