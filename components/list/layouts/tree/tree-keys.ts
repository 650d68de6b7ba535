import type { KeyboardEvent } from "react";
import { keyName } from "../../shortcuts/keys";

/** The rows are siblings on the page, however deep they are, and `aria-level` says which belongs to which. */

export const rowsIn = (tree: Element | null): HTMLElement[] => [
  ...(tree?.querySelectorAll<HTMLElement>("[role=treeitem]") ?? []),
];

const levelOf = (row: HTMLElement | undefined): number => Number(row?.ariaLevel);

/** A key's name, with the arrows to either side named for what they do in the page's direction. */
export function treeKey(event: KeyboardEvent<HTMLElement>): string | undefined {
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const sides = ["ArrowLeft", "ArrowRight"];
  const [outward, inward] =
    getComputedStyle(event.currentTarget).direction === "rtl" ? sides.toReversed() : sides;
  return event.key === inward ? "Inward" : event.key === outward ? "Outward" : keyName(event);
}

/** Moves the focus, for a key that the row itself has left alone. */
export function moveAmongRows(event: KeyboardEvent<HTMLElement>): void {
  const rows = rowsIn(event.currentTarget);
  const index = rows.findIndex((row) => row.contains(event.target as Node));
  const [level, above, below] = [levelOf(rows[index]), rows[index - 1], rows[index + 1]];
  const targets: Record<string, HTMLElement | undefined> = {
    ...{ ArrowDown: below, J: below, ArrowUp: above, K: above, Home: rows[0], End: rows.at(-1) },
    Inward: levelOf(below) > level ? below : undefined,
    Outward: rows.slice(0, index).findLast((row) => levelOf(row) < level),
  };
  const key = treeKey(event);
  if (event.defaultPrevented || !key || !Object.hasOwn(targets, key)) return;
  event.preventDefault();
  targets[key]?.focus();
}
