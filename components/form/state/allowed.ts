import type { FieldView } from "@/lib/records/describe/field-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import { type RecordData, valueOf } from "@/lib/records/record";
import type { FormStart } from "../form-start";
import type { Part } from "./parts";

/** What a form offers, given the user's grants and the record's lock. The server checks it all again. */

/** A key field can be set only when its row is created. Grants may differ from record to record. */
export function takesInput(field: FieldView, record: RecordData | undefined): boolean {
  if (field.readOnly || record?.locked?.except.includes(field.key) === false) return false;
  return record ? !field.fixed && !record.access?.readOnly.includes(field.key) : !field.readOnlyWhenNew;
}

/** Whether the user may edit or delete a part's stored record. */
export function allows(
  { model, record }: Pick<Part, "model" | "record">,
  action: "update" | "delete",
): boolean {
  if (action === "delete" && record?.locked) return false;
  return model.actions.includes(action) && (record?.access?.[action] ?? true);
}

/** Whether a record's lock keeps records from being added to one of its relations. */
export function isFrozen(record: RecordData | undefined, { key, isPart }: RelationView): boolean {
  return isPart === true && record?.locked?.except.includes(key) === false;
}

const isEditable = (part: Part): boolean =>
  allows(part, "update") && (!part.record?.locked || part.inputs.length > 0);

/** Whether a form has anything that the user may change: its record, or its rows. */
export function canSave({ main, rows }: { main: Part; rows: Part[] }, { inlines = {} }: FormStart): boolean {
  return (
    !main.record ||
    isEditable(main) ||
    rows.some((row) => isEditable(row) || allows(row, "delete")) ||
    main.model.relations.some(
      (relation) => relation.canAdd && valueOf(inlines, relation.key) && !isFrozen(main.record, relation),
    )
  );
}
