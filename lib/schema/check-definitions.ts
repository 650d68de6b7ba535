import { fieldTypes } from "../fields";
import { writeName } from "../formula/saved";
import { named } from "../i18n/text";
import { limits } from "../limits";
import type { Catalog } from "../models/catalog";
import {
  type Field,
  writtenFields,
  isStored,
  isWritable,
  ownFields,
  isWritableType,
  type Model,
  type SavedName,
} from "../models/definitions";
import type { MessageParams, ProblemCode } from "../problems";
import { pathOf } from "./blueprint";
import { checkReference, checkSubtype } from "./check-relations";
import { checkGrant } from "./check-roles";
import { checkRule } from "./check-rules";
import type { Draft } from "./draft";
import { allDependents } from "./uses";

/** The checks that need neither a formula's meaning nor a record. */

function inapplicable(field: Field): string[] {
  const { required, unique, formulas } = field;
  const ofValues =
    isWritableType(field) && isStored(field)
      ? {}
      : {
          default: field.default,
          defaultFormula: formulas.defaultFormula,
          requiredWhen: isWritableType(field) ? undefined : formulas.requiredWhen,
        };
  const ofStorage =
    isStored(field) && !field.accountColumn
      ? {}
      : { required: field.type === "references" ? undefined : required, unique };
  return Object.entries({ ...ofValues, ...ofStorage }).flatMap(([name, value]) =>
    value === undefined ? [] : name,
  );
}

function checkField(draft: Draft, catalog: Catalog, model: Model, field: Field): void {
  const { settings, formulas } = field;
  const type = fieldTypes[field.type];
  const report = (property: string, code: ProblemCode, params?: MessageParams): void => {
    const path = pathOf(model, field, property);
    if (!draft.problems.some((problem) => problem.path === path)) {
      draft.report(path, code, { name: property, field: named(field), ...params });
    }
  };
  for (const [name, { required }] of Object.entries(type.settings)) {
    if (required && !(name in settings) && !(name in formulas)) report(name, "setting_missing");
  }
  for (const name of inapplicable(field)) report(name, "setting_inapplicable");
  const conflict = type.conflict?.(settings);
  if (conflict) report(conflict.setting, conflict.code);
  if ((settings.options?.length ?? 0) > limits.optionsPerField) {
    report("options", "too_many", { max: limits.optionsPerField });
  }
  if (settings.from === field.id) report("from", "slug_source");
  if (
    field.accountColumn &&
    (!field.readOnly || field.type !== draft.before.findField(field.id)?.field.type)
  ) {
    report("type", "built_in", { name: field.key });
  }
  for (const target of writtenFields(model, field)) {
    if (!isStored(target) || !isWritable(target)) {
      report(`writes.${target.key}`, "writes_target", { name: target.key });
    }
  }
  checkReference(catalog, model, field, report);
}

/** Nothing may be removed while something that stays points to it. */
function checkUsage(draft: Draft, catalog: Catalog): void {
  const users = new Map<string, { name: string; users: Set<string> }>();
  const note = (path: string, name: string, user: string): void => {
    users.set(path, { name, users: (users.get(path)?.users ?? new Set<string>()).add(user) });
  };
  const noteName = (name: SavedName, user: string): void => {
    if (writeName(name, catalog) !== undefined) return;
    const model = "model" in name ? draft.before.findModel(name.model) : undefined;
    if (model) return note(pathOf(model), model.key, user);
    const old =
      "model" in name ? undefined : draft.before.findField("field" in name ? name.field : name.reverse);
    // Only an undo can bring back something whose needs were removed by an earlier change than this.
    if (!old) {
      return draft.report(user.startsWith("roles.") ? user : `models.${user}`, "needs_removed", {
        name: user,
      });
    }
    const part = !catalog.findField(old.field.id) ? undefined : "reverse" in name ? "reverse" : "options";
    note(
      pathOf(old.model, old.field, part),
      part ? (writeName(name, draft.before) ?? "") : `${old.model.key}.${old.field.key}`,
      user,
    );
  };
  for (const { path, needs } of allDependents(catalog)) {
    for (const name of needs) noteName(name, path);
  }
  for (const [path, used] of users) {
    draft.report(path, "in_use", { name: used.name, users: [...used.users].join(", ") });
  }
}

export function checkDefinitions(draft: Draft, catalog: Catalog): void {
  for (const model of catalog.models) {
    if (model.fields.length > limits.fieldsPerModel) {
      draft.report(`${pathOf(model)}.fields`, "too_many", { name: "fields", max: limits.fieldsPerModel });
    }
    if ((model.views?.length ?? 0) > limits.viewsPerModel) {
      draft.report(`${pathOf(model)}.views`, "too_many_views", { max: limits.viewsPerModel });
    }
    for (const flag of ["singleton", "drafts"] as const) {
      if (model.builtIn && model[flag]) {
        draft.report(`${pathOf(model)}.${flag}`, "built_in", { name: model.key });
      }
    }
    checkSubtype(draft, catalog, model);
    for (const rule of model.rules ?? []) checkRule(draft, model, rule);
    for (const field of ownFields(model)) checkField(draft, catalog, model, field);
  }
  for (const role of catalog.roles) {
    for (const grant of role.grants) checkGrant(draft, catalog, role, grant);
  }
  checkUsage(draft, catalog);
}
