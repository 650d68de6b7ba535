import { type Action, type Actor, may } from "../access/actor";
import type { FieldTypeName } from "../fields";
import { inputsOf, type Kind } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { writeFormula } from "../formula/saved";
import { writeSort } from "../formula/sort-text";
import type { Locale } from "../i18n/locale";
import { labelOf, pluralOf, translate } from "../i18n/text";
import type { Catalog } from "../models/catalog";
import {
  type Field,
  type FieldSettings,
  fieldsByIds,
  isWritable,
  isWritableType,
  type Model,
} from "../models/definitions";

/** A model as one caller sees it, in their language. Screens are drawn from this alone. */

export interface ModelSummary {
  key: string;
  label: string;
  plural: string;
  help?: string;
  group?: string;
  singleton: boolean;
  builtIn: boolean;
  actions: Action[];
}

export interface FieldView {
  id: number;
  key: string;
  type: FieldTypeName;
  label: string;
  help?: string;
  required: boolean;
  readOnly: boolean;
  /** Left alone, it gets its value from a formula or another field. */
  derived: boolean;
  /** The type whose values it holds, which for a computed field is that of the result. */
  valueType: FieldTypeName;
  settings: FieldSettings;
  target?: ModelSummary;
  formula?: string;
  /** The keys of the fields on which a reference's choices depend. */
  narrowedBy: string[];
}

export interface ModelView extends ModelSummary {
  fields: FieldView[];
  list: { columns: string[]; filters: string[]; sort: string };
  sections: { label?: string; fields: string[] }[];
  /** Whether typing in one field can change what the form shows in another. */
  reactive: boolean;
}

const ACTIONS: Action[] = ["read", "create", "update", "delete"];

const TYPE_OF_KIND: Record<Kind, FieldTypeName> = {
  text: "text",
  integer: "integer",
  decimal: "decimal",
  boolean: "boolean",
  date: "date",
  time: "time",
  datetime: "datetime",
  duration: "duration",
  list: "multiChoice",
  json: "json",
  reference: "reference",
  id: "text",
  null: "text",
};

export function summarizeModel(actor: Actor, model: Model, locale: Locale): ModelSummary {
  return {
    key: model.key,
    label: labelOf(model, locale),
    plural: pluralOf(model, locale),
    help: translate(model.help, locale),
    group: translate(model.group, locale),
    singleton: model.singleton ?? false,
    builtIn: model.builtIn ?? false,
    actions: ACTIONS.filter((action) => may(actor, action, model)),
  };
}

function viewField(actor: Actor, catalog: Catalog, model: Model, field: Field, locale: Locale): FieldView {
  const formulas = Formulas.of(catalog);
  const { kind, source, model: target } = formulas.value(model, field).type;
  const choices = formulas.find(model, field, "choices");
  const isNumber = kind === "integer" || kind === "decimal";
  const { options, ...settings } = source?.settings ?? {};
  return {
    id: field.id,
    key: field.key,
    type: field.type,
    label: labelOf(field, locale),
    help: translate(field.help, locale),
    required: (field.required ?? false) && isWritableType(field),
    readOnly: !isWritable(field),
    derived: field.formulas.defaultFormula !== undefined || field.settings.from !== undefined,
    valueType: source && !isNumber ? source.type : TYPE_OF_KIND[kind],
    settings: {
      ...settings,
      options: options?.map((option) => ({ ...option, label: labelOf(option, locale) })),
    },
    target: target && summarizeModel(actor, target, locale),
    formula: field.formulas.formula && writeFormula(field.formulas.formula, catalog),
    narrowedBy: choices
      ? [...inputsOf(choices, "edited")].filter((input) => input !== field).map(({ key }) => key)
      : [],
  };
}

function viewSections(model: Model, locale: Locale): ModelView["sections"] {
  const sections = model.form?.sections ?? [];
  const placed = sections.flatMap(({ fields }) => fields);
  const rest = model.fields.filter(({ id }) => !placed.includes(id));
  return [
    ...sections.map(({ label, fields }) => ({
      label: translate(label, locale),
      fields: fieldsByIds(model, fields),
    })),
    { label: undefined, fields: rest },
  ].flatMap(({ label, fields }) =>
    fields.length > 0 ? { label, fields: fields.map(({ key }) => key) } : [],
  );
}

export function viewModel(actor: Actor, catalog: Catalog, model: Model, locale: Locale): ModelView {
  const keysOf = (ids: number[] | undefined, otherwise: Field[]): string[] =>
    (ids?.length ? fieldsByIds(model, ids) : otherwise).map(({ key }) => key);
  return {
    ...summarizeModel(actor, model, locale),
    fields: model.fields.map((field) => viewField(actor, catalog, model, field, locale)),
    list: {
      columns: keysOf(
        model.list?.columns,
        model.fields.filter(({ type }) => type !== "json"),
      ),
      filters: keysOf(model.list?.filters, []),
      sort: writeSort(model.list?.sort ?? [], model),
    },
    sections: viewSections(model, locale),
    reactive: model.fields.some(
      ({ formulas, settings }) => Object.keys(formulas).length > 0 || settings.from !== undefined,
    ),
  };
}
