import { fieldsOfLayout } from "@/lib/models/layouts";
import type { FieldView } from "@/lib/records/describe/field-view";
import { useList } from "../../controller/list-context";

/** The field that the list's layout groups by. A layout whose field the reader lacks is never drawn. */
export function useGroupField(): FieldView {
  const { model, layout } = useList();
  const field = model.fields.find(({ key }) => fieldsOfLayout(layout).includes(key));
  if (!field) throw new Error("The layout has no field to group by.");
  return field;
}
