import type { TotalKind } from "@/lib/models/views";
import type { ColumnLayout } from "@/lib/models/column-layout";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import { MAX_LINKS_IN_CELL } from "../../fields/reference/links-draft";

export interface ListColumn {
  id: number;
  field: FieldView;
  visible: boolean;
  width?: number;
  total?: TotalKind;
}

/** Every field as a column: first as the user arranged them, then as the model does. */
export function arrangeColumns({ fields, list }: ModelView, layout: ColumnLayout): ListColumn[] {
  const byId = new Map(fields.map((field) => [field.id, field]));
  const arranged = layout.columns.flatMap(({ field: id, ...settings }) => {
    const field = byId.get(id);
    byId.delete(id);
    return field ? { id, field, ...settings } : [];
  });
  const placeOf = ({ key }: FieldView): number =>
    list.columns.includes(key) ? list.columns.indexOf(key) : fields.length;
  const rest = [...byId.values()].sort((a, b) => placeOf(a) - placeOf(b));
  return [
    ...arranged,
    ...rest.map((field) => ({ id: field.id, field, visible: list.columns.includes(field.key) })),
  ];
}

export function toLayout(columns: ListColumn[]): ColumnLayout {
  return { columns: columns.map(({ id, visible, width, total }) => ({ field: id, visible, width, total })) };
}

export function visibleKeys(columns: ListColumn[]): string[] {
  return columns.flatMap(({ field, visible }) => (visible ? field.key : []));
}

/** The columns, with the widths and totals that they have in `source`. */
export function withMeasures(columns: ListColumn[], source: ListColumn[]): ListColumn[] {
  return columns.map((column) => {
    const { width, total } = source.find(({ id }) => id === column.id) ?? column;
    return { ...column, width, total };
  });
}

export function haveSameMeasures(columns: ListColumn[], others: ListColumn[]): boolean {
  const measured = withMeasures(columns, others);
  return columns.every(
    ({ width, total }, at) => width === measured[at]?.width && total === measured[at]?.total,
  );
}

/** A layout that shows just these fields, in this order. Their widths and totals are those of `base`. */
export function layoutShowing(
  model: ModelView,
  keys: string[],
  base: ColumnLayout = { columns: [] },
): ColumnLayout {
  const placeOf = ({ field }: ListColumn): number =>
    keys.includes(field.key) ? keys.indexOf(field.key) : keys.length;
  return toLayout(
    arrangeColumns(model, base)
      .sort((a, b) => placeOf(a) - placeOf(b))
      .map((column) => ({ ...column, visible: keys.includes(column.field.key) })),
  );
}

/** A cell has room for only the start of a long text or of a long list. */
export const CELL_SHAPE = { excerpt: 100, mostLinks: MAX_LINKS_IN_CELL };

export const TYPE_KEY = "_model";

/** In a list of several subtypes, what a record's own lacks is empty, rather than still to be fetched. */
export function withTypes({ family, subtypeFields }: ModelView, records: RecordData[]): RecordData[] {
  if (family.length === 1) return records;
  const blank = Object.fromEntries(subtypeFields.map(({ key }) => [key, null]));
  return records.map((record) => ({
    ...record,
    values: { ...blank, ...record.values, [TYPE_KEY]: record.model },
  }));
}

/** A model as its list shows it: with its subtypes' fields, and each record's type as one more. */
export function forList(model: ModelView, typeLabel: string): ModelView {
  if (model.family.length === 1) return model;
  const options = model.family
    .filter(({ abstract }) => !abstract)
    .map(({ key, label }) => ({ key, slot: key, label }));
  const type: FieldView = {
    ...{ id: 0, key: TYPE_KEY, type: "choice", valueType: "choice", label: typeLabel, settings: { options } },
    ...{ required: true, readOnly: true, derived: false, targets: [], narrowedBy: [] },
  };
  const columns = model.list.columns.toSpliced(1, 0, TYPE_KEY);
  return {
    ...model,
    fields: [...model.fields, type, ...model.subtypeFields],
    list: { ...model.list, columns },
  };
}
