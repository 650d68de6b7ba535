"use client";

import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useId } from "react";
import { retryImport } from "../../../ui/retry-import";
import { errorToast } from "../../../ui/toast";
import { BodyRow } from "./body-row";
import { HeaderCell } from "./header-cell";
import { Tick } from "./tick";
import { totalsOf } from "../../columns/totals";
import { useRange } from "./use-range";
import { type RecordTableProps, type TableBody, useRecordTable } from "./use-record-table";
import { useTableKeys } from "./use-table-keys";

const TotalsRow = dynamic(() => retryImport(() => import("./totals-row")), { loading: () => null });

const plainBody: TableBody = (rows, { className }) => <tbody className={className}>{rows}</tbody>;

export function RecordTable(props: RecordTableProps): ReactNode {
  const { model, records, selection, asOf, panel, editorFor, action, body = plainBody } = props;
  const t = useTranslations("list");
  const id = useId();
  const table = useRecordTable(props);
  const headers = table.getLeafHeaders();
  const fields = headers.map(({ column }) => column.columnDef.meta?.field);
  const keys = useTableKeys({
    records,
    selection,
    onEdit(row, column, cell) {
      const [record, field] = [records[row], fields[column]];
      if (record && field) editorFor?.(record, field)?.(cell);
    },
  });
  const range = useRange(keys.ref, {
    ...props,
    fields,
    onEdit(record, field, cell) {
      const edit = field && editorFor?.(record, field);
      if (edit) edit(cell);
      else errorToast(t("notEditable"));
    },
  });
  const pageTick = selection && (
    <Tick
      label={t("tickPage")}
      checked={selection.isWholePage}
      partly={selection.records.length > 0 && !selection.isWholePage}
      onToggle={selection.isWholePage ? selection.clear : selection.widen}
    />
  );
  const rows = records.map((record, index) => {
    const isTicked = selection?.has(record) ?? false;
    const tick = selection && (
      <Tick
        label={t("tickRow", { title: record.title })}
        checked={isTicked}
        onToggle={(withShift) => selection.toggle(index, withShift)}
      />
    );
    // A row keeps its element, and so its focus, when others' saves move it. A view may hold the same row twice.
    const isRepeat = records.findIndex((other) => other.id === record.id) < index;
    return (
      <BodyRow
        key={`${isRepeat ? index : ""} ${record.id}`}
        nameId={`${id}${index}`}
        {...{ record, fields, asOf, panel, isTicked, tick, editorFor, action }}
      />
    );
  });
  return (
    <table
      {...keys}
      {...range}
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
      {body(rows, { fields, className: selection ? "record-rows with-ticks" : "record-rows" })}
      {props.withTotals && totalsOf(props.columns.all).length > 0 && <TotalsRow fields={fields} />}
    </table>
  );
}
