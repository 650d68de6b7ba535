import type { FieldView } from "@/lib/records/model-view";
import type { Preview, RecordData } from "@/lib/records/record";

/** What a form opens with. */
export interface FormStart extends Preview {
  /** Absent for a new record, whose `values` are then its defaults. */
  record?: RecordData;
  /** The keys of the values that count as typed, such as those from the address. */
  prefilled?: string[];
}

export type Drafts = Record<string, unknown>;

/** Not the key, because react-hook-form refuses names such as `constructor`. */
export function draftName({ id }: FieldView): string {
  return `field${id}`;
}
