import { visibleRelations } from "../../access/names";
import type { Rights } from "../../access/rights";
import type { FieldTypeName } from "../../fields";
import { type Expression, fieldOf, inputsOf, partsOf, root } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { labelFormula } from "../../formula/labelled";
import { writeFormula } from "../../formula/saved";
import { writeSort } from "../../formula/sort-text";
import type { Locale } from "../../i18n/locale";
import { joinSteps, labelOf, pluralOf, translate } from "../../i18n/text";
import { isFilledIn, withColumnLimits } from "../../models/column-types";
import {
  asIn,
  type Field,
  type FieldSettings,
  fieldsByIds,
  writtenFields,
  isWritable,
  isWritableType,
  hasState,
  type Model,
} from "../../models/definitions";
import { DEFAULT_DOCUMENT, documentsOf } from "../../models/documents";
import { listedFields } from "../../models/list-columns";
import { tiesOf } from "../../models/record-locks";
import { type Action, actions } from "../../models/roles";
import { type Appearance, appearanceOf } from "../../models/appearance";
import { shownWithin } from "../../models/navigation";
import {
  columnsNamed,
  isKeyField,
  nameOnly,
  type ReadOnlyCause,
  readOnlyCause,
  type TableName,
} from "../../models/tables";
import { treesOf } from "../../models/trees";
import { mayBeAutomated } from "./automated";
import { viewHeader } from "./header";
import { totalledColumns } from "./row-totals";
import { repeatsField } from "./link-rows";

/** A model as one caller sees it, in their language. Screens are drawn from this alone. */

export interface ModelSummary extends Appearance {
  key: string;
  label: string;
  plural: string;
  help?: string;
  group?: string;
  /** Whether the sidebar and the home page list it. */
  navigation: boolean;
  singleton: boolean;
  builtIn: boolean;
  abstract: boolean;
  drafts: boolean;
  /** The key of the model that it extends. */
  parent?: string;
  /** The key of the reference that makes a tree of its records. */
  tree?: string;
  actions: Action[];
  /** Set for an adopted table, which has no trash, no drafts, and history only for edits made in Fieldhouse. */
  table?: TableName & { readOnly?: ReadOnlyCause };
}

export interface FieldView {
  id: number;
  key: string;
  type: FieldTypeName;
  /** The key of a type in the configuration file. `type` is then its base. */
  customType?: string;
  /** Added in the browser by `inCurrencyOf`: one record's value, and the text that its custom type has for it. */
  formatted?: { value: unknown; text: string };
  label: string;
  help?: string;
  required: boolean;
  readOnly: boolean;
  /** Grants allow setting it in a stored record but not in a new one. A stored record has its own `access`. */
  readOnlyWhenNew?: boolean;
  /** It is part of an adopted row's key, and can be set only when the row is made. */
  fixed?: boolean;
  /** No two records share a value, so a copy does not get the original's. */
  unique?: boolean;
  /** If nobody enters a value, it gets one from a formula or another field. */
  derived: boolean;
  /** Its default is a new `uuid()` or `cuid()`, so a preview cannot tell what it will be. */
  random?: boolean;
  /** It is money, and each record says in which currency. */
  currencyVaries?: boolean;
  /** The type whose values it holds, which for a computed field is that of the result. */
  valueType: FieldTypeName;
  settings: FieldSettings;
  /** The models that a reference points to. */
  targets: ModelSummary[];
  /** The fields of the target by which it is picked. */
  steps?: FieldView[];
  formula?: string;
  /** The same formula, for people to read. */
  formulaInLabels?: string;
  /** The keys of the fields that are set when someone types in this computed field. */
  writes?: string[];
  /** The keys of the fields on which a reference's choices depend. */
  narrowedBy: string[];
  /** The same in labels, each followed to its end, such as "Order → Customer". */
  narrowingPaths?: string[];
}

export interface RelationView {
  key: string;
  label: string;
  target: ModelSummary;
  /** The target's field that points here. */
  via: string;
  isManyToMany: boolean;
  isSingle: boolean;
  /** Its rows are only the links that a many-to-many field of the form shows already. */
  repeatsField?: boolean;
  /** Its records are owned children or links, which are locked with this record. Set only where a lock can do that. */
  isPart?: true;
  /** Whether grants let a record be linked to this one, or be added to it. */
  canAdd: boolean;
  /** Its rows are edited in the form, in these columns. */
  inline?: string[];
  /** Those of the columns that have a total beneath them. */
  totals?: string[];
}

