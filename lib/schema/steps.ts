import { sameJson } from "../json";
import type { Definitions, Field, Model } from "../models/definitions";
import type { Role } from "../models/roles";
import type { View } from "../models/views";
import type { RecordLink } from "../problems";
import { pick, PLAIN_MODEL_PROPERTIES } from "./blueprint";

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
    | "removeRole"
    | "reorderRoles";
  model?: string;
  field?: string;
  view?: string;
  role?: string;
  /** The key before a rename. */
  from?: string;
  /** The properties that change. */
  properties?: string[];
  /** How many records a removal concerns: all of a model's, or those with a value in a field. */
  records?: number;
  /** How many values convert, and how many do not. A change that loses any needs `allowLoss`. */
  converted?: number;
  lost?: number;
  /** The first few that do not. */
  losses?: (RecordLink & { value: string })[];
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
    steps.push(...fieldSteps(model.key, old?.fields ?? [], model.fields));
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

export function stepsBetween(before: Definitions, after: Definitions): Step[] {
  return [...modelSteps(before.models, after.models), ...roleSteps(before.roles ?? [], after.roles ?? [])];
}
