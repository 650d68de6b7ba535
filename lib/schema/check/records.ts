import { sql } from "../../db/sql";
import { isEmpty } from "../../formula/functions/comparisons";
import { Formulas } from "../../formula/formulas";
import { labelOf, named, translate } from "../../i18n/text";
import { sameJson } from "../../json";
import type { OwnedField } from "../../models/catalog";
import {
  type Field,
  fieldsByIds,
  isWritableType,
  type Model,
  ownFields,
  type Rule,
} from "../../models/definitions";
import { refusesLoops } from "../../models/trees";
import { aboutRecords, type MessageParams, type Problem, type ProblemCode } from "../../problems";
import type { Context } from "../../query/context";
import { sampleRecords } from "../../query/sample";
import { Select, type Where } from "../../query/select";
import { isInLoop } from "../../query/trees";
import { FieldConditions } from "../../records/checks/conditions";
import { breaches, fieldLabels, repeats } from "../../records/checks/rules";
import { store } from "../../store";
import { pathOf } from "../blueprint";
import { lostTargets, pointsTo } from "./families";
import { ancestorsOnlyIn } from "../subtypes/families";

/** Finds the records that new definitions would leave invalid. Conversions have seen to the values themselves. */

interface Demand {
  path: string;
  code: ProblemCode;
  params: MessageParams;
  /** Finds the records that fail it under the given definitions. Undefined if those do not have this requirement. */
  failing(context: Context): Where | undefined;
}

export function hasValue(context: Context, { model, field }: OwnedField): Where {
  return (select) => sql`NOT ${select.value(isEmpty(Formulas.of(context.catalog).value(model, field)))}`;
}

export function isMissing({ catalog }: Context, model: Model, field: Field): Where {
  return (select) =>
    sql`${select.isFinished} AND ${new FieldConditions(catalog, select, model, field).missing}`;
}

async function problemsWith(
  context: Context,
  model: Model,
  where: Where,
  problem: Problem,
): Promise<Problem[]> {
  const sample = await sampleRecords(context, model, where);
  const params = { ...problem.params, ...aboutRecords(sample) };
  return sample.count > 0 ? [{ ...problem, params, records: sample.records }] : [];
}

function fieldDemands(before: Context, model: Model, field: Field): Demand[] {
  // What a column holds is for its table to say.
  if (field.columns) return [];
  const params = { field: named(field) };
  const required: Demand = {
    path: pathOf(model, field, field.required ? "required" : "requiredWhen"),
    code: "records_are_empty",
    params,
    failing(context) {
      const owned = context.catalog.findField(field.id);
      const isRequired =
        owned && isWritableType(owned.field) && (owned.field.required || owned.field.formulas.requiredWhen);
      return isRequired ? isMissing(context, owned.model, owned.field) : undefined;
    },
  };
  const unique: Demand = {
    path: pathOf(model, field, "unique"),
    code: "records_repeat",
    params,
    failing({ catalog }) {
      const owned = catalog.findField(field.id);
      return owned?.field.unique ? repeats(owned.model, [owned.field], field.id) : undefined;
    },
  };
  const isAddedWithDefault = field.initial !== undefined && !before.catalog.findField(field.id);
  return isAddedWithDefault ? [unique] : [required, unique];
}

function loopDemands(model: Model, field: Field): Demand[] {
  // A table's own cascade is adopted with whatever loops it has.
  const setting = field.settings.tree
    ? "tree"
    : !field.columns && field.settings.onDelete === "cascade" && "onDelete";
  if (!setting) return [];
  const failing: Demand["failing"] = ({ catalog }) => {
    const own = catalog.findField(field.id)?.field;
    return own?.settings[setting] && refusesLoops(catalog, own)
      ? (select) => isInLoop(select, own)
      : undefined;
  };
  return [
    { path: pathOf(model, field, setting), code: "records_loop", params: { field: named(field) }, failing },
  ];
}

function ruleDemand(before: Context, model: Model, rule: Rule): Demand {
  const isUnchanged = before.catalog.findModel(model.id)?.rules?.some((old) => sameJson(old, rule));
  return {
    path: `${pathOf(model)}.rules.${rule.key}`,
    code: rule.type === "unique" ? "records_repeat" : "records_break_rule",
    params: {
      field: fieldLabels(model, fieldsByIds(model, rule.fields)),
      model: named(model),
      rule: (locale) => translate(rule.message, locale) ?? "_",
      cause: isUnchanged ? "values" : "rule",
    },
    failing(context) {
      const owner = context.catalog.findModel(model.id);
      const own = owner?.rules?.find(({ id }) => id === rule.id);
      return owner && own && breaches(context, owner, own, own.id);
    },
  };
}

