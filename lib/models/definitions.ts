import { type FieldTypeName, fieldTypes } from "../fields";
import type { Option } from "../fields/choice";
import type { DecimalSettings } from "../fields/decimal";
import type { FileSettings } from "../fields/file";
import type { ReferenceSettings } from "../fields/reference";
import type { LinkSettings } from "../fields/references";
import type { SequenceSettings } from "../fields/sequence";
import type { SlugSettings } from "../fields/slug";
import type { Text } from "../i18n/text";
import type { Automation } from "./automations";
import type { Document } from "./documents";
import type { FieldMoves, StoredMerge } from "./field-moves";
import type { KeyHistories } from "./keys/history";
import type { Role } from "./roles";
import type { SavedFormula, SortKey } from "./saved-names";
import type { WorkflowStep } from "./steps";
import type { Table, Target } from "./tables/types";
import type { View } from "./views";

/**
 * Definitions as they are stored. They refer to each other by id and never by key, so a key can change
 * freely. This is a released format: add to it, and migrate what must change.
 */

export type * from "./saved-names";

export const fieldFormulaRoles = [
  "formula",
  "choices",
  "when",
  "prefixFormula",
  "currencyFormula",
  "defaultFormula",
  "updateFormula",
  "visibleWhen",
  "requiredWhen",
  "readOnlyWhen",
] as const;

export type FieldFormulaRole = (typeof fieldFormulaRoles)[number];

/** The settings that code outside a field's own type needs to read. */
export type FieldSettings = Partial<
  ReferenceSettings &
    LinkSettings &
    FileSettings &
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
  /** The key of a type in the configuration file. `type` is then its base. */
  customType?: string;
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
  /** In an adopted table: the column that holds it, or those of a foreign key in the order of the target's key. */
  columns?: string[];
  target?: Target;
  settings: FieldSettings;
  formulas: Partial<Record<FieldFormulaRole, SavedFormula>>;
  /** For a computed field that can be typed in: what each other field, by id, is then set to. */
  writes?: Record<number, SavedFormula>;
}

/** What a subtype changes about a field that it inherits. */
export type Override = Pick<Field, "label" | "help" | "default" | "readOnly">;

export const ruleTypes = ["unique", "noOverlap", "check"] as const;

export interface Rule {
  id: number;
  key: string;
  type: (typeof ruleTypes)[number];
  /**
   * For `unique`, the fields that are unique together. For `noOverlap`, its `per`. For `check`, where its message is
   * shown.
   */
  fields: number[];
  /** The ends of a no-overlap rule's period. */
  start?: number;
  end?: number;
  /** For dates: the end is the last day that is taken, and not the first that is free. */
  inclusiveEnd?: boolean;
  /** For `unique` and `noOverlap`: which records take part. */
  where?: SavedFormula;
  formula?: SavedFormula;
  message?: Text;
}

/** A field, or the children that point here by a reference. */
export type LockException = { field: number } | { reverse: number };

/** A record that meets `when` is locked, and so are its owned children and its links. */
export interface ModelLock {
  when: SavedFormula;
  except?: LockException[];
  message?: Text;
}

/** Steps that a user runs on a record, such as "Approve". `Action` in roles.ts is something else: what a grant allows. */
export interface ModelAction {
  id: number;
  key: string;
  label?: Text;
  /** The question to put before it runs. */
  confirm?: Text;
  when?: SavedFormula;
  /** Its inputs. They are defined like fields, and stored nowhere. */
  ask?: Field[];
  steps: WorkflowStep[];
}

export interface Inline {
  /** The id of the reference by which the children point here. */
  reverse: number;
  fields?: number[];
}

