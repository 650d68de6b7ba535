import { sameJson } from "@/lib/json";
import type { ModelView } from "@/lib/records/describe/model-view";
import { type RecordData, valueOf } from "@/lib/records/record";
import type { Part } from "../state/parts";

/**
 * Whether the stored record is no longer the one that a form shows. A new version is not enough: it may be of a field
 * that is hidden from the user, or come from their own work in a tab of related records, which also moves totals.
 */
export function hasChanged({ fields, relations }: ModelView, shown: RecordData, stored: RecordData): boolean {
  if (stored.version === shown.version) return false;
  const typed = fields.filter(
    ({ key, type }) => type !== "computed" && !relations.some((tab) => tab.key === key),
  );
  return (
    stored.model !== shown.model ||
    stored.draft !== shown.draft ||
    typed.some(({ key }) => !sameJson(valueOf(stored.values, key), valueOf(shown.values, key)))
  );
}

/** Whether a row has been added, removed or changed. The rows that the user has added are not stored yet. */
export function haveRowsChanged(rows: Pick<Part, "model" | "record">[], stored: RecordData[]): boolean {
  const shown = rows.filter(({ record }) => record);
  const isAsShown = (row: RecordData): boolean =>
    shown.some(({ model, record }) => record?.id === row.id && !hasChanged(model, record, row));
  return stored.length !== shown.length || !stored.every(isAsShown);
}
