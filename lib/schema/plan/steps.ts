import type { FieldTypeName } from "../../fields";
import type { Text } from "../../i18n/text";
import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { asIn, type Field, inheritedFields, type Model } from "../../models/definitions";
import type { Role } from "../../models/roles";
import type { View } from "../../models/views";
import type { RecordLink } from "../../problems";
import { pick, PLAIN_MODEL_PROPERTIES, withoutUndefined } from "../blueprint";
import { ancestorsOnlyIn, mergesBetween } from "../subtypes/families";

/** A record's value before and after a conversion, as the reader would see them. */
export interface Sample extends RecordLink {
  before: string;
  /** Null where it is emptied, and absent where a formula takes its place. */
  after?: string | null;
}

/** One thing that a change of definitions does. */
export interface Step {
  action:
    | "addModel"
    | "renameModel"
    | "changeModel"
    | "removeModel"
    | "reorderModels"
    | "addField"
    | "renameField"
    | "changeField"
    | "removeField"
    | "reorderFields"
    | "convertField"
    | "mergeField"
    | "fillField"
    | "clearField"
    | "relaxField"
    | "addView"
    | "renameView"
    | "changeView"
    | "removeView"
    | "reorderViews"
    | "addRole"
    | "renameRole"
    | "changeRole"
    | "extendRole"
    | "removeRole"
    | "reorderRoles";
  model?: string;
  field?: string;
  view?: string;
  role?: string;
  /** The labels of those four, where they have any. */
  labels?: Partial<Record<"model" | "field" | "view" | "role", Text>>;
  /** The key before a rename. */
  from?: string;
  /** The properties that change. */
  properties?: string[];
  /** How many records it concerns: for a removal, all of a model's, or those with a value in a field. */
  records?: number;
  /** How many values convert, and how many do not. A change that loses any needs `allowLoss`. */
  converted?: number;
  lost?: number;
  types?: { from: FieldTypeName; to: FieldTypeName };
  /** A few that do, and the first few that do not, with `value` as the API writes it. */
  samples?: Sample[];
  losses?: (Sample & { value: string })[];
}

function changedProperties(before: object, after: object): string[] {
  const [old, now] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return [...new Set([...old.keys(), ...now.keys()])].filter(
    (name) => !sameJson(old.get(name), now.get(name)),
  );
}

function isReordered(before: { id: number }[], after: { id: number }[]): boolean {
  const shared = (items: { id: number }[], others: { id: number }[]): number[] =>
    items.map(({ id }) => id).filter((id) => others.some((other) => other.id === id));
  return !sameJson(shared(before, after), shared(after, before));
}

const FIELD_PROPERTIES = [
  "type",
  "label",
  "help",
  "required",
  "unique",
  "readOnly",
  "default",
  "writes",
] as const;

const MODEL_PROPERTIES = [
  ...PLAIN_MODEL_PROPERTIES,
  "table",
  "extends",
  "rules",
  "overrides",
  "list",
  "form",
] as const;

function fieldProperties(field: Field): object {
  return { ...pick(field, FIELD_PROPERTIES), column: field.columns, ...field.settings, ...field.formulas };
}

function modelProperties(model: Model): object {
  return { ...pick(model, MODEL_PROPERTIES), ...model.formulas };
}

function fieldSteps(model: string, before: Field[], after: Field[]): Step[] {
  const steps: Step[] = before
    .filter(({ id }) => !after.some((field) => field.id === id))
    .map(({ key }) => ({ action: "removeField", model, field: key }));
  for (const field of after) {
    const old = before.find(({ id }) => id === field.id);
    const properties = old ? changedProperties(fieldProperties(old), fieldProperties(field)) : [];
    if (!old) steps.push({ action: "addField", model, field: field.key });
    if (old && old.key !== field.key) {
      steps.push({ action: "renameField", model, field: field.key, from: old.key });
    }
    if (properties.length > 0) steps.push({ action: "changeField", model, field: field.key, properties });
  }
  return isReordered(before, after) ? [...steps, { action: "reorderFields", model }] : steps;
}

/** A field that becomes the parent's is not removed, and one that a model no longer inherits is. */
function inheritanceSteps(before: Catalog, after: Catalog, old: Model, model: Model): Step[] {
  const merges = mergesBetween(before, after).filter((merge) => merge.model === old);
  const merged = merges.flatMap(({ from, to }): Step | [] => {
    if (after.findField(from.id)) return [];
    // What a subtype can say for itself has been kept.
    const kept = ["label", "help", "unique", "options"];
    const properties = changedProperties(fieldProperties(from), fieldProperties(asIn(model, to)));
    return {
      action: "mergeField",
      model: model.key,
      field: to.key,
      properties: properties.filter((name) => !kept.includes(name)),
    };
  });
  const isLost = (field: Field): boolean =>
    after.findField(field.id) !== undefined &&
    !model.fields.some(({ id }) => id === field.id) &&
    !merges.some(({ from }) => from === field);
  const lost = model.extends === old.extends ? [] : inheritedFields(old).filter(isLost);
  return [
    ...merged,
    ...lost.map(({ key }): Step => ({ action: "removeField", model: model.key, field: key })),
  ];
}

