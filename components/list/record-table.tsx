"use client";

import type { Cell, Header } from "@tanstack/react-table";
import clsx from "clsx";
import { ArrowDown, ArrowUp } from "lucide-react";
import { useTranslations } from "next-intl";
import type { KeyboardEvent, MouseEvent, ReactNode } from "react";
import type { FieldView } from "@/lib/records/model-view";
import type { RecordData } from "@/lib/records/record";
import { recordAddress } from "../addresses";
import { fieldUi } from "../fields";
import { FieldValue } from "../fields/field-value";
import { Withheld } from "../fields/withheld";
import { Badge } from "../ui/badge";
import { Link } from "../ui/link";
import { COLUMN_WIDTHS, type Features, type RecordTableProps, useRecordTable } from "./use-record-table";

const RESIZE_STEPS: Record<string, number> = { ArrowLeft: -16, ArrowRight: 16 };

const isNumeric = (field: FieldView | undefined): boolean =>
  field !== undefined && fieldUi[field.valueType].numeric === true;

function HeaderCell({
  header,
  showsRank,
  onResize,
}: {
  header: Header<Features, RecordData>;
  showsRank: boolean;
  onResize(size: number): void;
}): ReactNode {
  const t = useTranslations("list");
  const { column } = header;
  const label = String(column.columnDef.header);
  const direction = column.getIsSorted();
  const resizeByKey = (event: KeyboardEvent): void => {
    const step = RESIZE_STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    onResize(header.getSize() + step);
  };
  return (
    <th
      scope="col"
      aria-label={label}
      aria-sort={direction ? (direction === "asc" ? "ascending" : "descending") : undefined}
      style={{ width: header.getSize() }}
      className="group/header sticky top-0 z-10 h-9 border-b bg-panel p-0 font-medium"
    >
      <button
        title={t("sortHint")}
        onClick={column.getToggleSortingHandler()}
        className={clsx(
          "flex h-full w-full items-center gap-1 px-3 -outline-offset-2 select-none group-first/header:ps-4 hover:text-ink",
          isNumeric(column.columnDef.meta?.field) && "flex-row-reverse",
          !direction && "text-muted",
        )}
      >
        <span className="truncate">{label}</span>
        {direction === "asc" && <ArrowUp className="size-3.5 text-accent" />}
        {direction === "desc" && <ArrowDown className="size-3.5 text-accent" />}
        {direction && showsRank && <span className="text-xs text-accent">{column.getSortIndex() + 1}</span>}
      </button>
      {column.getCanResize() && (
        <div
          role="separator"
          tabIndex={0}
          aria-orientation="vertical"
          aria-label={t("resize")}
          aria-valuenow={header.getSize()}
          aria-valuemin={COLUMN_WIDTHS.minSize}
          aria-valuemax={COLUMN_WIDTHS.maxSize}
          onMouseDown={header.getResizeHandler()}
          onTouchStart={header.getResizeHandler()}
          onKeyDown={resizeByKey}
          className="absolute inset-y-2 inset-e-0 w-2 cursor-col-resize touch-none border-e select-none hover:border-e-2 hover:border-accent"
        />
      )}
    </th>
  );
}

function BodyCell({
  cell,
  opensRecord,
  asOf,
}: {
  cell: Cell<Features, RecordData>;
  opensRecord: boolean;
  asOf?: string;
}): ReactNode {
  const t = useTranslations("list");
  const { model, id, title, draft, access } = cell.row.original;
  const field = cell.column.columnDef.meta?.field;
  const value = cell.getValue();
  const content = !field ? (
    title
  ) : access?.hidden.includes(field.key) ? (
    <Withheld />
  ) : (
    value !== undefined && <FieldValue field={field} value={value} />
  );
  return (
    <td
      className={clsx(
        "relative h-9 truncate border-b px-3 first:ps-4",
        isNumeric(field) && "text-end tabular-nums",
      )}
    >
      {opensRecord ? (
        <span className="flex items-center gap-2 in-[.text-end]:justify-end">
          <Link
            href={`${recordAddress({ model, id })}${asOf ? `?asOf=${asOf}` : ""}`}
            className="truncate rounded-xs font-medium hover:underline"
          >
            {content}
          </Link>
          {draft && (
            <span className="shrink-0">
              <Badge color="yellow">{t("draft")}</Badge>
            </span>
          )}
        </span>
      ) : (
        content
      )}
    </td>
  );
}

/** A click anywhere in a row follows its first link, unless it was on another link or selected some text. */
function openRow({ target, currentTarget, ctrlKey, metaKey }: MouseEvent<HTMLElement>): void {
  if ((target as Element).closest("a, button") || getSelection()?.toString()) return;
  currentTarget
    .querySelector("a")
    ?.dispatchEvent(new window.MouseEvent("click", { bubbles: true, cancelable: true, ctrlKey, metaKey }));
}

export function RecordTable(props: RecordTableProps): ReactNode {
  const table = useRecordTable(props);
  return (
    <table
      aria-label={props.model.plural}
      style={{ width: table.getTotalSize() }}
      className="min-w-full table-fixed border-separate border-spacing-0"
    >
      <thead>
        {/* The last, generated cell takes up the spare width, so that columns are as wide as they were set. */}
        <tr className="after:sticky after:top-0 after:table-cell after:border-b after:border-line after:bg-panel">
          {table.getLeafHeaders().map((header) => (
            <HeaderCell
              key={header.id}
              header={header}
              showsRank={props.sort.includes(",")}
              onResize={(size) => table.setColumnSizing((sizes) => ({ ...sizes, [header.column.id]: size }))}
            />
          ))}
          {props.action && <td className="w-10 border-b bg-panel" />}
        </tr>
      </thead>
      <tbody>
        {table.getRowModel().rows.map((row) => (
          <tr
            key={row.id}
            onClick={openRow}
            className="cursor-pointer after:table-cell after:border-b after:border-line hover:bg-panel"
          >
            {row.getAllCells().map((cell, index) => (
              <BodyCell key={cell.id} cell={cell} opensRecord={index === 0} asOf={props.asOf} />
            ))}
            {props.action && (
              <td className="sticky inset-e-0 border-b bg-page pe-1 text-end">
                {props.action(row.original)}
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
