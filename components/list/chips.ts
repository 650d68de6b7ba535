import { quoteText } from "@/lib/formula/syntax";
import { digitsOf } from "@/lib/json";
import type { RecordLink } from "@/lib/problems";
import type { FieldView } from "@/lib/records/model-view";
import type { FilterOperator } from "../fields/field-ui";
import { type DatePreset, writePreset } from "./date-presets";

/** A list's filter is one formula. Each part between its top-level `and`s is shown as a chip. */

export interface Condition {
  field: string;
  operator: FilterOperator;
  value?: unknown;
}

export interface Term {
  formula: string;
  /** Absent for one that the chip editor could not have written. */
  condition?: Condition;
}

export interface Chip extends Term {
  /** For a part with `or` in it: any one of these will do, and each is a list of terms that must all hold. */
  alternatives?: Term[][];
}

export function alternativesOf(chip: Chip): Term[][] {
  return chip.alternatives ?? [[chip]];
}

export const comparisonSigns: Partial<Record<FilterOperator, string>> = {
  is: "=",
  isNot: "!=",
  less: "<",
  atMost: "<=",
  greater: ">",
  atLeast: ">=",
};

export function needsValue(operator: FilterOperator): boolean {
  return operator !== "empty" && operator !== "filled";
}

/** The field as the input and the label of a condition's value should treat it. */
export function operandField(field: FieldView, operator: FilterOperator): FieldView {
  const { options, currency, percent, ungrouped } = field.settings;
  const open = { ...field, required: false, settings: { options, currency, percent, ungrouped } };
  if (field.valueType === "references") return { ...open, valueType: "reference" };
  if (options) {
    return { ...open, valueType: operator === "anyOf" || operator === "noneOf" ? "multiChoice" : "choice" };
  }
  const takesText = [
    "text",
    "longText",
    "markdown",
    "email",
    "url",
    "slug",
    "sequence",
    "json",
    "textList",
    "file",
  ].includes(field.valueType);
  return takesText ? { ...open, valueType: "text" } : open;
}

function literal({ valueType }: FieldView, value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(quoteText).join(", ")}]`;
  if (typeof value === "string") return valueType === "decimal" ? value : quoteText(value);
  return typeof value === "boolean"
    ? String(value)
    : (digitsOf(value) ?? quoteText((value as RecordLink).id));
}

export function writeCondition(field: FieldView, operator: FilterOperator, value: unknown): string {
  const { key } = field;
  if (!needsValue(operator)) return `${key} ${operator === "empty" ? "=" : "!="} null`;
  if (operator === "within") return writePreset(key, value as DatePreset);
  const operand = literal(field, value);
  const forms: Partial<Record<FilterOperator, string>> = {
    contains: `contains(${key}, ${operand})`,
    lacks: `not contains(${key}, ${operand})`,
    startsWith: `starts_with(${key}, ${operand})`,
    mentions: `contains(text(${key}), ${operand})`,
    anyOf: `${key} in ${operand}`,
    noneOf: `not ${key} in ${operand}`,
  };
  return forms[operator] ?? `${key} ${comparisonSigns[operator]} ${operand}`;
}

/** The formula for the records that meet all of these. */
export function writeFilter(terms: Term[]): string {
  // A number needs no space after it, so `1or` has the word too.
  const isLoose = ({ formula, condition }: Term): boolean =>
    !condition && terms.length > 1 && /(?<![a-z_])or\b/.test(formula);
  return terms.map((term) => (isLoose(term) ? `(${term.formula})` : term.formula)).join(" and ");
}

/** The filter for those of a list's records that also meet `formula`. */
export function narrowed(filter: string | null | undefined, formula: string): string {
  return writeFilter([...(filter ? [{ formula: filter }] : []), { formula }]);
}

/** Several are in brackets, so that the result can stand beside an `and`. */
export function writeAlternatives(alternatives: Term[][]): string {
  const formula = alternatives.map(writeFilter).join(" or ");
  return alternatives.length > 1 ? `(${formula})` : formula;
}
