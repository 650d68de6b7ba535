import type { FieldTypeName } from "../../fields";
import type { Text } from "../../i18n/text";
import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { asIn, type Field, inheritedFields, type Model } from "../../models/definitions";
import type { RecordLink } from "../../problems";
import { pick, PLAIN_MODEL_PROPERTIES, withoutUndefined } from "../blueprint";
import { allKinds, itemsOf, listsOf, type StepSubject } from "../kinds";
import type { Definition, Owner } from "../kinds/kind";
import { ancestorsOnlyIn, fieldById, isMerged, mergesBetween } from "../subtypes/families";

/** A record's value before and after a conversion, as the reader would see them. */
export interface Sample extends RecordLink {
  before: string;
  /** Null where it is emptied, and absent where a formula takes its place. */
  after?: string | null;
}

/** What a step can be about. The step has the key of each under that name: `{ model: "order", field: "total" }`. */
export type Subject = "model" | "field" | StepSubject;

export function allSubjects(): Subject[] {
  return ["model", "field", ...allKinds().map(({ stepSubject }) => stepSubject)];
}

/** One thing that a change of definitions does. */
export interface Step extends Partial<Record<Subject, string>> {
  action:
    | `${"add" | "rename" | "change" | "remove"}${Capitalize<Subject>}`
    | `reorder${Capitalize<Subject>}s`
    | `${"convert" | "merge" | "move" | "fill" | "clear" | "relax"}Field`
    | "extendRole"
    | "updateFormerKeys";
  /** The labels of its subjects, where they have any. */
  labels?: Partial<Record<Subject, Text>>;
  /** The key before a rename, or that of the field which values move from. */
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

function fieldProperties(field: Field): object {
  const type = field.customType ?? field.type;
  return {
    ...pick(field, FIELD_PROPERTIES),
    type,
    column: field.columns,
    ...field.settings,
    ...field.formulas,
  };
}

function modelProperties(model: Model): object {
  return {
    ...pick(model, [...PLAIN_MODEL_PROPERTIES]),
    table: model.table && { ...model.table, oid: undefined },
    ...pick(model, ["extends", "lock", "overrides", "list", "form"]),
    ...model.formulas,
  };
}

interface Comparison<Item> {
  subject: Subject;
  /** The key of the model that the items are in. */
  within?: { model: string };
  propertiesOf(item: Item): object;
  /** The steps for what an item contains. They follow the item's own. */
  innerSteps?(old: Item | undefined, item: Item): Step[];
}

/** The steps that turn one keyed list into another. Items are matched by id. */
function listSteps<Item extends Definition>(
  before: Item[],
  after: Item[],
  { subject, within, propertiesOf, innerSteps }: Comparison<Item>,
): Step[] {
  const noun = (subject.charAt(0).toUpperCase() + subject.slice(1)) as Capitalize<Subject>;
  const about = ({ key }: Item): Partial<Step> => ({ ...within, [subject]: key });
  const steps: Step[] = before
    .filter(({ id }) => !after.some((item) => item.id === id))
    .map((item) => ({ action: `remove${noun}`, ...about(item) }));
  for (const item of after) {
    const old = before.find(({ id }) => id === item.id);
    const properties = old ? changedProperties(propertiesOf(old), propertiesOf(item)) : [];
    if (!old) steps.push({ action: `add${noun}`, ...about(item) });
    if (old && old.key !== item.key) steps.push({ action: `rename${noun}`, ...about(item), from: old.key });
    if (properties.length > 0) steps.push({ action: `change${noun}`, ...about(item), properties });
    steps.push(...(innerSteps?.(old, item) ?? []));
  }
  return isReordered(before, after) ? [...steps, { action: `reorder${noun}s`, ...within }] : steps;
}

function kindSteps(old: Owner | undefined, owner: Owner, within?: { model: string }): Step[] {
  const propertiesOf = (item: Definition): object => ({ ...item, key: undefined });
  return listsOf(owner).flatMap(({ kind, items }) =>
    listSteps(itemsOf(old, kind), items, { subject: kind.stepSubject, within, propertiesOf }),
  );
}

function stepsInModel(after: Catalog, old: Model | undefined, model: Model): Step[] {
  const within = { model: model.key };
  const unmerged =
    old?.fields.filter(
      (field) => fieldById(model, field.id) ?? !isMerged(after.definitions, model, "from", field),
    ) ?? [];
  return [
    ...listSteps(unmerged, model.fields, { subject: "field", within, propertiesOf: fieldProperties }),
    ...kindSteps(old, model, within),
  ];
}

/** A field that becomes the parent's is not removed, and one that a model no longer inherits is. */
function inheritanceSteps(before: Catalog, after: Catalog, old: Model, model: Model): Step[] {
  const merges = mergesBetween(before, after).filter((merge) => merge.model === old);
  const merged = merges.flatMap(({ from, to }): Step[] => {
    const about = { model: model.key, field: to.key };
    if (before.ownerOf(from) !== old || after.ownerOf(to) === model) {
      return [{ action: "moveField", ...about, from: from.key }];
    }
    // A subtype can override these, so they were kept.
    const kept = ["label", "help", "unique", "options"];
    const properties = changedProperties(fieldProperties(from), fieldProperties(asIn(model, to)));
    const merge: Step = {
      action: "mergeField",
      ...about,
      properties: properties.filter((name) => !kept.includes(name)),
    };
    return from.key === to.key ? [merge] : [{ action: "renameField", ...about, from: from.key }, merge];
  });
  const isRemovedAbove = (field: Field): boolean => {
    const owner = after.findModel(before.ownerOf(field).id);
    return Boolean(owner && !after.findField(field.id) && !isMerged(after.definitions, owner, "from", field));
  };
  const isLost = (field: Field): boolean =>
    !fieldById(model, field.id) &&
    !isMerged(after.definitions, model, "from", field) &&
    !isRemovedAbove(field);
  const lost = model.extends === old.extends ? [] : inheritedFields(old).filter(isLost);
  return [
    ...merged,
    ...lost.map(({ key }): Step => ({ action: "removeField", model: model.key, field: key })),
  ];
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
    if (!old || !(old.ancestry || model.ancestry || after.definitions.merges)) return [];
    return [...inheritanceSteps(before, after, old, model), ...reachSteps(before, after, model)];
  });
  return [
    ...listSteps(before.definitions.models, after.definitions.models, {
      subject: "model",
      propertiesOf: modelProperties,
      innerSteps: (old, model) => stepsInModel(after, old, model),
    }),
    ...regrouped,
    ...kindSteps(before.definitions, after.definitions),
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
  const ofKinds = [...(model ? listsOf(model) : []), ...listsOf(catalog.definitions)].flatMap(
    ({ kind, items }) => {
      const item = withKey(items, step[kind.stepSubject]);
      return item ? [[kind.stepSubject, (kind.labelOf ? kind.labelOf(item) : item)?.label]] : [];
    },
  );
  const labels = withoutUndefined({
    model: model?.label,
    field: model && field && asIn(model, field).label,
    ...Object.fromEntries(ofKinds),
  });
  return Object.keys(labels).length > 0 ? { ...step, labels } : step;
}

/** Whether a dry run removes a model that has records, or a field that has values. */
export function hidesRecords(steps: Step[]): boolean {
  return steps.some(({ action, records }) => action.startsWith("remove") && records);
}