export interface InputView extends FieldView {
  /** What it starts with, as the API takes it. One that is `derived` gets its default when it is left out. */
  default?: unknown;
}

export interface ActionView {
  key: string;
  label: string;
  confirm?: string;
  ask: InputView[];
}

export interface ModelView extends ModelSummary {
  fields: FieldView[];
  /** The fields that its subtypes add, one for each key. */
  subtypeFields: FieldView[];
  /** It and its subtypes. */
  family: ModelSummary[];
  /** The models that one of its records could become. */
  alternatives: ModelSummary[];
  /** The reverse of every reference to it. */
  relations: RelationView[];
  list: { columns: string[]; filters: string[]; sort: string };
  /** The fields that stand beside a record's title: choices as badges, and the rest as key figures. */
  header: string[];
  sections: { label?: string; fields: string[] }[];
  /** What its records can be printed as. The first follows the form. */
  documents: { key: string; label: string }[];
  /** A write to it may set off automations. */
  automated?: true;
  /** The actions that the caller has a grant to run on some record. Each record lists those that apply to it. */
  workflow: { actions: ActionView[] };
  /** Whether typing in one field can change what the form shows in another. */
  reactive: boolean;
  /** Whether its fields have conditional states, which take a preview to work out. */
  hasStates: boolean;
}

export function summarizeModel(rights: Rights, model: Model, locale: Locale): ModelSummary {
  return {
    key: model.key,
    label: labelOf(model, locale),
    plural: pluralOf(model, locale),
    help: translate(model.help, locale),
    group: translate(model.group, locale),
    ...appearanceOf(rights.catalog.lineage(model)),
    // Someone who may read lines but not their owners has no other way to them.
    navigation:
      model.navigation ?? !shownWithin(rights.catalog, model).some((owner) => rights.may("read", owner)),
    singleton: model.singleton ?? false,
    builtIn: model.builtIn ?? false,
    abstract: model.abstract ?? false,
    drafts: model.drafts ?? false,
    parent: rights.catalog.findModel(model.extends)?.key,
    tree: treesOf(rights.catalog, model).find((field) => rights.showing(model, field) !== false)?.key,
    actions: actions.filter((action) => rights.may(action, model)),
    table: model.table && { ...nameOnly(model.table), readOnly: readOnlyCause(model) },
  };
}

/** A computed field's formula can be shown only if every field that it names is visible. */
function namesOnly(isVisible: (field: Field) => boolean, value: Expression): boolean {
  const parts = partsOf(value.node === "inline" ? value.body : value);
  return parts.flatMap(({ part }) => fieldOf(part) ?? []).every(isVisible);
}

/** The paths from `$record` in an expression, each as far as its steps may be named. */
function editedPaths(expression: Expression, mayName: (step: Field) => boolean): Field[][] {
  const pathTo = (part: Expression): Field[] | undefined => {
    if (part.node === "root") return part.root === "edited" ? [] : undefined;
    if (part.node === "narrow") return pathTo(part.of);
    if (part.node !== "field" && part.node !== "inline") return undefined;
    const before = pathTo(part.of);
    return before && part.field && mayName(part.field) ? [...before, part.field] : undefined;
  };
  const longestFirst = partsOf(expression)
    .map(({ part }) => pathTo(part) ?? [])
    .filter((path) => path.length > 0)
    .sort((a, b) => b.length - a.length);
  return longestFirst.filter(
    (path, index) =>
      !longestFirst.slice(0, index).some((other) => path.every((step, at) => step === other[at])),
  );
}

