import { isPlainObject, sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import type { Field, Model } from "../../models/definitions";
import { lineageIn } from "../../models/inheritance";
import { unknownName } from "../../models/nearest";
import { refusal } from "../../problems";
import { BLUEPRINT_FORMAT, pathOf, withoutUndefined } from "../blueprint";
import { assign, assignFlag, type Draft } from "../draft";
import { type AnyKind, definitionsOf, listsOf, modelKinds, siteKinds } from "../kinds";
import type { Owner } from "../kinds/kind";
import { showNewFields } from "./new-fields";
import { mergeAppearance } from "./appearance";
import { keyedListsOf } from "../keys/walk";
import { keepOnly, mergeByKey } from "./by-key";
import { mergeFields } from "./field";
import { mergeFormula } from "./formula";
import { mergeForm, mergeList, pruneLayout } from "./layout";
import { mergeOverrides, settleOverrides } from "./overrides";
import { mergeLock, pruneLock } from "./record-lock";
import { mergeTable, settleTargets } from "./table";
import { expects, type Given, readProperties } from "./properties";
import { heirKeyOf, mergeInheritedFields } from "../subtypes/merge-fields";

/** The properties that hold the lists of these kinds. */
const listProperties = (kinds: AnyKind[]): object =>
  Object.fromEntries(kinds.map(({ list }) => [list, expects.list]));

const BLUEPRINT = {
  $schema: expects.string,
  format: expects.anything,
  models: expects.list,
  records: expects.list,
};

export const MODEL = {
  label: expects.text,
  plural: expects.text,
  help: expects.text,
  group: expects.text,
  icon: expects.string,
  color: expects.modelColor,
  navigation: expects.flag,
  singleton: expects.flag,
  title: expects.string,
  fields: expects.list,
  list: expects.object,
  form: expects.object,
  lock: expects.object,
  extends: expects.string,
  abstract: expects.flag,
  drafts: expects.flag,
  table: expects.object,
  movedFields: expects.moves,
};

interface Mention {
  model: Model;
  given: Given<typeof MODEL>;
  path: string;
}

function inheritedBy({ definitions }: Draft, model: Model): Field[] {
  return lineageIn(definitions.models, model)
    .slice(1)
    .flatMap(({ fields }) => fields);
}

function mergeParents(draft: Draft, mentions: Mention[]): void {
  const { models } = draft.definitions;
  for (const {
    model,
    given: { extends: key },
    path,
  } of mentions) {
    const parent = models.find((candidate) => candidate.key === key);
    if (typeof key === "string" && !parent) {
      draft.report(
        `${path}.extends`,
        "unknown_target",
        unknownName(
          key,
          models.map((known) => known.key),
        ),
      );
    } else assign(model, "extends", parent?.id ?? key);
  }
  breakCycles(draft);
}

export function breakCycles(draft: Draft): void {
  const { models } = draft.definitions;
  for (const model of models) {
    const lineage = lineageIn(models, model);
    if (lineage.at(-1)?.extends !== model.id) continue;
    draft.report(`${pathOf(model)}.extends`, "subtype_cycle", {
      cycle: [...lineage, model].map(({ key }) => key).join(" → "),
    });
    delete model.extends;
  }
}

/** Replaces an item with `blank`, but keeps its id. Its own keyed lists stay, so that their items keep theirs. */
function resetItem(
  item: object,
  blank: object,
  properties: Record<string, unknown>,
): Record<string, unknown> {
  const lists = Object.fromEntries(keyedListsOf(item));
  keepOnly(item, ["id"]);
  Object.assign(item, { ...blank, ...item, ...lists });
  return {
    ...properties,
    ...Object.fromEntries(Object.keys(lists).map((name) => [name, properties[name] ?? []])),
  };
}

function resetModel(model: Model, properties: Record<string, unknown>): Record<string, unknown> {
  const { key, builtIn, customized, salt, merged, table } = model;
  const found = table && withoutUndefined({ ...table, declaredKey: undefined, timeZone: undefined });
  const blank = withoutUndefined({
    key,
    builtIn,
    customized,
    salt,
    merged,
    table: found,
    formulas: {},
    fields: [],
  });
  return resetItem(model, blank, { ...properties, table: properties.table ?? null });
}

function mergeLists(draft: Draft, owner: Owner, given: Record<string, unknown>): void {
  for (const { kind, items, path } of listsOf(owner)) {
    const inputs = given[kind.list] ?? (draft.isExact && []);
    if (!Array.isArray(inputs)) continue;
    const merged = mergeByKey(draft, items, inputs, path, {
      key: expects.key,
      create: (key, properties, at) => kind.create(draft, key, properties, at),
      reset: (item, properties, at) =>
        resetItem(item, kind.create(draft, item.key, properties, at) ?? { ...item }, properties),
      update: (item, properties, at) => kind.update(draft, item, properties, { owner, path: at }),
    });
    assign(owner, kind.list, merged.length > 0 ? merged : null);
  }
}

function pruneLists(catalog: Catalog, owner: Owner): void {
  for (const { kind, item, place } of definitionsOf(owner)) kind.prune?.(catalog, item, place);
}

function updateModel(draft: Draft, { model, given, path }: Mention): void {
  const { fields, list, form } = given;
  if (given.table !== undefined) mergeTable(draft, model, given.table, `${path}.table`);
  draft.mergeTexts(model, given, ["label", "plural", "help", "group"]);
  mergeAppearance(draft, model, given, path);
  assign(model, "navigation", given.navigation);
  assignFlag(model, "singleton", given.singleton);
  assignFlag(model, "abstract", given.abstract);
  assignFlag(model, "drafts", given.drafts);
  mergeFormula(draft, model.formulas, "title", given.title);
  if (given.movedFields) draft.givenMoves.set(model.id, given.movedFields);
  if (fields) {
    mergeFields(
      draft,
      model,
      mergeOverrides(draft, model, inheritedBy(draft, model), fields, `${path}.fields`),
      `${path}.fields`,
      draft.isExact ? undefined : (field) => heirKeyOf(draft, model, field),
    );
  }
  mergeLists(draft, model, given);
  mergeLock(draft, model, given.lock, `${path}.lock`);
  if (list === null) delete model.list;
  if (form === null) delete model.form;
  // A layout names relations, which exist only once every reference has found its target.
  draft.later(() =>
    draft.later((catalog) => {
      if (list) mergeList(draft, catalog, model, list, `${path}.list`);
      if (form) mergeForm(draft, catalog, model, form, `${path}.form`);
    }),
  );
}

export function settleModels(draft: Draft, catalog: Catalog): void {
  for (const model of draft.definitions.models) {
    pruneLayout(catalog, model);
    pruneLists(catalog, model);
    pruneLock(catalog, model);
    settleTargets(catalog, model);
    settleOverrides(draft, model, inheritedBy(draft, model));
    if (model.builtIn && !sameJson(model, draft.before.findModel(model.id))) model.customized = true;
  }
  pruneLists(catalog, draft.definitions);
}

/** Merges a blueprint into the draft, and gives the definitions that would result. */
export function mergeBlueprint(draft: Draft, blueprint: unknown): Catalog {
  if (!isPlainObject(blueprint)) throw refusal(400, "body_not_object");
  const properties = { ...BLUEPRINT, ...listProperties(siteKinds) };
  const {
    format = BLUEPRINT_FORMAT,
    models,
    ...lists
  } = readProperties(blueprint, properties, "", draft.problems);
  if (format !== BLUEPRINT_FORMAT) {
    throw refusal(422, "unknown_format", { format: BLUEPRINT_FORMAT }, "format");
  }
  // Some other JSON file would otherwise stand for a site with no models.
  if (draft.isExact && !models) throw refusal(422, "exact_needs_models", {}, "models");
  const mentions: Mention[] = [];
  draft.definitions.models = mergeByKey<Model>(draft, draft.definitions.models, models ?? [], "models", {
    key: expects.key,
    reset: resetModel,
    isFixed: (model) => model.builtIn === true,
    create: (key) => ({ id: draft.nextId(), key, formulas: {}, fields: [] }),
    update: (model, given, path) =>
      mentions.push({
        model,
        given: readProperties(given, { ...MODEL, ...listProperties(modelKinds) }, path, draft.problems),
        path,
      }),
  });
  mergeParents(draft, mentions);
  draft.later((catalog) => showNewFields(draft, catalog));
  // Parents first, so that a subtype can override a field that the same blueprint adds.
  const depthOf = ({ model }: Mention): number => lineageIn(draft.definitions.models, model).length;
  for (const mention of mentions.toSorted((a, b) => depthOf(a) - depthOf(b))) updateModel(draft, mention);
  mergeLists(draft, draft.definitions, lists);
  draft.later(() =>
    draft.later((catalog) => {
      mergeInheritedFields(draft, catalog);
      draft.later((merged) => settleModels(draft, merged));
    }),
  );
  return draft.finish();
}
