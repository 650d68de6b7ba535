import type { KeyboardEvent } from "react";

/** Moves the focus to the nearest checkbox of a table in an arrow's direction. */
export function moveByArrows(event: KeyboardEvent<HTMLTableElement>): void {
  const { key, target, currentTarget: table } = event;
  if (!(target instanceof HTMLInputElement) || !key.startsWith("Arrow") || event.altKey || event.metaKey) {
    return;
  }
  const forward = getComputedStyle(table).direction === "rtl" ? "ArrowLeft" : "ArrowRight";
  const lineOf =
    key === "ArrowUp" || key === "ArrowDown"
      ? (box: Element) => box.closest<HTMLTableCellElement>("td, th")?.cellIndex
      : (box: Element) => box.closest("tr");
  const line = [...table.querySelectorAll("input")].filter((box) => lineOf(box) === lineOf(target));
  line[line.indexOf(target) + (key === "ArrowDown" || key === forward ? 1 : -1)]?.focus();
  event.preventDefault();
}