export function viewField(
  rights: Rights,
  model: Model,
  declared: Field,
  locale: Locale,
  withSteps = true,
): FieldView {
  const { catalog } = rights;
  const formulas = Formulas.of(catalog);
  const field = asIn(model, declared);
  const typed = formulas.asTyped(declared);
  const choices = formulas.find(declared, "choices");
  const targets = catalog.targetsOf(typed);
  const [target] = targets;
  const steps =
    withSteps && target && field.settings.steps ? fieldsByIds(target, field.settings.steps) : undefined;
  const isVisible = (other: Field): boolean => rights.showing(catalog.ownerOf(other), other) !== false;
  const [onCreate, onUpdate] = (["create", "update"] as const).map(
    (action) =>
      rights.writing(action, model, declared) !== false && (rights.areFull || rights.may(action, model)),
  );
  // A reference can be picked only from what can be read.
  const hasNoChoice = targets.length > 0 && !targets.some((other) => rights.reaches(other));
  const formula =
    field.formulas.formula && namesOnly(isVisible, formulas.value(model, declared))
      ? field.formulas.formula
      : undefined;
  const { options, ...settings } = withColumnLimits(model, typed).settings;
  return {
    id: field.id,
    key: field.key,
    type: field.type,
    customType: field.customType,
    label: labelOf(field, locale),
    help: translate(field.help, locale),
    required: (field.required ?? false) && isWritableType(field),
    readOnly:
      !isWritable(field) ||
      field.formulas.updateFormula !== undefined ||
      !(onCreate || onUpdate) ||
      hasNoChoice ||
      [model, catalog.linkOf(declared)?.model ?? model].some(readOnlyCause),
    readOnlyWhenNew: (onUpdate && !onCreate) || undefined,
    fixed: isKeyField(model, field) || undefined,
    unique: field.unique || undefined,
    derived:
      (model.table !== undefined &&
        field.default === undefined &&
        columnsNamed(model.table, field.columns).some(isFilledIn)) ||
      field.formulas.defaultFormula !== undefined ||
      field.formulas.updateFormula !== undefined ||
      field.settings.from !== undefined ||
      model.fields.some(({ writes }) => writes?.[field.id]),
    random: Formulas.of(catalog).hasRandomDefault(declared) || undefined,
    currencyVaries: formulas.hasVaryingCurrency(declared) || undefined,
    valueType: typed.type,
    settings: {
      ...settings,
      // Each record says which it is.
      ...(formulas.hasVaryingCurrency(declared) && { currency: undefined }),
      options: options?.map((option) => ({ ...option, label: labelOf(option, locale) })),
    },
    targets: targets.map((other) => summarizeModel(rights, other, locale)),
    steps:
      target && steps?.every(isVisible)
        ? steps.map((step) => viewField(rights, target, step, locale, false))
        : undefined,
    formula: formula && writeFormula(formula, catalog),
    formulaInLabels: formula && labelFormula(formula, catalog, locale),
    writes:
      declared.writes &&
      writtenFields(model, declared)
        .filter(isVisible)
        .map(({ key }) => key),
    narrowedBy: choices
      ? [...inputsOf(choices, ["edited"])]
          .filter((input) => input !== declared && isVisible(input))
          .map(({ key }) => key)
      : [],
    narrowingPaths:
      choices &&
      editedPaths(choices, (step) => step !== declared && isVisible(step)).map((path) =>
        joinSteps(path.map((step) => labelOf(step, locale))),
      ),
  };
}

