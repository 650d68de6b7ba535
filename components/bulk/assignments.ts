import type { Locale } from "@/lib/i18n/locale";
import type { Edit } from "@/lib/records/bulk/formulas";
import type { FieldView } from "@/lib/records/describe/field-view";
import { readDraft, type Reading } from "../fields/drafts";
import type { LinksDraft } from "../fields/reference/links-draft";
import { isUnchosen } from "../fields/reference/unchosen";
import { isUnticked } from "../form/state/parts";
import { adjustmentFormula, operandOf, type Operation } from "./operations";

/** One field of a bulk edit, as it is being typed. */
export interface Assignment {
  field: FieldView;
  operation: Operation;
  /** What the operation's input holds. For a copy, that is the key of the other field. */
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

function readValue({ field, draft, removes, clears }: Assignment, locale: Locale): Reading {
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

/** For any operation but `set`, the value is a formula. */
export function readAssignment(assignment: Assignment, locale: Locale): Reading {
  const { field, operation, draft } = assignment;
  if (operation === "set") return readValue(assignment, locale);
  if (operation === "copy") return { value: draft };
  const { value, problem } = readDraft(operandOf(field, operation), draft, locale);
  if (problem) return { problem };
  return value === null
    ? { problem: { code: "required", params: { field: field.label } } }
    : { value: adjustmentFormula(field, operation, value) };
}

/** Leaves out the assignments that cannot be read yet. */
export function editOf(assignments: Assignment[], locale: Locale): Required<Edit> {
  const edit: Required<Edit> = { values: {}, formulas: {} };
  for (const assignment of assignments) {
    const { value, problem } = readAssignment(assignment, locale);
    if (problem) continue;
    if (assignment.operation === "set") edit.values[assignment.field.key] = value;
    else edit.formulas[assignment.field.key] = String(value);
  }
  return edit;
}