/** Records must be checked again exactly when a requirement's SQL has changed. */
function meaningOf(context: Context, modelId: number, demand: Demand): string | undefined {
  const [model, failing] = [context.catalog.findModel(modelId), demand.failing(context)];
  if (!model || !failing) return undefined;
  const select = new Select(context, model);
  return failing(select).text + select.from.text;
}

/** A relation that keeps its type is not converted, so it cannot be pointed elsewhere while it has values. */
async function checkRelinking(
  before: Context,
  after: Context,
  model: Model,
  field: Field,
): Promise<Problem[]> {
  const old = before.catalog.findField(field.id);
  if (old?.field.type !== field.type || field.columns) return [];
  const differs = (setting: string): boolean =>
    !sameJson(old.field.settings[setting], field.settings[setting]);
  const lost = differs("to") ? lostTargets(before, after, old.field, field) : [];
  const changed = ["through", "symmetrical"].find(differs);
  if (!changed && lost.length === 0) return [];
  const isStranded =
    !changed && field.type === "reference" ? pointsTo(before, old, lost) : hasValue(before, old);
  const path = pathOf(model, field, changed ?? "to");
  return problemsWith(before, old.model, isStranded, {
    path,
    code: "relation_has_values",
    params: { field: named(field) },
  });
}

async function checkDefaultTarget(
  before: Context,
  after: Context,
  model: Model,
  field: Field,
): Promise<Problem[]> {
  const targets = after.catalog.targetsOf(field);
  const isUnchanged = field.default === before.catalog.findField(field.id)?.field.default;
  if (targets.length === 0 || field.default === undefined || isUnchanged) return [];
  for (const target of targets) {
    if ((await store.lock(after.db, target, [String(field.default)], "refer")).size > 0) return [];
  }
  const params: MessageParams = {
    field: named(field),
    model: (locale) => targets.map((target) => labelOf(target, locale)).join(", "),
  };
  return [{ path: pathOf(model, field, "default"), code: "no_such_target", params }];
}

export async function checkRelations(before: Context, after: Context): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const model of after.catalog.models) {
    for (const field of ownFields(model)) {
      problems.push(...(await checkRelinking(before, after, model, field)));
    }
  }
  return problems;
}

/** The requirements that are new for a model's records. For records that join the model, all are new. */
function newDemands(before: Context, after: Context, model: Model): Demand[] {
  const gainsRecords = after.catalog
    .family(model)
    .some(({ id }) =>
      ancestorsOnlyIn(after.catalog, before.catalog, id).some((ancestor) => ancestor.id === model.id),
    );
  return [
    ...ownFields(model).flatMap((field) => [
      ...fieldDemands(before, model, field),
      ...loopDemands(model, field),
    ]),
    ...(model.rules ?? []).map((rule) => ruleDemand(before, model, rule)),
  ].filter((demand) => {
    const meaning = meaningOf(after, model.id, demand);
    return meaning !== undefined && (gainsRecords || meaning !== meaningOf(before, model.id, demand));
  });
}

function mayHaveRecords(before: Context, after: Context, model: Model): boolean {
  return (
    model.table !== undefined || after.catalog.family(model).some(({ id }) => before.catalog.findModel(id))
  );
}

/** Whether `checkRecords` would read any record. */
export function asksRecords(before: Context, after: Context): boolean {
  return after.catalog.models.some(
    (model) => mayHaveRecords(before, after, model) && newDemands(before, after, model).length > 0,
  );
}

/** A model that an undo brings back has records too. */
export async function checkRecords(before: Context, after: Context, isUndo: boolean): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const model of after.catalog.models) {
    for (const field of ownFields(model)) {
      problems.push(...(await checkDefaultTarget(before, after, model, field)));
    }
    if (!isUndo && !mayHaveRecords(before, after, model)) continue;
    for (const { failing, ...problem } of newDemands(before, after, model)) {
      const where = failing(after);
      if (where) problems.push(...(await problemsWith(after, model, where, problem)));
    }
  }
  return problems;
}
