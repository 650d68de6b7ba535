import type { Rights } from "../../access/rights";
import type { FieldTypeName } from "../../fields";
import { type Expression, fieldOf, inputsOf, partsOf } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { labelFormula } from "../../formula/saved/labelled";
import { writeFormula } from "../../formula/saved";
import type { Locale } from "../../i18n/locale";
import { joinSteps, labelOf, translate } from "../../i18n/text";
import { isFilledIn, withColumnLimits } from "../../models/tables/column-types";
import {
  asIn,
  type Field,
  type FieldSettings,
  fieldsByIds,
  writtenFields,
  isWritable,
  isWritableType,
  type Model,
} from "../../models/definitions";
import { columnsNamed, isKeyField, readOnlyCause } from "../../models/tables";
import { type ModelSummary, summarizeModel } from "./model-summary";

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
    random: formulas.hasRandomDefault(declared) || undefined,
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
