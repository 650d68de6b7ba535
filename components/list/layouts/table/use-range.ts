import { useTranslations } from "next-intl";
import { type ComponentProps, type RefObject, useEffect, useImperativeHandle, useRef } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RecordData } from "@/lib/records/record";
import { useApi } from "../../../api";
import { useViewerLocale } from "../../../locale";
import { writeClipboard } from "../../../ui/clipboard";
import { retryImport } from "../../../ui/retry-import";
import { isShortcut } from "../../../ui/shortcut";
import { errorToast, toast } from "../../../ui/toast";
import type { Range } from "../../controller/use-cell-tools";
import type { RecordTableProps } from "./table-props";

type Cell = HTMLTableCellElement;

const ROWS = "tr[data-record]";
const CONTROLS = "button, label, input";

const cellAt = (target: EventTarget | null): Cell | null =>
  (target as Element | null)?.closest(`${ROWS} > td:not(.sticky)`) ?? null;

/** The index of the last row before a group's records that are not shown. A paste that jumped them would land on the wrong ones. */
function gapBelow(row: HTMLTableRowElement | undefined): number | undefined {
  let body: Element | null | undefined = row?.parentElement;
  while (body && !body.hasAttribute("data-hides-rows")) body = body.nextElementSibling;
  return body?.querySelector<HTMLTableRowElement>(":scope > tr:last-child")?.rowIndex;
}

const ARROWS: Record<string, [down: number, right: number] | undefined> = {
  ...{ ArrowUp: [-1, 0], ArrowDown: [1, 0] },
  ...{ ArrowLeft: [0, -1], ArrowRight: [0, 1] },
};

interface RangeOptions extends Pick<
  RecordTableProps,
  "records" | "selection" | "asOf" | "cells" | "hasMore"
> {
  fields: Range["fields"];
  onEdit(record: RecordData, field: FieldView | undefined, cell: HTMLElement): void;
}

/**
 * Selects and copies a range, and edits a cell that is tapped. The range's ends are elements and its cells are marked
 * directly, so a drag draws no row again.
 */
