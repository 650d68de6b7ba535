import {
  type ColumnDef,
  columnResizingFeature,
  columnSizingFeature,
  functionalUpdate,
  type ReactTable,
  tableFeatures,
  useTable,
} from "@tanstack/react-table";
import { type ReactNode, useMemo, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import { directionOf } from "@/lib/i18n/direction";
import type { Locale } from "@/lib/i18n/locale";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import { type RecordData, valueOf, withCurrency } from "@/lib/records/record";
import { fieldUi } from "../../../fields";
import { useViewerLocale } from "../../../locale";
import type { ListColumn } from "../../columns";
import type { Columns } from "../../columns/use-columns";
import type { CellTools } from "../../controller/use-cell-tools";
import type { RecordPanel } from "../../controller/use-record-panel";
import type { Selection } from "../../controller/use-selection";

const features = tableFeatures({
  columnSizingFeature,
  columnResizingFeature,
  columnMeta: {} as { field?: FieldView },
});

export type Features = typeof features;

export const COLUMN_WIDTHS = { minSize: 64, maxSize: 1200 };

const CHARACTER_WIDTH = 7;
const DRAFT_BADGE_WIDTH = 56;
const TICK_WIDTH = 32;
const PANEL_LINK_WIDTH = 28;
/** A sum has more digits than the values that it adds up. */
const TOTAL_WIDTH = 24;
/** It is written as its code, which takes more room than a symbol. */
const WIDE_CURRENCY = "CHF";
/** In characters: the note that stands for what the reader may not see. */
const WITHHELD_LENGTH = 12;

/** Draws the table's bodies round its rows, of which there is one for each record. */
export type TableBody = (
  rows: ReactNode[],
  table: { fields: (FieldView | undefined)[]; className: string },
) => ReactNode;

export interface RecordTableProps {
  model: ModelView;
  records: RecordData[];
  columns: Columns;
  sort: string;
  onSort(sort: string): void;
  /** The moment that the records are of, at which their links open them too. */
  asOf?: string;
  selection?: Selection;
  /** Given where a record can open beside the table. */
  panel?: RecordPanel;
  /** What opens a cell's editor, if its value can be edited in place. */
  editorFor?(record: RecordData, field: FieldView): ((cell: HTMLElement) => void) | undefined;
  /** Given where rows can be pasted, and cells tapped. */
  cells?: CellTools;
  /** The list has further records, which the table does not show. */
  hasMore?: boolean;
  /** Only inside a `ListScreen`, which knows what there is to add up. */
  withTotals?: boolean;
  body?: TableBody;
  /** A control at the end of each row. */
  action?(record: RecordData): ReactNode;
}

export function isNumeric(field: FieldView | undefined): boolean {
  return field !== undefined && fieldUi[field.valueType].numeric === true;
}

// The table keeps columns in plain objects by id, where a field called `constructor` would not be safe.
const columnId = (key: string): string => `.${key}`;

/** Wide enough for the heading and for the values that the list opened with. */
function fittingWidth(field: FieldView, sample: RecordData[], locale: Locale): number {
  const values = sample
    .map((record) => valueOf(record.values, field.key) ?? null)
    .filter((value) => value !== null);
  // Formatting is slow, and the longest number is the longest once formatted too.
  const telling = isNumeric(field)
    ? values.sort((a, b) => String(b).length - String(a).length).slice(0, 3)
    : values;
  const hasOwnCurrency = sample.some(({ currencies = {} }) => valueOf(currencies, field.key));
  const { settings } = hasOwnCurrency ? withCurrency(field, WIDE_CURRENCY) : field;
  const lengths = telling.map(
    (value) => fieldTypes[field.valueType].format(value, settings, locale).length || WITHHELD_LENGTH,
  );
  if (sample.some(({ access }) => access?.hidden.includes(field.key))) lengths.push(WITHHELD_LENGTH);
  const { pictureWidth = 0 } = fieldUi[field.valueType];
  const forValues = lengths.length > 0 ? Math.max(...lengths) * CHARACTER_WIDTH + pictureWidth + 44 : 140;
  return Math.min(Math.max(forValues, field.label.length * CHARACTER_WIDTH + 60), 320);
}

function fieldColumn({ field, total }: ListColumn, size: number): ColumnDef<Features, RecordData> {
  return {
    id: columnId(field.key),
    header: field.label,
    accessorFn: ({ values }) => valueOf(values, field.key),
    size: size + (total ? TOTAL_WIDTH : 0),
    meta: { field },
  };
}

/** Lays out the columns, whose state lives with the user. */
export function useRecordTable({
  model,
  records,
  columns,
  selection,
  panel,
}: RecordTableProps): ReactTable<Features, RecordData> {
  const locale = useViewerLocale();
  const [sample] = useState(records);
  const controls = (selection ? TICK_WIDTH : 0) + (panel ? PANEL_LINK_WIDTH : 0);
  const definitions = useMemo(() => {
    const visible = columns.all.filter((column) => column.visible);
    const title: ColumnDef<Features, RecordData> = {
      id: columnId("_title"),
      header: model.label,
      accessorFn: (record) => record.title,
      size: Math.min(
        Math.max(model.label.length, ...sample.map((record) => record.title.length)) * CHARACTER_WIDTH + 48,
        320,
      ),
      enableResizing: false,
    };
    // The first cell opens the record, so one that is a link already gets the title before it.
    const needsTitle = !visible[0] || fieldUi[visible[0].field.valueType].linked;
    const [first = title, ...others] = [
      ...(needsTitle ? [title] : []),
      ...visible.map((column) => fieldColumn(column, fittingWidth(column.field, sample, locale))),
    ];
    const badge = sample.some(({ draft }) => draft) ? DRAFT_BADGE_WIDTH : 0;
    return [{ ...first, size: (first.size ?? 0) + badge + controls }, ...others];
  }, [columns.all, model.label, sample, locale, controls]);

  const columnSizing = useMemo(
    () =>
      Object.fromEntries(
        columns.all.flatMap(({ field, width }) => (width ? [[columnId(field.key), width]] : [])),
      ),
    [columns.all],
  );

  return useTable({
    features,
    data: records,
    columns: definitions,
    defaultColumn: COLUMN_WIDTHS,
    columnResizeMode: "onChange",
    columnResizeDirection: directionOf(locale.language),
    state: { columnSizing },
    onColumnSizingChange(change) {
      const sizes = functionalUpdate(change, columnSizing);
      const fit = (size: number | undefined): number | undefined =>
        size === undefined
          ? undefined
          : Math.round(Math.min(Math.max(size, COLUMN_WIDTHS.minSize), COLUMN_WIDTHS.maxSize));
      columns.arrange(
        columns.all.map((column) => ({ ...column, width: fit(sizes[columnId(column.field.key)]) })),
      );
    },
  });
}