/** Where a total is kept. A new slot is taken whenever its meaning changes, so an old value is never read. */
export interface StoredTotal {
  slot: number;
  signature: string;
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
  /** Where these are absent, `appearanceOf` inherits or guesses them. */
  icon?: string;
  color?: string;
  /** Whether the sidebar and the home page list it. By default they do, unless it holds links or lines. */
  navigation?: boolean;
  builtIn?: boolean;
  /** The table that holds its records, if it is adopted. */
  table?: Table;
  /** Goes into the hash in an adopted row's version, so that nobody can try out values for a hidden column against it. */
  salt?: string;
  /** A built-in model that is no longer as it was shipped. */
  customized?: boolean;
  singleton?: boolean;
  drafts?: boolean;
  formulas: { title?: SavedFormula };
  fields: Field[];
  list?: ListLayout;
  form?: { header?: number[]; sections?: FormSection[]; inlines?: Inline[] };
  /** Only its own. Those of its ancestors hold for it too. */
  rules?: Rule[];
  /** Only its own. Those of its ancestors hold for it too. */
  lock?: ModelLock;
  /** Only its own, and a subtype inherits none. */
  views?: View[];
  /** Only its own. A subtype also has those of its ancestors. */
  actions?: ModelAction[];
  /** Only its own. Those of its ancestors fire for it too. */
  automations?: Automation[];
  /** Only its own. A subtype also has those of its ancestors. */
  documents?: Document[];
  extends?: number;
  abstract?: boolean;
  overrides?: Record<number, Override>;
  /**
   * Maps the id of each field that was merged when the model got a parent to the id of the inherited field that took
   * its values. Only earlier releases wrote it, and an undo of their changes reads it.
   */
  merged?: Record<number, number>;
  /** Never stored: the catalog adds it to a subtype, together with all that the subtype inherits. */
  ancestry?: { root: number; family: number[]; inherited: number };
  /** Never stored: it marks the model that the catalog makes up for a many-to-many's links. */
  isLink?: boolean;
}

export const DEFINITIONS_FORMAT = 4;

export interface Definitions {
  /** Absent in format 1. `schema/upgrade` rewrites the earlier ones. */
  format?: number;
  /** The last id given out. Models, fields and slots share one counter, and no number is used twice. */
  lastId: number;
  models: Model[];
  roles?: Role[];
  /** By the id of the computed field. */
  totals?: Record<number, StoredTotal>;
  keys?: KeyHistories;
  /** Those that the latest change made. */
  merges?: StoredMerge[];
  moves?: FieldMoves;
}

export const USER_MODEL_ID = 1;

export function isStored(field: Field): boolean {
  return fieldTypes[field.type].kind !== undefined;
}

export function isWritableType(field: Field): boolean {
  return !fieldTypes[field.type].generated;
}

/** A field as one model has it, with that model's overrides. It is a copy, so it must not be used as a key. */
export function asIn(model: Model, field: Field): Field {
  const override = model.overrides?.[field.id];
  return override ? { ...field, ...override } : field;
}

/** The fields that a model declares itself. */
export function ownFields(model: Model): Field[] {
  return model.fields.slice(model.ancestry?.inherited ?? 0);
}

export function inheritedFields(model: Model): Field[] {
  return model.fields.slice(0, model.ancestry?.inherited ?? 0);
}

/** The id of the model whose table holds this one's records. */
export function rootId(model: Model): number {
  return model.ancestry?.root ?? model.id;
}

export function targetIds({ settings }: Field): number[] {
  const to = settings.to ?? [];
  return Array.isArray(to) ? [...to] : [to];
}

export function isWritable(field: Field): boolean {
  return !field.readOnly && (isWritableType(field) || field.writes !== undefined);
}

export function fieldByKey(model: Model, key: string): Field | undefined {
  return model.fields.find((field) => field.key === key);
}

export function fieldsByIds(model: Model, ids: number[]): Field[] {
  return ids.flatMap((id) => model.fields.find((field) => field.id === id) ?? []);
}

/** Undefined for a rule of another type. */
export function periodFields(model: Model, rule: Rule): [start: Field, end: Field] | undefined {
  const [start, end] = fieldsByIds(model, [rule.start ?? [], rule.end ?? []].flat());
  return start && end && [start, end];
}

/** The fields that a value typed into a computed field is written to. */
export function writtenFields(model: Model, field: Field): Field[] {
  return fieldsByIds(model, Object.keys(field.writes ?? {}).map(Number));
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

/** Whether a field's visibility, requirement, choices or being read-only can differ from record to record. */
export function hasState({ formulas, settings }: Field): boolean {
  return Boolean(
    formulas.visibleWhen ||
    formulas.requiredWhen ||
    formulas.readOnlyWhen ||
    formulas.choices ||
    settings.steps,
  );
}
