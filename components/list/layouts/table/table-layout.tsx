"use client";

import dynamic from "next/dynamic";
import { type ReactNode, useImperativeHandle } from "react";
import { recordKey } from "../../../addresses";
import { offeredActions } from "../../../bulk/offered";
import { retryImport } from "../../../ui/retry-import";
import { useList } from "../../controller/list-context";
import { type RecordElements, usePlace } from "../../place/use-place";
import type { LayoutProps } from "../layout";
import { Scroller } from "../shared/scroller";
import { RecordTable } from "./record-table";
import { useCellEditing } from "./use-cell-editing";
import type { TableBody } from "./table-props";
import { focusRow, rowIndexAt } from "./use-table-keys";

const CellEditor = dynamic(() => retryImport(() => import("./cell-editor")));
const NoRows = dynamic(() => retryImport(() => import("../../no-rows")).then((module) => module.NoRows), {
  loading: () => null,
});

const ROWS: RecordElements = {
  indexAt: rowIndexAt,
  focus: (scroller, index, block) => focusRow(scroller?.querySelector("table"), index, block),
};

/** Draws a list as a table whose cells can be edited in place. */
export function TableLayout({ ref, body }: LayoutProps & { body?: TableBody }): ReactNode {
  const list = useList();
  const { model, records, columns, selection, query, update, isLoading, asOf } = list;
  const { cell, editorFor, close } = useCellEditing(model, asOf !== undefined);
  const { scroller, focusRecords } = usePlace(list, ROWS);
  useImperativeHandle(ref, () => ({ focusRecords }));

  return (
    <>
      <Scroller {...scroller} isLoading={isLoading} className="scroll-pt-9 has-[tfoot]:scroll-pb-12">
        {records.length > 0 || body ? (
          <RecordTable
            {...{ model, records, columns, asOf, editorFor, body }}
            sort={query.sort ?? model.list.sort}
            onSort={(changed) => update({ sort: changed || null })}
            selection={offeredActions(model, asOf).length > 0 ? selection : undefined}
            panel={asOf ? undefined : list.panel}
            cells={list.cells}
            hasMore={Boolean(list.page?.next)}
            withTotals
          />
        ) : (
          (list.page || list.problems.length > 0) && <NoRows />
        )}
      </Scroller>
      {cell && (
        <CellEditor
          key={`${recordKey(cell.record)} ${cell.fieldKey}`}
          cell={cell}
          onSaved={list.showSaved}
          onClose={close}
        />
      )}
    </>
  );
}
