import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import { hasDate, hasSetting, kindOf } from "@/lib/fields/traits";
import { HOLE } from "@/lib/formula/syntax";
import { modelsOf, type ValueType } from "@/lib/formula/expression";
import type { Catalog } from "@/lib/models/catalog";
import { asIn, type Field, isStored, isWritableType, type Model } from "@/lib/models/definitions";
import { ownedRelations } from "@/lib/models/ownership";
import type { Relation } from "@/lib/models/relations";
import { typesIn } from "../../../conditions/values/types";
import { namesakeOf } from "../likeness";

/** Guesses what a new record takes from the one that it is made from. */

export type Values = Record<string, string>;

export type Children = Record<string, { from?: string; values?: Values }>;

/** The fields that a step can give a value. */
export function settableFields(model: Model): Field[] {
  return model.fields.filter(
    (field) =>
      isWritableType(field) && !field.accountColumn && (isStored(field) || field.type === "references"),
  );
}

/** The relations whose records can be created together with a record. */
export function childRelations(catalog: Catalog, model: Model): Relation[] {
  return catalog
    .relationsOf(model)
    .filter(({ isReverse, link, field }) => isReverse && !link && field.settings.reverse !== undefined);
}

/** Whether every value of that type is one that the field can hold. */
function canHold(catalog: Catalog, field: Field, type: ValueType | undefined): boolean {
  const kind = kindOf(field.type);
  if (!type || !(type.kind === kind || (type.kind === "integer" && kind === "decimal"))) return false;
  if (kind === "reference") return modelsOf(type).every((model) => catalog.canPointTo(field, model));
  const [wanted, given] = [field, type.source].map((one) => one?.settings.options?.map(({ key }) => key));
  return wanted ? (given?.every((key) => wanted.includes(key)) ?? false) : given === undefined;
}

/** A new record has its own number, state and date. Its price, though, must not fall back on today's. */
function startsAfresh(model: Model, field: Field): boolean {
  const { unique, required, formulas, type } = field;
  const isOwnState = asIn(model, field).readOnly && asIn(model, field).default !== undefined;
  const isOwnDate = hasDate(type) && formulas.defaultFormula !== undefined;
  return Boolean((unique && !required) || isOwnState || isOwnDate || formulas.updateFormula);
}

/** Pairs fields by key, then by label, and then by type where only one on each side has it. */
export function matchValues(catalog: Catalog, source: Model, target: Model, skipped: Field[] = []): Values {
  const typeOf = typesIn(catalog, { subject: source.key });
  const offered = source.fields.filter((field) => !skipped.includes(field));
  const types = new Map(offered.map((field) => [field, typeOf(field.key)]));
  const wanted = settableFields(target).filter(
    (field) => !skipped.includes(field) && !startsAfresh(target, field),
  );
  const fitting = (field: Field): Field[] => offered.filter((one) => canHold(catalog, field, types.get(one)));

  const named = new Map(wanted.map((field) => [field, namesakeOf(field, fitting(field))]));
  const spare = (field: Field): Field[] =>
    named.get(field) ? [] : fitting(field).filter((one) => ![...named.values()].includes(one));
  // Two texts or two dates that merely share a type seldom mean the same.
  const isTelling = (field: Field, one: Field): boolean =>
    kindOf(field.type) === "reference" ||
    (field.settings.currency !== undefined &&
      field.settings.currency === one.settings.currency &&
      isStored(one)) ||
    (field.required === true && field.type === one.type && field.default === undefined);
  const byType = (field: Field): Field | undefined => {
    const [only, ...others] = spare(field).filter((one) => isTelling(field, one));
    const rivals = wanted.filter((other) => only && spare(other).includes(only) && isTelling(other, only));
    return others.length === 0 && rivals.length === 1 ? only : undefined;
  };
  return Object.fromEntries(
    wanted.flatMap((field) => {
      const match = named.get(field) ?? byType(field);
      return match ? [[field.key, match.key]] : [];
    }),
  );
}

/** Pairs the two models' tables of rows: by name, or else those with the most columns in common. */
export function matchChildren(catalog: Catalog, source: Model, target: Model): Children {
  const tablesOf = (model: Model) =>
    childRelations(catalog, model)
      .filter(({ field }) => ownedRelations(catalog, model).some((owned) => owned.field === field))
      .map((relation) => ({ ...relation, label: relation.target.plural ?? relation.target.label }));
  const [offered, wanted] = [tablesOf(source), tablesOf(target)];
  const children: Children = {};
  for (const table of wanted.toSorted(
    (a, b) => Number(!namesakeOf(a, offered)) - Number(!namesakeOf(b, offered)),
  )) {
    const candidates = offered
      .filter(({ key }) => !Object.values(children).some(({ from }) => from === key))
      .map((one) => ({
        ...one,
        values: matchValues(catalog, one.target, table.target, [one.field, table.field]),
      }))
      .filter(({ values }) => Object.keys(values).length > 0)
      .sort((a, b) => Object.keys(b.values).length - Object.keys(a.values).length);
    const [fullest] = candidates;
    // One shared column, such as a Date, does not make Notes into Payments.
    const isAlike = fullest && Object.keys(fullest.values).length > 1;
    const match = namesakeOf(table, candidates) ?? (isAlike ? fullest : undefined);
    if (match) {
      children[table.key] = {
        from: match.key,
        values: withRequired(table.target, match.values, table.field),
      };
    }
  }
  return children;
}

export function creatableModels(catalog: Catalog): Model[] {
  const rights = rightsOf({ catalog, actor: operator });
  return catalog.models.filter(
    (model) => !model.abstract && !model.singleton && !model.builtIn && rights.may("create", model),
  );
}

/** A `HOLE` for each field that a new record cannot be saved without, and that `values` leaves out. */
export function withRequired(model: Model, values: Values, skipped?: Field): Values {
  const isNeeded = (field: Field): boolean =>
    field.required === true &&
    asIn(model, field).default === undefined &&
    !field.formulas.defaultFormula &&
    !field.formulas.updateFormula &&
    !hasSetting(field.type, "from");
  const lacking = settableFields(model).filter(
    (field) => field !== skipped && isNeeded(field) && !Object.hasOwn(values, field.key),
  );
  return { ...values, ...Object.fromEntries(lacking.map(({ key }) => [key, HOLE])) };
}

/** What a new record of `target` starts with in the editor: a way back to its source, and what they share. */
export function startingValues(catalog: Catalog, source: Model, target: Model, skipped?: Field): Values {
  const [back, ...others] = settableFields(target).filter(
    (field) =>
      field !== skipped &&
      field.type === "reference" &&
      source !== target &&
      catalog.canPointTo(field, source),
  );
  const matched = matchValues(catalog, source, target, skipped && [skipped]);
  return withRequired(
    target,
    { ...(back && others.length === 0 && { [back.key]: "_id" }), ...matched },
    skipped,
  );
}
