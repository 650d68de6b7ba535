import { type FieldTypeName, fieldTypes } from ".";
import type { ValueKind } from "./field-type";

/** Questions about a field type. Code outside this folder asks these, and does not compare the type's name. */

export function kindOf(type: FieldTypeName): ValueKind | undefined {
  return fieldTypes[type].kind;
}

export function hasSetting(type: FieldTypeName, name: string): boolean {
  return Object.hasOwn(fieldTypes[type].settings, name);
}

export function isNumeric(type: FieldTypeName): boolean {
  return kindOf(type) === "integer" || kindOf(type) === "decimal";
}

/** Whether its values are dates, with or without a time. */
export function hasDate(type: FieldTypeName): boolean {
  return kindOf(type) === "date" || kindOf(type) === "datetime";
}

export function isSingleChoice(type: FieldTypeName): boolean {
  return kindOf(type) === "text" && hasSetting(type, "options");
}

export function isMultiChoice(type: FieldTypeName): boolean {
  return kindOf(type) === "list" && hasSetting(type, "options");
}

export function isTextList(type: FieldTypeName): boolean {
  return kindOf(type) === "list" && !hasSetting(type, "options");
}

/** Whether its values are texts of several lines. */
export function isLongText(type: FieldTypeName): boolean {
  return fieldTypes[type].prose === "long";
}

export function isEmail(type: FieldTypeName): boolean {
  return fieldTypes[type].textForm === "email";
}

export function isComputed(type: FieldTypeName): boolean {
  return hasSetting(type, "formula");
}

const GROUPABLE_KINDS: (ValueKind | undefined)[] = ["text", "boolean", "date", "datetime", "reference"];

/** Whether a chart can have a bar for each value. */
export function canGroup(type: FieldTypeName): boolean {
  return fieldTypes[type].groupable ?? GROUPABLE_KINDS.includes(kindOf(type));
}

/** Whether its values can be summed and averaged. */
export function canTotal(type: FieldTypeName): boolean {
  return isNumeric(type) || kindOf(type) === "duration";
}
