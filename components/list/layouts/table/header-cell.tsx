"use client";

import type { Header } from "@tanstack/react-table";
import clsx from "clsx";
import { ArrowDown, ArrowUp } from "lucide-react";
import { useTranslations } from "next-intl";
import type { KeyboardEvent, ReactNode } from "react";
import type { RecordData } from "@/lib/records/record";
import type { Sorted } from "./sorting";
import type { Features } from "./use-record-table";
import { isNumeric, MAX_WIDTH, MIN_WIDTH } from "./use-table-columns";

const RESIZE_STEPS: Record<string, number> = { ArrowLeft: -16, ArrowRight: 16 };

export function HeaderCell({
  header,
  sorted,
  tick,
  onSort,
  onResize,
}: {
  header: Header<Features, RecordData>;
  sorted?: Sorted;
  /** Stands before the heading. */
  tick?: ReactNode;
  onSort(withShift: boolean): void;
  onResize(size: number): void;
}): ReactNode {
  const t = useTranslations("list");
  const { column } = header;
  const label = String(column.columnDef.header);
  const direction = sorted?.direction;
  const resizeByKey = (event: KeyboardEvent): void => {
    const step = RESIZE_STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    onResize(header.getSize() + (event.currentTarget.matches(":dir(rtl)") ? -step : step));
  };
  return (
    <th
      scope="col"
      aria-label={label}
      aria-sort={direction}
      style={{ width: header.getSize() }}
      className="sticky top-0 z-10 h-9 border-b bg-panel p-0 font-medium"
    >
      {tick}
      <button
        title={t("sortHint")}
        onClick={({ shiftKey }) => onSort(shiftKey)}
        className={clsx(
          "flex h-full w-full items-center gap-1 px-3 -outline-offset-2 select-none hover:text-ink",
          tick ? "ps-12" : header.index === 0 && "ps-4",
          isNumeric(column.columnDef.meta?.field) && "ltr:flex-row-reverse",
          !direction && "text-muted",
        )}
      >
        <span className="truncate">{label}</span>
        {direction === "ascending" && <ArrowUp className="size-3.5 text-accent" />}
        {direction === "descending" && <ArrowDown className="size-3.5 text-accent" />}
        {sorted?.rank && <span className="text-xs text-accent">{sorted.rank}</span>}
      </button>
      {column.getCanResize() && (
        <div
          role="separator"
          tabIndex={0}
          aria-orientation="vertical"
          aria-label={t("resize")}
          aria-valuenow={header.getSize()}
          aria-valuemin={MIN_WIDTH}
          aria-valuemax={MAX_WIDTH}
          onMouseDown={header.getResizeHandler()}
          onTouchStart={header.getResizeHandler()}
          onKeyDown={resizeByKey}
          className="absolute inset-y-2 inset-e-0 w-2 cursor-col-resize touch-none border-e select-none hover:border-e-2 hover:border-accent"
        />
      )}
    </th>
  );
}
