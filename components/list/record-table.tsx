"use client";

import clsx from "clsx";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import type { MouseEvent, ReactNode } from "react";
import { patiently } from "../ui/patiently";
import { BodyCell } from "./body-cell";
import { HeaderCell } from "./header-cell";
import { Tick } from "./tick";
import { totalsOf } from "./totals";
import { type RecordTableProps, useRecordTable } from "./use-record-table";
import { useTableKeys } from "./use-table-keys";

const TotalsRow = dynamic(() => patiently(() => import("./totals-row")), { loading: () => null });

/** A click anywhere in a row follows its first link, unless it was on a control or selected some text. */
function openRow({ target, currentTarget, ctrlKey, metaKey }: MouseEvent<HTMLElement>): void {
  if ((target as Element).closest("a, button, label") || getSelection()?.toString()) return;
  currentTarget
    .querySelector("a")
    ?.dispatchEvent(new window.MouseEvent("click", { bubbles: true, cancelable: true, ctrlKey, metaKey }));
}

export function RecordTable(props: RecordTableProps): ReactNode {
  const { model, records, selection, editorFor, action } = props;
  const t = useTranslations("list");
  const table = useRecordTable(props);
  const headers = table.getLeafHeaders();
  const fields = headers.map(({ column }) => column.columnDef.meta?.field);
  const editorAt = (row: number, column: number) => {
    const [record, field] = [records[row], fields[column]];
    return record && field && editorFor?.(record, field);
  };
  const keys = useTableKeys({
    ...{ modelKey: model.key, records, selection },
    onEdit: (row, column, cell) => editorAt(row, column)?.(cell),
  });
  const pageTick = selection && (
    <Tick
      label={t("tickPage")}
      checked={selection.isWholePage}
      partly={selection.records.length > 0 && !selection.isWholePage}
      onToggle={selection.isWholePage ? selection.clear : selection.widen}
    />
  );
  return (
    <table
      {...keys}
      aria-label={model.plural}
      style={{ width: table.getTotalSize() }}
      className="min-w-full table-fixed border-separate border-spacing-0"
    >
      <thead>
        {/* The last, generated cell takes up the spare width, so that columns are as wide as they were set. */}
        <tr className="after:sticky after:top-0 after:table-cell after:border-b after:border-line after:bg-panel">
          {headers.map((header, index) => (
            <HeaderCell
              key={header.id}
              header={header}
              showsRank={props.sort.includes(",")}
              tick={index === 0 && pageTick}
              onResize={(size) => table.setColumnSizing((sizes) => ({ ...sizes, [header.column.id]: size }))}
            />
          ))}
          {action && <td className="w-10 border-b bg-panel" />}
        </tr>
      </thead>
      <tbody>
        {table.getRowModel().rows.map((row) => {
          const isTicked = selection?.has(row.original) ?? false;
          const tick = selection && (
            <Tick
              label={t("tickRow", { title: row.original.title })}
              checked={isTicked}
              onToggle={(withShift) => selection.toggle(row.index, withShift)}
            />
          );
          return (
            <tr
              key={row.id}
              onClick={openRow}
              className={clsx(
                "cursor-pointer after:table-cell after:border-b after:border-line",
                isTicked ? "bg-accent-soft" : "hover:bg-panel has-focus-visible:bg-panel",
              )}
            >
              {headers.map(({ id }, index) => (
                <BodyCell
                  key={id}
                  record={row.original}
                  field={fields[index]}
                  opensRecord={index === 0}
                  asOf={props.asOf}
                  tick={index === 0 && tick}
                  onEdit={editorAt(row.index, index)}
                />
              ))}
              {action && (
                <td className="sticky inset-e-0 border-b bg-page pe-1 text-end">{action(row.original)}</td>
              )}
            </tr>
          );
        })}
      </tbody>
      {props.withTotals && totalsOf(props.columns.all).length > 0 && <TotalsRow fields={fields} />}
    </table>
  );
}
