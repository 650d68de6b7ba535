import { fieldTypes } from "../../fields";
import { named } from "../../i18n/text";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import {
  type Field,
  writtenFields,
  isStored,
  isWritable,
  ownFields,
  isWritableType,
  type Model,
} from "../../models/definitions";
import { isKeyField } from "../../models/tables";
import type { MessageParams, ProblemCode } from "../../problems";
import { pathOf } from "../blueprint";
import { checkReach } from "./reach";
import { checkReference, checkSubtype } from "./relations";
import { checkUsage } from "./usage";
import type { Draft } from "../draft";
import { definitionsOf, listsOf } from "../kinds";
import type { Owner } from "../kinds/kind";

/** The checks that need neither a formula's meaning nor a record. */

function inapplicable(model: Model, field: Field): string[] {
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
  // A row's key never changes, and an account's name and address are edited elsewhere.
  const canMove =
    isWritableType(field) && isStored(field) && !field.accountColumn && !isKeyField(model, field);
  const ofEdits = canMove ? {} : { updateFormula: formulas.updateFormula };
  const ofTyping = isWritableType(field) || field.writes ? {} : { readOnlyWhen: formulas.readOnlyWhen };
  return Object.entries({ ...ofValues, ...ofStorage, ...ofEdits, ...ofTyping }).flatMap(([name, value]) =>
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
  for (const name of inapplicable(model, field)) report(name, "setting_inapplicable");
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
    report("type", "built_in", { name: named(field) });
  }
  for (const target of writtenFields(model, field)) {
    if (!isStored(target) || !isWritable(target)) {
      report(`writes.${target.key}`, "writes_target", { name: named(target) });
    }
  }
  checkReference(catalog, model, field, report);
}

function checkLists(draft: Draft, catalog: Catalog, owner: Owner): void {
  for (const { kind, items, path } of listsOf(owner)) {
    if (kind.limit && items.length > kind.limit.max) {
      draft.report(path, kind.limit.code, { max: kind.limit.max });
    }
  }
  for (const { kind, item, place } of definitionsOf(owner)) kind.check?.(draft, catalog, item, place);
}

export function checkDefinitions(draft: Draft, catalog: Catalog): void {
  for (const model of catalog.models) {
    if (model.fields.length > limits.fieldsPerModel) {
      draft.report(`${pathOf(model)}.fields`, "too_many", { name: "fields", max: limits.fieldsPerModel });
    }
    for (const flag of ["singleton", "drafts"] as const) {
      if (model.builtIn && model[flag]) {
        draft.report(`${pathOf(model)}.${flag}`, "built_in", { name: named(model) });
      }
    }
    checkSubtype(draft, catalog, model);
    checkLists(draft, catalog, model);
    for (const field of ownFields(model)) {
      checkReach(draft, catalog, { owner: model, path: pathOf(model, field, "from") }, [field.settings.from]);
      checkField(draft, catalog, model, field);
    }
  }
  checkLists(draft, catalog, catalog.definitions);
  checkUsage(draft, catalog);
}