function viewRelations(rights: Rights, model: Model, locale: Locale): RelationView[] {
  const reverses = visibleRelations(rights, model).filter(
    ({ isReverse, link, target }) => isReverse && !link?.symmetrical && rights.may("read", target),
  );
  const inlines = model.form?.inlines?.map(({ reverse }) => reverse) ?? [];
  const placeOf = ({ id }: Field): number => (inlines.includes(id) ? inlines.indexOf(id) : inlines.length);
  // A many-to-many shows these rows already, so theirs is never the tab that opens.
  const isLinks = ({ id }: Model): number =>
    Number(model.fields.some(({ settings }) => settings.through === id));
  reverses.sort((a, b) => placeOf(a.field) - placeOf(b.field) || isLinks(a.target) - isLinks(b.target));
  return reverses.map(({ key, field, target, link }) => {
    const plural = field.unique ? labelOf(target, locale) : pluralOf(target, locale);
    const isAmbiguous =
      target === model || reverses.some((other) => other.target === target && other.field !== field);
    // By default, the rows edited inline are the owned children whose reverse relation has a name.
    const isOwned =
      field.settings.onDelete === "cascade" && field.settings.reverse !== undefined && !target.abstract;
    const inline = readOnlyCause(target)
      ? undefined
      : model.form?.inlines
        ? model.form.inlines.find(({ reverse }) => reverse === field.id)
        : isOwned
          ? { fields: undefined }
          : undefined;
    const columns = inline?.fields
      ? fieldsByIds(target, inline.fields)
      : target.fields.filter(({ type }) => type !== "references");
    const shown = columns.filter((column) => column !== field && rights.showing(target, column) !== false);
    // A row gets its reference from its owner's save. Any other record would have to be sent with it.
    const isSettable = inline !== undefined || !field.readOnly;
    return {
      key,
      label: isAmbiguous ? `${plural} · ${labelOf(field, locale)}` : plural,
      target: summarizeModel(rights, target, locale),
      via: field.key,
      isManyToMany: link !== undefined,
      isSingle: field.unique ?? false,
      isPart: tiesOf(rights.catalog, target).some(({ reference }) => reference === field) || undefined,
      repeatsField: repeatsField(rights, model, target) || undefined,
      canAdd:
        isSettable &&
        (link
          ? rights.writing("update", target, field) !== false
          : rights.may("create", target) && rights.writing("create", target, field) !== false),
      inline: inline && shown.map((column) => column.key),
      totals:
        inline &&
        totalledColumns(Formulas.of(rights.catalog), model, target, shown).map((column) => column.key),
    };
  });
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

function viewInput(rights: Rights, model: Model, input: Field, locale: Locale): InputView {
  return {
    ...viewField(rights, model, { ...input, formulas: {} }, locale),
    readOnly: false,
    readOnlyWhenNew: undefined,
    derived: input.formulas.defaultFormula !== undefined,
    default: input.default,
  };
}

export function viewActions(rights: Rights, model: Model, locale: Locale): ActionView[] {
  return rights.runnable(model).map((action) => ({
    key: action.key,
    label: labelOf(action, locale),
    confirm: translate(action.confirm, locale),
    ask: action.ask?.map((input) => viewInput(rights, model, input, locale)) ?? [],
  }));
}

export function viewModel(rights: Rights, model: Model, locale: Locale): ModelView {
  const { catalog } = rights;
  const all = rights.visibleFields(model);
  const own = model.fields.filter((field) => all.includes(field));
  const summarize = (other: Model): ModelSummary => summarizeModel(rights, other, locale);
  const subject = root("subject", model);
  const ofSubtypes = all
    .slice(own.length)
    .filter(
      (field) =>
        all.find(({ key }) => key === field.key) === field && Formulas.of(catalog).named(subject, field.key),
    );
  const relations = viewRelations(rights, model, locale);
  return {
    ...summarize(model),
    fields: own.map((field) => viewField(rights, model, field, locale)),
    subtypeFields: ofSubtypes.map((field) =>
      viewField(rights, catalog.findField(field.id)?.model ?? model, field, locale),
    ),
    family: catalog.family(model).map(summarize),
    alternatives: catalog
      .family(catalog.rootOf(model))
      .filter((other) => other !== model && !other.abstract && rights.may("update", other))
      .map(summarize),
    relations,
    list: {
      columns: listedFields(catalog, model, [...own, ...ofSubtypes]).map(({ key }) => key),
      filters: (model.list?.filters ?? []).flatMap((id) => all.find((field) => field.id === id)?.key ?? []),
      sort: writeSort(rights.defaultSort(model), all),
    },
    header: viewHeader(Formulas.of(catalog), model, own),
    sections: viewSections({ ...model, fields: own }, locale),
    ...(mayBeAutomated(catalog, model) && { automated: true as const }),
    documents: [
      { key: DEFAULT_DOCUMENT, label: labelOf(model, locale) },
      ...documentsOf(catalog.lineage(model)).map(({ document }) => ({
        key: document.key,
        label: labelOf(document, locale),
      })),
    ],
    workflow: { actions: viewActions(rights, model, locale) },
    hasStates: model.fields.some(hasState),
    reactive:
      model.fields.some(({ formulas }) => formulas.currencyFormula) ||
      relations.some(({ inline }) => inline) ||
      model.fields.some(
        ({ formulas, settings }) =>
          Object.keys(formulas).length > 0 || settings.from !== undefined || settings.steps,
      ),
  };
}
