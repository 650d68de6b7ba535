import type { Locale } from "@/lib/i18n/locale";
import type { FieldView } from "@/lib/records/model-view";
import { fieldUi } from "../fields";
import { readDraft, type Reading, toDraft } from "../fields/drafts";
import type { FilterOperator } from "../fields/field-ui";
import { needsValue, operandField, type Term, writeCondition } from "./chips";
import { datePresets } from "./date-presets";

/** A term of a filter as it is being edited. Without a field it is a formula, and `value` is its text. */
export interface TermDraft {
  field?: FieldView;
  operator: FilterOperator;
  value: unknown;
}

export function operatorsFor({ valueType }: FieldView, current: FilterOperator): FilterOperator[] {
  return [...new Set<FilterOperator>([...fieldUi[valueType].filters, "empty", "filled", current])];
}

function draftFor(field: FieldView, operator: FilterOperator, value: unknown, locale: Locale): TermDraft {
  const draft =
    operator === "within" ? (value ?? datePresets[0]) : toDraft(operandField(field, operator), value, locale);
  return { field, operator, value: draft };
}

export function blankDraft(field: FieldView | undefined, locale: Locale): TermDraft {
  if (!field) return { operator: "is", value: "" };
  return draftFor(field, fieldUi[field.valueType].filters[0] ?? "empty", null, locale);
}

export function draftOfTerm({ formula, condition }: Term, fields: FieldView[], locale: Locale): TermDraft {
  const field = fields.find(({ key }) => key === condition?.field);
  return field && condition
    ? draftFor(field, condition.operator, condition.value, locale)
    : { operator: "is", value: formula };
}

/** What was typed stays, if the new operator takes the same kind of value. */
export function withOperator(
  draft: Required<TermDraft>,
  operator: FilterOperator,
  locale: Locale,
): TermDraft {
  const [before, after] = [draft.operator, operator].map((name) =>
    name === "within" ? name : operandField(draft.field, name).valueType,
  );
  return before === after ? { ...draft, operator } : draftFor(draft.field, operator, null, locale);
}

/** Gives neither a term nor a problem while the value is missing. */
export function readTerm(
  { field, operator, value: draft }: TermDraft,
  locale: Locale,
): { term?: Term; problem?: Reading["problem"] } {
  if (!field) return String(draft).trim() ? { term: { formula: String(draft).trim() } } : {};
  const isTyped = needsValue(operator) && operator !== "within";
  const { value, problem }: Reading = isTyped
    ? readDraft(operandField(field, operator), draft, locale)
    : { value: draft };
  if (problem || (isTyped && value === null)) return { problem };
  return {
    term: {
      formula: writeCondition(field, operator, value),
      condition: { field: field.key, operator, value },
    },
  };
}