export function useRange(
  table: RefObject<HTMLTableElement | null>,
  { records, fields, selection, asOf, cells, hasMore, onEdit }: RangeOptions,
): ComponentProps<"table"> {
  const t = useTranslations("paste");
  const api = useApi();
  const locale = useViewerLocale();
  const ends = useRef<[Cell, Cell]>(undefined);
  const drag = useRef<{ from: Cell; hasSelected: boolean }>(undefined);

  const rows = (): HTMLTableRowElement[] => [
    ...(table.current?.querySelectorAll<HTMLTableRowElement>(ROWS) ?? []),
  ];
  const rowOf = (cell: Cell): number => rows().indexOf(cell.parentElement as HTMLTableRowElement);
  const recordIn = (row: HTMLElement | null): RecordData | undefined =>
    records.find(({ id }) => id === row?.dataset.record);
  const focused = (): Cell | null =>
    table.current?.contains(document.activeElement) ? cellAt(document.activeElement) : null;
  const boundsOf = ([a, b]: [Cell, Cell]) => ({
    top: Math.min(rowOf(a), rowOf(b)),
    left: Math.min(a.cellIndex, b.cellIndex),
    height: Math.abs(rowOf(a) - rowOf(b)) + 1,
    width: Math.abs(a.cellIndex - b.cellIndex) + 1,
  });

  const select = (pair?: [Cell, Cell]): void => {
    ends.current = pair?.every((cell) => cell.isConnected) ? pair : undefined;
    for (const cell of table.current?.querySelectorAll("[data-in-range]") ?? []) {
      cell.removeAttribute("data-in-range");
    }
    if (!ends.current) return;
    const { top, left, height, width } = boundsOf(ends.current);
    for (const row of rows().slice(top, top + height)) {
      for (const cell of [...row.cells].slice(left, left + width)) cell.setAttribute("data-in-range", "");
    }
  };
  // Others' saves may have moved its rows, or taken one of its ends away.
  useEffect(() => ends.current && select(ends.current));

  const range = (): Range | undefined => {
    const cell = focused();
    const pair = ends.current ?? (cell && ([cell, cell] as [Cell, Cell]));
    if (!pair) return undefined;
    const { top, left, ...size } = boundsOf(pair);
    const all = rows();
    const gap = gapBelow(all[top + size.height - 1]);
    const below = all
      .slice(top)
      .filter(({ rowIndex }) => rowIndex <= (gap ?? Infinity))
      .flatMap((row) => recordIn(row) ?? []);
    return {
      ...size,
      hasMore,
      records: below,
      fields: fields.slice(left),
      isSelected: Boolean(ends.current),
    };
  };
  useImperativeHandle(cells?.rangeRef, () => range);

  const copy = (): void => {
    const [shown, ticked] = [range(), ends.current ? [] : (selection?.records ?? [])];
    const own = ticked.length > 0 ? ticked : (shown?.records.slice(0, shown.height) ?? []);
    const columns = ticked.length > 0 ? fields : (shown?.fields.slice(0, shown.width) ?? []);
    if (own.length === 0) return;
    const copied = retryImport(() => import("../../../paste/copy-range")).then(({ copyOfCells }) =>
      copyOfCells(own, columns, { api, locale, asOf }),
    );
    writeClipboard(copied).then(
      () => toast(t("copied", { count: own.length * columns.length })),
      () => errorToast(t("notCopied")),
    );
  };

  /** Shift with Up or Down goes on ticking rows, from one that is ticked. */
  const extend = (cell: Cell, [down, right]: [number, number]): boolean => {
    const record = recordIn(cell.parentElement);
    if (!ends.current && down !== 0 && record && selection?.has(record)) return false;
    const [from, to] = ends.current ?? [cell, cell];
    const column = Math.min(to.cellIndex + (cell.matches(":dir(rtl)") ? -right : right), fields.length - 1);
    const next = rows()[rowOf(to) + down]?.cells[column] ?? to;
    select([from, next]);
    next.focus();
    return true;
  };

  return {
    onKeyDownCapture(event) {
      const { key, shiftKey, target, nativeEvent } = event;
      const [cell, arrow] = [cellAt(target), ARROWS[key]];
      if (isShortcut(nativeEvent, "c")) {
        if (getSelection()?.toString()) return;
        copy();
      } else if (key === "Escape" && ends.current) select();
      else if (!(cell && arrow && shiftKey && extend(cell, arrow))) {
        return /^(Arrow|Page|Home|End|[jk]$)/.test(key) ? select() : undefined;
      }
      event.preventDefault();
    },
    onPointerDown({ target, pointerType, button, shiftKey }) {
      const cell = pointerType === "touch" || (target as Element).closest(CONTROLS) ? null : cellAt(target);
      if (button !== 0) return;
      const from = (shiftKey && (ends.current?.[0] ?? focused())) || cell;
      drag.current = cell && from ? { from, hasSelected: shiftKey } : undefined;
      select(cell && from && shiftKey ? [from, cell] : undefined);
    },
    onPointerMove({ target, buttons }) {
      const [cell, started] = [cellAt(target), drag.current];
      if (buttons !== 1 || !started || !cell || (cell === started.from && !started.hasSelected)) return;
      started.hasSelected = true;
      getSelection()?.removeAllRanges();
      if (cell !== ends.current?.[1]) select([started.from, cell]);
    },
    // A row's link fills much of its first cell, where most ranges start.
    onDragStart: (event) => event.preventDefault(),
    onClickCapture(event) {
      const [cell, hasSelected] = [cellAt(event.target), event.detail > 0 && drag.current?.hasSelected];
      const record = cell && recordIn(cell.parentElement);
      const isTap = cells?.isTapEditing && event.detail > 0 && !(event.target as Element).closest(CONTROLS);
      drag.current = undefined;
      if (hasSelected) getSelection()?.removeAllRanges();
      else if (isTap && cell && record) onEdit(record, fields[cell.cellIndex], cell);
      else return;
      event.preventDefault();
      event.stopPropagation();
    },
  };
}
