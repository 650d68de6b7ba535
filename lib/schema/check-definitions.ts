import { fieldTypes } from "../fields";
import { namesIn, writeName } from "../formula/saved";
import { named } from "../i18n/text";
import { limits } from "../limits";
import type { Catalog } from "../models/catalog";
import {
  type Field,
  fieldByKey,
  isStored,
  isWritableType,
  type Model,
  type SavedName,
} from "../models/definitions";
import type { MessageParams, ProblemCode } from "../problems";
import { pathOf } from "./blueprint";
import type { Draft } from "./draft";

/** The checks that need neither a formula's meaning nor a record. */

function inapplicable(field: Field): string[] {
  const { required, unique, formulas } = field;
  const ofValues = isWritableType(field)
    ? {}
    : {
        default: field.default,
        defaultFormula: formulas.defaultFormula,
        requiredWhen: formulas.requiredWhen,
      };
  const ofStorage = isStored(field) && !field.accountColumn ? {} : { required, unique };
  return Object.entries({ ...ofValues, ...ofStorage }).flatMap(([name, value]) =>
    value === undefined ? [] : name,
  );
}

function checkField(draft: Draft, catalog: Catalog, model: Model, field: Field): void {
  const { settings, formulas } = field;
  const type = fieldTypes[field.type];
  const report = (property: string, code: ProblemCode, params?: MessageParams): void => {
    const path = pathOf(model, field, property);
    if (!draft.problems.some((problem) => problem.path === path))
      draft.report(path, code, { name: property, field: named(field), ...params });
  };
  for (const [name, { required }] of Object.entries(type.settings)) {
    if (required && !(name in settings) && !(name in formulas)) report(name, "setting_missing");
  }
  for (const name of inapplicable(field)) report(name, "setting_inapplicable");
  const conflict = type.conflict?.(settings);
  if (conflict) report(conflict.setting, conflict.code);
  if ((settings.options?.length ?? 0) > limits.optionsPerField)
    report("options", "too_many", { max: limits.optionsPerField });
  if (settings.onDelete === "clear" && field.required) report("onDelete", "clear_but_required");
  if (settings.onDelete === "cascade" && model.builtIn) report("onDelete", "built_in", { name: model.key });
  if (settings.from === field.id) report("from", "slug_source");
  if (
    field.accountColumn &&
    (!field.readOnly || field.type !== draft.before.findField(field.id)?.field.type)
  ) {
    report("type", "built_in", { name: field.key });
  }

  const target = catalog.findModel(settings.to);
  const { reverse } = settings;
  if (target && reverse) {
    const rivals = catalog.referencesTo(target).filter((other) => other.field.settings.reverse === reverse);
    if (rivals.length > 1 || fieldByKey(target, reverse))
      report("reverse", "reverse_taken", { name: reverse, model: named(target) });
  }
}

/** Nothing may be removed while something that stays points to it. */
function checkUsage(draft: Draft, catalog: Catalog): void {
  const users = new Map<string, { name: string; users: Set<string> }>();
  const note = (path: string, name: string, user: string): void => {
    users.set(path, { name, users: (users.get(path)?.users ?? new Set<string>()).add(user) });
  };
  const noteName = (name: SavedName, user: string): void => {
    const old = draft.before.findField(name.field);
    if (!old || writeName(name, catalog) !== undefined) return;
    const isOption = "option" in name && catalog.findField(name.field);
    if (isOption) note(pathOf(old.model, old.field, "options"), writeName(name, draft.before) ?? "", user);
    else note(pathOf(old.model, old.field), `${old.model.key}.${old.field.key}`, user);
  };
  for (const model of catalog.models) {
    for (const name of namesIn(model.formulas.title ?? [])) noteName(name, `${model.key}.title`);
    for (const { key, settings, formulas } of model.fields) {
      const user = `${model.key}.${key}`;
      const target = draft.before.findModel(settings.to);
      if (target && !catalog.findModel(target.id)) note(pathOf(target), target.key, user);
      if (settings.from !== undefined) noteName({ field: settings.from }, user);
      for (const name of Object.values(formulas).flatMap(namesIn)) noteName(name, user);
    }
  }
  for (const [path, used] of users)
    draft.report(path, "in_use", { name: used.name, users: [...used.users].join(", ") });
}

export function checkDefinitions(draft: Draft, catalog: Catalog): void {
  for (const model of catalog.models) {
    if (model.fields.length > limits.fieldsPerModel) {
      draft.report(`${pathOf(model)}.fields`, "too_many", { name: "fields", max: limits.fieldsPerModel });
    }
    if (model.builtIn && model.singleton)
      draft.report(`${pathOf(model)}.singleton`, "built_in", { name: model.key });
    for (const field of model.fields) checkField(draft, catalog, model, field);
  }
  checkUsage(draft, catalog);
}
