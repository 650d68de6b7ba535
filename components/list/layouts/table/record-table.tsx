"use client";

import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useCallback, useLayoutEffect, useRef } from "react";
import { retryImport } from "../../../ui/retry-import";
import { errorToast } from "../../../ui/toast";
import { useSame } from "../../../use-same";
import { BodyRow } from "./body-row";
import { HeaderCell } from "./header-cell";
import { sortedBy, toggleSort } from "./sorting";
import type { RecordTableProps, TableBody } from "./table-props";
import { Tick } from "./tick";
import { totalsOf } from "../../columns/totals";
import { useRange } from "./use-range";
import { useRecordTable } from "./use-record-table";
import { useTableKeys } from "./use-table-keys";

const TotalsRow = dynamic(() => retryImport(() => import("./totals-row")), { loading: () => null });

const plainBody: TableBody = (rows, { className }) => <tbody className={className}>{rows}</tbody>;

export function RecordTable(props: RecordTableProps): ReactNode {
  const { model, records, sort, onSort, selection, asOf, panel, editorFor, action, body = plainBody } = props;
  const t = useTranslations("list");
  const table = useRecordTable(props);
  const headers = table.getLeafHeaders();
  const fields = useSame(headers.map(({ column }) => column.columnDef.meta?.field));
  const sortKeyAt = (column: number): string => fields[column]?.key ?? "_title";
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
  // Rows are drawn again only when they change, so their handler must not.
  const latest = useRef({ records, selection });
  useLayoutEffect(() => void (latest.current = { records, selection }));
  const onTick = useCallback((id: string, withShift: boolean) => {
    const index = latest.current.records.findIndex((record) => record.id === id);
    latest.current.selection?.toggle(index, withShift);
  }, []);
  const rows = records.map((record, index) => {
    // A row keeps its element, and so its focus, when others' saves move it. A view may hold the same row twice.
    const isRepeat = records.findIndex((other) => other.id === record.id) < index;
    return (
      <BodyRow
        key={`${isRepeat ? index : ""} ${record.id}`}
        {...{ record, fields, asOf, onTick, editorFor, action }}
        isTicked={selection?.has(record) ?? false}
        tickLabel={selection && t("tickRow", { title: record.title })}
        hasPanel={panel !== undefined}
        panelAddress={panel?.openId === undefined ? undefined : panel.addressOf(record.id)}
        isInPanel={panel?.openId === record.id}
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
              sorted={sortedBy(sort, sortKeyAt(index))}
              onSort={(withShift) => onSort(toggleSort(sort, sortKeyAt(index), withShift, model.list.sort))}
              tick={index === 0 && pageTick}
              onResize={(size) => table.setColumnSizing({ [header.column.id]: size })}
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
