import { valueOf } from "@/lib/records/record";
import type { FormStart } from "./form-start";
import { allows } from "./parts";
import type { RecordForm } from "./use-record-form";

/** Whether a form has anything that the user may change: its record, or its rows. */
export function canSave({ main, rows }: RecordForm, { inlines = {} }: FormStart): boolean {
  return (
    !main.record ||
    allows(main, "update") ||
    rows.some((row) => allows(row, "update") || allows(row, "delete")) ||
    main.model.relations.some(({ key, canAdd }) => canAdd && valueOf(inlines, key))
  );
}
