import { type FieldTypeName, fieldTypes } from "../fields";
import type { Option } from "../fields/choice";
import type { DecimalSettings } from "../fields/decimal";
import type { ReferenceSettings } from "../fields/reference";
import type { SequenceSettings } from "../fields/sequence";
import type { SlugSettings } from "../fields/slug";
import type { Text } from "../i18n/text";

/**
 * Definitions as they are stored. They refer to each other by id and never by key, so a key can change
 * freely. This is a released format: add to it, and migrate what must change.
 */

export type SavedName = { field: number } | { field: number; option: string };

/** A formula as it was written, with each name of a field or option replaced by its id. */
export type SavedFormula = (string | SavedName)[];

export const fieldFormulaRoles = [
  "formula",
  "choices",
  "defaultFormula",
  "visibleWhen",
  "requiredWhen",
] as const;

export type FieldFormulaRole = (typeof fieldFormulaRoles)[number];

/** The settings that code outside a field's own type needs to read. */
export type FieldSettings = Partial<
  ReferenceSettings &
    SlugSettings &
    SequenceSettings &
    Omit<DecimalSettings, "min" | "max"> & { options: Option[] }
> &
  Record<string, unknown>;

export interface Field {
  id: number;
  /** The key of its value in a record's JSON. */
  slot: number;
  key: string;
  type: FieldTypeName;
  label?: Text;
  help?: Text;
  required?: boolean;
  unique?: boolean;
  readOnly?: boolean;
  default?: unknown;
  /** What records older than the field read as: the default it was added with, in stored form. */
  initial?: unknown;
  /** Set on the built-in fields of `user`, whose values belong to the sign-in account. */
  accountColumn?: "name" | "email";
  settings: FieldSettings;
  formulas: Partial<Record<FieldFormulaRole, SavedFormula>>;
}

export interface SortKey {
  /** A field's id, or the name of a system field. */
  by: number | string;
  descending: boolean;
}

export interface ListLayout {
  columns?: number[];
  sort?: SortKey[];
  search?: number[];
  filters?: number[];
}

export interface FormSection {
  label?: Text;
  fields: number[];
}

export interface Model {
  id: number;
  key: string;
  label?: Text;
  plural?: Text;
  help?: Text;
  group?: Text;
  builtIn?: boolean;
  /** A built-in model that is no longer as it was shipped. */
  customized?: boolean;
  singleton?: boolean;
  formulas: { title?: SavedFormula };
  fields: Field[];
  list?: ListLayout;
  form?: { sections?: FormSection[] };
}

export interface Definitions {
  /** Models, fields and slots draw on one series, and no number is used twice. */
  lastId: number;
  models: Model[];
}

export const USER_MODEL_ID = 1;

export function isStored(field: Field): boolean {
  return fieldTypes[field.type].kind !== undefined;
}

export function isWritableType(field: Field): boolean {
  return !fieldTypes[field.type].generated;
}

export function isWritable(field: Field): boolean {
  return !field.readOnly && isWritableType(field);
}

export function fieldByKey(model: Model, key: string): Field | undefined {
  return model.fields.find((field) => field.key === key);
}

export function fieldsByIds(model: Model, ids: number[]): Field[] {
  return ids.flatMap((id) => model.fields.find((field) => field.id === id) ?? []);
}

/** The field that names a record when the model has no title formula. */
export function defaultTitleField(model: Model): Field | undefined {
  const candidates = model.fields.filter((field) => fieldTypes[field.type].prose === "short");
  return candidates.find(({ key }) => key === "name" || key === "title") ?? candidates[0];
}

/** A value as records keep it, in which an option is its slot. */
export function storedForm({ settings: { options } }: Field, value: unknown): unknown {
  if (!options || value === null) return value;
  const slotOf = (key: unknown): string | undefined => options.find((option) => option.key === key)?.slot;
  return Array.isArray(value) ? value.map(slotOf) : slotOf(value);
}
