import { isPlainObject, sameJson } from "../json";
import type { Catalog } from "../models/catalog";
import type { Model } from "../models/definitions";
import { refusal } from "../problems";
import { BLUEPRINT_FORMAT } from "./blueprint";
import { assignFlag, type Draft } from "./draft";
import { mergeByKey } from "./merge-by-key";
import { mergeFields } from "./merge-field";
import { mergeFormula } from "./merge-formula";
import { mergeForm, mergeList, pruneLayout } from "./merge-layout";
import { expects, readProperties } from "./properties";

const MODEL = {
  label: expects.text,
  plural: expects.text,
  help: expects.text,
  group: expects.text,
  singleton: expects.flag,
  title: expects.string,
  fields: expects.list,
  list: expects.object,
  form: expects.object,
  rules: expects.unavailable,
  extends: expects.unavailable,
  abstract: expects.unavailable,
  drafts: expects.unavailable,
};

function updateModel(draft: Draft, model: Model, properties: Record<string, unknown>, path: string): void {
  const given = readProperties(properties, MODEL, path, draft.problems);
  draft.mergeTexts(model, given, ["label", "plural", "help", "group"]);
  assignFlag(model, "singleton", given.singleton);
  mergeFormula(draft, model.formulas, "title", given.title);
  if (given.fields) mergeFields(draft, model, given.fields, `${path}.fields`);
  if (given.list) mergeList(draft, model, given.list, `${path}.list`);
  if (given.form) mergeForm(draft, model, given.form, `${path}.form`);
  if (given.list === null) delete model.list;
  if (given.form === null) delete model.form;
  pruneLayout(model);
  if (model.builtIn) {
    draft.later(() => {
      if (!sameJson(model, draft.before.findModel(model.id))) model.customized = true;
    });
  }
}

/** Merges a blueprint into the draft, and gives the definitions that would result. */
export function mergeBlueprint(draft: Draft, blueprint: unknown): Catalog {
  if (!isPlainObject(blueprint)) throw refusal(400, "body_not_object");
  const properties = { format: expects.anything, models: expects.list, roles: expects.unavailable };
  const { format = BLUEPRINT_FORMAT, models } = readProperties(blueprint, properties, "", draft.problems);
  if (format !== BLUEPRINT_FORMAT)
    throw refusal(422, "unknown_format", { format: BLUEPRINT_FORMAT }, "format");
  draft.definitions.models = mergeByKey<Model>(draft, draft.definitions.models, models ?? [], "models", {
    key: expects.key,
    isFixed: (model) => model.builtIn === true,
    create: (key) => ({ id: draft.nextId(), key, formulas: {}, fields: [] }),
    update: (model, given, path) => updateModel(draft, model, given, path),
  });
  return draft.finish();
}
