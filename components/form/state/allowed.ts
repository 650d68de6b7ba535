import type { FieldView } from "@/lib/records/describe/model-view";
import { type RecordData, valueOf } from "@/lib/records/record";
import type { FormStart } from "../form-start";
import type { Part } from "./parts";

/** What a form offers, given the user's grants. The server checks it all again. */

/** A key field can be set only when its row is created. Grants may differ from record to record. */
export function takesInput(field: FieldView, record: RecordData | undefined): boolean {
  if (field.readOnly) return false;
  return record ? !field.fixed && !record.access?.readOnly.includes(field.key) : !field.readOnlyWhenNew;
}

/** Whether the user may edit or delete a part's stored record. */
export function allows(
  { model, record }: Pick<Part, "model" | "record">,
  action: "update" | "delete",
): boolean {
  return model.actions.includes(action) && (record?.access?.[action] ?? true);
}

/** Whether a form has anything that the user may change: its record, or its rows. */
export function canSave({ main, rows }: { main: Part; rows: Part[] }, { inlines = {} }: FormStart): boolean {
  return (
    !main.record ||
    allows(main, "update") ||
    rows.some((row) => allows(row, "update") || allows(row, "delete")) ||
    main.model.relations.some(({ key, canAdd }) => canAdd && valueOf(inlines, key))
  );
}
