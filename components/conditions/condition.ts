import { type FieldTypeName, fieldTypes } from "@/lib/fields";
import { isDay } from "@/lib/fields/date";
import { isSingleChoice, isTextList, kindOf } from "@/lib/fields/traits";
import type { Problem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { FilterOperator } from "../fields/field-ui";

/** A formula that is true or false, as the rows that the builder shows. */

/** The steps to a value, such as Kind → Is cycle. It may start at `$record`, `$user` or another variable. */
export type Path = [FieldView, ...FieldView[]];

/** `some` and `none` ask whether any related record meets a condition. `changed` and `changedTo` ask about an edit.
 * `under` asks for a record of a tree and all below it. */
export type Operator = FilterOperator | "some" | "none" | "changed" | "changedTo" | "under";

export interface Comparison {
  kind: "comparison";
  /** Absent until it is chosen. */
  subject?: Path;
  operator: Operator;
  /** The right side is another field, a value, or for `some` and `none` a condition. */
  against?: Path;
  value?: unknown;
  where?: Group;
  /** The content of the value's input, and why it is not a valid value yet. */
  typed?: { draft: unknown; problem?: Pick<Problem, "code" | "params"> };
  /** The text that it was parsed from, which is written back unchanged until the row is edited. */
  source?: string;
}

export interface Group {
  kind: "group";
  joiner: "and" | "or";
  parts: Condition[];
}

/** A part that the builder has no controls for. */
export interface FormulaText {
  kind: "formula";
  text: string;
}

export type Condition = Comparison | Group | FormulaText;

export const allOf = (parts: Condition[]): Group => ({ kind: "group", joiner: "and", parts });

export const asGroup = (condition: Condition): Group =>
  condition.kind === "group" ? condition : allOf([condition]);

export const endOf = (path: Path): FieldView => path.at(-1) ?? path[0];

/** The key of the reference that makes a tree of the records which a path leads to. */
export function treeAt(path: Path): string | undefined {
  const { valueType, targets } = endOf(path);
  return valueType === "reference" && targets.length === 1 ? targets[0]?.tree : undefined;
}

export const isAboutRelated = (operator: Operator): boolean => operator === "some" || operator === "none";

export function needsValue(operator: Operator): boolean {
  return !["empty", "filled", "changed"].includes(operator) && !isAboutRelated(operator);
}

/** Every row, including those in groups and in conditions on related records. */
export function rowsOf(condition: Condition): (Comparison | FormulaText)[] {
  if (condition.kind === "group") return condition.parts.flatMap(rowsOf);
  return [condition, ...(condition.kind === "comparison" && condition.where ? rowsOf(condition.where) : [])];
}

/** Whether the value to compare with is any text, such as a part of an address or of a file's name. */
function takesText(type: FieldTypeName): boolean {
  const kind = kindOf(type);
  return kind === "json" || kind === "file" || isTextList(type) || (kind === "text" && !isSingleChoice(type));
}

/** A value to compare with need not be one that the field could hold. */
function withoutBounds({ valueType, settings }: FieldView): FieldView["settings"] {
  const declared = fieldTypes[valueType].settings;
  const kept = Object.entries(settings).filter(([name]) => !declared[name]?.bound);
  return { ...Object.fromEntries(kept), isWide: true };
}

/** The field as the input and the label of a comparison's value should treat it. */
export function valueField(subject: Path, operator: Operator, value?: unknown): FieldView {
  const field = endOf(subject);
  const as = (valueType: FieldTypeName): FieldView => ({
    ...field,
    valueType,
    required: false,
    settings: withoutBounds(field),
  });
  if (operator === "mentions" || takesText(field.valueType)) return as("text");
  if (field.settings.options) {
    return as(operator === "anyOf" || operator === "noneOf" ? "multiChoice" : "choice");
  }
  if (field.valueType === "references") return as("reference");
  // A date beside a datetime means the whole day.
  const isWholeDay = kindOf(field.valueType) === "datetime" && (typeof value !== "string" || isDay(value));
  return as(isWholeDay ? "date" : field.valueType);
}
