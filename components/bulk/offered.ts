import type { BulkAction } from "@/lib/records/bulk/targets";
import type { ActionView } from "@/lib/records/describe/action-view";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import { takesInput } from "../form/state/allowed";

/** What a list offers, given the user's grants. The server checks it all again. */

export type OfferedAction = BulkAction | "export";

export function mayChange({ family }: ModelView, record: RecordData, action: BulkAction): boolean {
  const isGranted = family.some(({ key, actions }) => key === record.model && actions.includes(action));
  const isLocked = record.locked && (action === "delete" || record.locked.except.length === 0);
  return isGranted && !isLocked && (record.access?.[action] ?? true);
}

/**
 * The actions for these records, or for any if none are given. An action that only some allow is still offered, and its
 * refusal names the rest.
 */
export function offeredActions(
  model: ModelView,
  asOf: string | undefined,
  records?: RecordData[],
): OfferedAction[] {
  const changes = (["update", "delete"] as const).filter((action) =>
    records
      ? records.some((record) => mayChange(model, record, action))
      : model.family.some(({ actions }) => actions.includes(action)),
  );
  return [...(asOf ? [] : changes), ...(model.actions.includes("export") ? (["export"] as const) : [])];
}

/** The model's own actions that can run on at least one of these records, or all of them if none are given. */
export function offeredRuns(
  { workflow }: ModelView,
  asOf: string | undefined,
  records?: RecordData[],
): ActionView[] {
  if (asOf) return [];
  return workflow.actions.filter(({ key }) => records?.some(({ actions }) => actions.includes(key)) ?? true);
}

/** A subtype's own fields are set in its own list, where every record has them. */
export function offeredFields({ fields, subtypeFields }: ModelView, records?: RecordData[]): FieldView[] {
  return fields.filter(
    (field) =>
      !subtypeFields.some(({ id }) => id === field.id) &&
      (records ? records.some((record) => takesInput(field, record)) : !field.readOnly && !field.fixed),
  );
}
