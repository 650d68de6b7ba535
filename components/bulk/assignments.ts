import type { Locale } from "@/lib/i18n/locale";
import type { FieldView } from "@/lib/records/describe/model-view";
import { readDraft, type Reading } from "../fields/drafts";
import type { LinksDraft } from "../fields/links-draft";
import { isUnchosen } from "../fields/unchosen";
import { isUnticked } from "../form/state/parts";

/** One field of a bulk edit, as it is being typed. */
export interface Assignment {
  field: FieldView;
  draft: unknown;
  /** Links are never replaced. The draft's links are added to each record, or removed from it if this is set. */
  removes?: boolean;
  /** Clearing a field in every record must be chosen explicitly. An empty input never does it. */
  clears?: boolean;
  error?: string;
}

export function holdsLinks({ valueType }: FieldView): boolean {
  return valueType === "references";
}

export function mayBeCleared(field: FieldView): boolean {
  return !field.required && !holdsLinks(field);
}

export function readAssignment({ field, draft, removes, clears }: Assignment, locale: Locale): Reading {
  if (clears) return { value: null };
  const code = mayBeCleared(field) ? "value_or_clear" : "required";
  const missing: Reading = { problem: { code, params: { field: field.label } } };
  if (holdsLinks(field) && !isUnchosen(draft)) {
    const ids = (draft as LinksDraft).add.map(({ id }) => id);
    return ids.length > 0 ? { value: { [removes ? "remove" : "add"]: ids } } : missing;
  }
  const reading = readDraft(field, draft, locale);
  if (isUnticked(field, reading.value)) return { value: false };
  return reading.value === null ? missing : reading;
}
