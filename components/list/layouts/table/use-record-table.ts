import {
  type ColumnDef,
  columnResizingFeature,
  columnSizingFeature,
  functionalUpdate,
  type ReactTable,
  tableFeatures,
  useTable,
} from "@tanstack/react-table";
import { useMemo } from "react";
import { directionOf } from "@/lib/i18n/direction";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RecordData } from "@/lib/records/record";
import { useViewerLocale } from "../../../locale";
import type { RecordTableProps } from "./table-props";
import { allowedWidth, useTableColumns } from "./use-table-columns";

const features = tableFeatures({
  columnSizingFeature,
  columnResizingFeature,
  columnMeta: {} as { field?: FieldView },
});

export type Features = typeof features;

// The table keeps columns in plain objects by id, where a field called `constructor` would not be safe.
const columnId = (field: FieldView | undefined): string => `.${field?.key ?? "_title"}`;

/** Lays out the columns, whose state lives with the user. */
export function useRecordTable(props: RecordTableProps): ReactTable<Features, RecordData> {
  const { all, arrange } = props.columns;
  const { language } = useViewerLocale();
  const shown = useTableColumns(props);
  const columns = useMemo(
    () =>
      shown.map(({ field, label, width }): ColumnDef<Features, RecordData> => ({
        id: columnId(field),
        header: label,
        size: width,
        enableResizing: field !== undefined,
        meta: { field },
      })),
    [shown],
  );
  return useTable({
    features,
    data: props.records,
    columns,
    columnResizeMode: "onChange",
    columnResizeDirection: directionOf(language),
    onColumnSizingChange(change) {
      const sizes = functionalUpdate(change, {});
      arrange(
        all.map((column) => {
          const size = sizes[columnId(column.field)];
          return size === undefined ? column : { ...column, width: allowedWidth(size) };
        }),
      );
    },
  });
}
