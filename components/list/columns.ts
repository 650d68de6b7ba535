import type { ColumnLayout } from "@/lib/records/column-layout";
import type { FieldView, ModelView } from "@/lib/records/model-view";

export interface ListColumn {
  id: number;
  field: FieldView;
  visible: boolean;
  width?: number;
}

/** Every field as a column: first as the user arranged them, then as the model does. */
export function arrangeColumns({ fields, list }: ModelView, layout: ColumnLayout): ListColumn[] {
  const byId = new Map(fields.map((field) => [field.id, field]));
  const arranged = layout.columns.flatMap(({ field: id, visible, width }) => {
    const field = byId.get(id);
    byId.delete(id);
    return field ? { id, field, visible, width } : [];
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
  return { columns: columns.map(({ id, visible, width }) => ({ field: id, visible, width })) };
}