function viewSteps(model: string, before: View[], after: View[]): Step[] {
  const steps: Step[] = before
    .filter(({ id }) => !after.some((view) => view.id === id))
    .map(({ key }) => ({ action: "removeView", model, view: key }));
  for (const view of after) {
    const old = before.find(({ id }) => id === view.id);
    const properties = old ? changedProperties({ ...old, key: view.key }, view) : [];
    if (!old) steps.push({ action: "addView", model, view: view.key });
    if (old && old.key !== view.key) {
      steps.push({ action: "renameView", model, view: view.key, from: old.key });
    }
    if (properties.length > 0) steps.push({ action: "changeView", model, view: view.key, properties });
  }
  return isReordered(before, after) ? [...steps, { action: "reorderViews", model }] : steps;
}

function modelSteps(before: Model[], after: Model[]): Step[] {
  const steps: Step[] = before
    .filter(({ id }) => !after.some((model) => model.id === id))
    .map(({ key }) => ({ action: "removeModel", model: key }));
  for (const model of after) {
    const old = before.find(({ id }) => id === model.id);
    const properties = old ? changedProperties(modelProperties(old), modelProperties(model)) : [];
    if (!old) steps.push({ action: "addModel", model: model.key });
    if (old && old.key !== model.key) steps.push({ action: "renameModel", model: model.key, from: old.key });
    if (properties.length > 0) steps.push({ action: "changeModel", model: model.key, properties });
    const unmerged = old?.fields.filter(({ id }) => !model.merged?.[id]) ?? [];
    steps.push(...fieldSteps(model.key, unmerged, model.fields));
    steps.push(...viewSteps(model.key, old?.views ?? [], model.views ?? []));
  }
  return isReordered(before, after) ? [...steps, { action: "reorderModels" }] : steps;
}

function roleSteps(before: Role[], after: Role[]): Step[] {
  const steps: Step[] = before
    .filter(({ id }) => !after.some((role) => role.id === id))
    .map(({ key }) => ({ action: "removeRole", role: key }));
  for (const role of after) {
    const old = before.find(({ id }) => id === role.id);
    const properties = old ? changedProperties({ ...old, key: role.key }, role) : [];
    if (!old) steps.push({ action: "addRole", role: role.key });
    if (old && old.key !== role.key) steps.push({ action: "renameRole", role: role.key, from: old.key });
    if (properties.length > 0) steps.push({ action: "changeRole", role: role.key, properties });
  }
  return isReordered(before, after) ? [...steps, { action: "reorderRoles" }] : steps;
}

/** A grant on a parent covers its subtypes, so a new parent's roles reach records that they could not before. */
function reachSteps(before: Catalog, after: Catalog, model: Model): Step[] {
  const gained = ancestorsOnlyIn(after, before, model.id).map(({ id }) => id);
  return after.roles
    .filter(({ grants }) => grants.some((grant) => gained.includes(grant.model)))
    .map(({ key }) => ({ action: "extendRole", role: key, model: model.key }));
}

export function stepsBetween(before: Catalog, after: Catalog): Step[] {
  const regrouped = after.models.flatMap((model) => {
    const old = before.findModel(model.id);
    if (!old || !(old.ancestry || model.ancestry)) return [];
    return [...inheritanceSteps(before, after, old, model), ...reachSteps(before, after, model)];
  });
  return [
    ...modelSteps(before.definitions.models, after.definitions.models),
    ...regrouped,
    ...roleSteps(before.roles, after.roles),
  ];
}

/** Adds the labels that a step's keys stand for. What it removes is looked for in `before`. */
export function withLabels(step: Step, before: Catalog, after: Catalog): Step {
  const withKey = <Item extends { key: string }>(items: Item[] = [], key?: string): Item | undefined =>
    items.find((item) => item.key === key);
  const catalog = step.action.startsWith("remove") ? before : after;
  const now = withKey(after.models, step.model);
  const model =
    now && step.action !== "removeModel" ? catalog.findModel(now.id) : withKey(catalog.models, step.model);
  const field = withKey(model?.fields, step.field);
  const labels = withoutUndefined({
    model: model?.label,
    field: model && field && asIn(model, field).label,
    view: withKey(model?.views, step.view)?.label,
    role: withKey(catalog.roles, step.role)?.label,
  });
  return Object.keys(labels).length > 0 ? { ...step, labels } : step;
}
