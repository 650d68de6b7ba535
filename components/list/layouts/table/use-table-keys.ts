import { type FocusEvent, type KeyboardEvent, type RefObject, useEffect, useRef } from "react";
import type { RecordData } from "@/lib/records/record";
import { isShortcut } from "../../../ui/shortcut";
import { keyName } from "../../shortcuts/keys";
import type { Selection } from "../../controller/use-selection";

/** It stays a table to screen readers, which move about it by themselves. These keys are for everybody else. */

const PAGE_ROWS = 10;

/** A grouped table has other rows between these. */
const recordRows = (table: Element | null): HTMLTableRowElement[] => [
  ...(table?.querySelectorAll<HTMLTableRowElement>("tr[data-record]") ?? []),
];

/** The index of the record whose row holds an element. */
export function rowIndexAt(element: Element): number | undefined {
  const row = element.closest<HTMLTableRowElement>("tr[data-record]");
  return row ? recordRows(row.closest("table")).indexOf(row) : undefined;
}

/** Row -1 is the headings, whose buttons take the focus. */
function focusCell(table: HTMLTableElement, row: number, column: number, preventScroll = false): void {
  const rows = recordRows(table);
  const cells = (rows[Math.min(row, rows.length - 1)] ?? table.rows[0])?.cells;
  const cell = cells?.[Math.min(Math.max(column, 0), cells.length - 1)];
  (row < 0 ? cell?.querySelector("button") : cell)?.focus({ preventScroll: true });
  if (!preventScroll) cell?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

export function focusRow(
  table: HTMLTableElement | null | undefined,
  row: number,
  block: ScrollLogicalPosition,
): void {
  if (!table) return;
  focusCell(table, row, 0, true);
  document.activeElement?.scrollIntoView({ block, inline: "nearest" });
}

function placeOf(
  target: EventTarget,
): { cell: HTMLTableCellElement; row: number; column: number } | undefined {
  const cell = (target as Element).closest<HTMLTableCellElement>("thead th, tr[data-record] > td");
  return cell ? { cell, row: rowIndexAt(cell) ?? -1, column: cell.cellIndex } : undefined;
}

interface TableKeysOptions {
  records: RecordData[];
  selection?: Selection;
  onEdit(row: number, column: number, cell: HTMLElement): void;
}

interface TableKeys {
  ref: RefObject<HTMLTableElement | null>;
  onFocus(event: FocusEvent): void;
  onKeyDown(event: KeyboardEvent<HTMLTableElement>): void;
}

export function useTableKeys({ records, selection, onEdit }: TableKeysOptions): TableKeys {
  const ref = useRef<HTMLTableElement>(null);
  const last = useRef<{ among: RecordData[]; cell: HTMLElement; row: number; column: number }>(undefined);

  // Only these keys need cells that take the focus, and the server would write the attribute hundreds of times.
  useEffect(() => {
    for (const cell of ref.current?.querySelectorAll("tr[data-record] > td:not([tabindex], .sticky)") ?? []) {
      cell.setAttribute("tabindex", "-1");
    }
  });

  // A row that is deleted, moved or paged away takes the focus with it.
  useEffect(() => {
    if (!ref.current || !last.current || document.activeElement !== document.body) return;
    const { among, cell, row, column } = last.current;
    // The user has clicked elsewhere.
    if (cell.isConnected) return;
    const moved = records.findIndex(({ id }) => id === among[row]?.id);
    const isSamePage = among.some((old) => records.some(({ id }) => id === old.id));
    focusCell(ref.current, moved >= 0 ? moved : isSamePage ? row : 0, column, true);
  }, [records]);

  return {
    ref,
    onFocus({ target, currentTarget }) {
      const place = placeOf(target);
      const record = place && records[place.row];
      last.current = record && { ...place, among: records };
      if (target !== place?.cell) return;
      // The cell last visited is a stop for Tab, or a dialog would not give the focus back to it.
      currentTarget.querySelector("td[tabindex='0']")?.setAttribute("tabindex", "-1");
      place.cell.tabIndex = 0;
    },

    onKeyDown(event) {
      const { currentTarget: table, target, shiftKey, ctrlKey, metaKey, nativeEvent } = event;
      const place = placeOf(target);
      if (!place || event.defaultPrevented || event.altKey) return;
      const { cell, row, column } = place;
      const forward = table.matches(":dir(rtl)") ? -1 : 1;
      const go =
        (toRow: number, toColumn = column) =>
        () =>
          focusCell(table, toRow, toColumn);
      const step = (by: number) => () => {
        if (shiftKey && row >= 0) selection?.tick(row, row + by);
        focusCell(table, row + by, column);
      };
      const tick = selection && row >= 0 ? () => selection.toggle(row, shiftKey) : undefined;
      const edit = row >= 0 ? () => onEdit(row, column, cell) : undefined;
      const plain: Record<string, (() => void) | undefined> = {
        ...{ ArrowDown: step(1), J: step(1), ArrowUp: step(-1), K: step(-1) },
        ...{ ArrowRight: go(row, column + forward), ArrowLeft: go(row, column - forward) },
        ...{ Home: go(row, 0), End: go(row, Infinity) },
        ...{ PageDown: go(row + PAGE_ROWS), PageUp: go(Math.max(row - PAGE_ROWS, 0)) },
        ...{ X: tick, E: edit, F2: edit },
        // A link or a control inside a cell has its own use for these.
        Space: (target as Element).matches("input, button") ? undefined : tick,
        Enter: target === cell ? () => cell.parentElement?.querySelector("a")?.click() : undefined,
      };
      const withCtrl: typeof plain = {
        Home: go(0),
        End: go(Infinity),
        A: isShortcut(nativeEvent, "a") ? selection?.widen : undefined,
      };
      const act = (ctrlKey || metaKey ? withCtrl : plain)[keyName(event)];
      if (!act) return;
      event.preventDefault();
      act();
    },
  };
}
