"use client";

import clsx from "clsx";
import { ArrowDown, ArrowUp } from "lucide-react";
import { useTranslations } from "next-intl";
import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef } from "react";
import type { Sorted } from "./sorting";
import { isNumeric, MAX_WIDTH, MIN_WIDTH, type TableColumn } from "./use-table-columns";

const RESIZE_STEPS: Record<string, number> = { ArrowLeft: -16, ArrowRight: 16 };

/** The end of a heading, which is dragged or moved by the arrow keys. */
function ResizeHandle({ width, onResize }: { width: number; onResize(width: number): void }): ReactNode {
  const t = useTranslations("list");
  const grabbed = useRef({ x: 0, width });
  const forward = (handle: Element): number => (handle.matches(":dir(rtl)") ? -1 : 1);
  const grab = ({ currentTarget, pointerId, clientX, button }: PointerEvent): void => {
    if (button !== 0) return;
    currentTarget.setPointerCapture(pointerId);
    grabbed.current = { x: clientX, width };
  };
  const drag = ({ currentTarget, pointerId, clientX }: PointerEvent): void => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    onResize(grabbed.current.width + (clientX - grabbed.current.x) * forward(currentTarget));
  };
  const step = (event: KeyboardEvent): void => {
    const by = RESIZE_STEPS[event.key];
    if (!by) return;
    event.preventDefault();
    onResize(width + by * forward(event.currentTarget));
  };
  return (
    <div
      role="separator"
      tabIndex={0}
      aria-orientation="vertical"
      aria-label={t("resize")}
      aria-valuenow={width}
      aria-valuemin={MIN_WIDTH}
      aria-valuemax={MAX_WIDTH}
      onPointerDown={grab}
      onPointerMove={drag}
      onKeyDown={step}
      className="absolute inset-y-2 inset-e-0 w-2 cursor-col-resize touch-none border-e select-none hover:border-e-2 hover:border-accent"
    />
  );
}

export function HeaderCell({
  column: { field, label, width },
  isFirst,
  sorted,
  tick,
  onSort,
  onResize,
}: {
  column: TableColumn;
  isFirst: boolean;
  sorted?: Sorted;
  /** Stands before the heading. */
  tick?: ReactNode;
  onSort(withShift: boolean): void;
  onResize(width: number): void;
}): ReactNode {
  const t = useTranslations("list");
  const direction = sorted?.direction;
  return (
    <th
      scope="col"
      aria-label={label}
      aria-sort={direction}
      style={{ width }}
      className="sticky top-0 z-10 h-9 border-b bg-panel p-0 font-medium"
    >
      {tick}
      <button
        title={t("sortHint")}
        onClick={({ shiftKey }) => onSort(shiftKey)}
        className={clsx(
          "flex h-full w-full items-center gap-1 px-3 -outline-offset-2 select-none hover:text-ink",
          tick ? "ps-12" : isFirst && "ps-4",
          isNumeric(field) && "ltr:flex-row-reverse",
          !direction && "text-muted",
        )}
      >
        <span className="truncate">{label}</span>
        {direction === "ascending" && <ArrowUp className="size-3.5 text-accent" />}
        {direction === "descending" && <ArrowDown className="size-3.5 text-accent" />}
        {sorted?.rank && <span className="text-xs text-accent">{sorted.rank}</span>}
      </button>
      {field && <ResizeHandle width={width} onResize={onResize} />}
    </th>
  );
}
