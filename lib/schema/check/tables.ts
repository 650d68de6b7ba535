import { fieldTypes } from "../../fields";
import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { isSettable, naturalType } from "../../models/tables/column-types";
import { type Field, isStored, type Model, ownFields } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import {
  type AdoptedModel,
  type Column,
  columnsNamed,
  fullName,
  isAdopted,
  isSameTable,
  keyNames,
  readOnlyCause,
  type Table,
  targetIdParts,
} from "../../models/tables";
import { pathOf } from "../blueprint";
import type { Report } from "./relations";
import type { Draft } from "../draft";

/** Fieldhouse cannot alter an adopted table, so it refuses whatever only a change to the table could promise. */

function checkColumnNames(
  table: Table,
  names: string[],
  report: (params: ReturnType<typeof unknownName>) => void,
): boolean {
  const known = table.columns.map(({ name }) => name);
  const unknown = names.filter((name, index) => !known.includes(name) || names.indexOf(name) < index);
  for (const name of unknown) report(unknownName(name, known));
  return unknown.length === 0 && names.length > 0;
}

export function canHold(column: Column, field: Pick<Field, "type">): boolean {
  const [own, wanted] = [fieldTypes[naturalType(column) ?? "text"].kind, fieldTypes[field.type].kind];
  if (wanted === "reference") return !column.isArray && own !== "json";
  return own === wanted || (own === "integer" && wanted === "decimal");
}

/** Whether the table's own constraints keep these columns, taken together, from repeating. */
export function areUnique(table: Table, names: string[]): boolean {
  return [...table.uniques, keyNames(table)].some(
    (key) => key.length > 0 && key.every((name) => names.includes(name)),
  );
}

function checkColumnField(
  { table, fields }: AdoptedModel,
  field: Field,
  names: string[],
  report: Report,
): void {
  if (names.length === 0) report("column", "setting_missing");
  if (!checkColumnNames(table, names, (params) => report("column", "no_such_column", params))) return;
  const columns = columnsNamed(table, names);
  const count = field.type === "reference" ? (field.target?.via?.columns ?? targetIdParts(field)).length : 1;
  if (columns.length !== count) report("column", "column_count", { count });
  const misfit = columns.find((column) => !canHold(column, field));
  if (misfit) report("type", "column_type", { column: misfit.name });
  if (fields.find((other) => `${other.columns}` === `${names}`) !== field) {
    report("column", "column_taken", { column: names.join(", ") });
  }
  if (!field.readOnly && !columns.some(isSettable)) report("readOnly", "column_read_only");
  if (field.unique && !areUnique(table, names)) report("unique", "table_has_no_constraint");
}

function checkField(draft: Draft, catalog: Catalog, model: Model, field: Field, report: Report): void {
  const targets = catalog.targetsOf(field);
  for (const target of targets.filter(isAdopted)) {
    if (targets.length > 1) report("to", "table_among_targets", { model: named(target) });
    else if (keyNames(target.table).length === 0) report("to", "target_has_no_key", { model: named(target) });
  }
  if (!isAdopted(model)) return field.columns && report("column", "setting_inapplicable");
  // A trashed record can be restored, but table rows that were deleted with it cannot.
  if (field.settings.onDelete === "cascade" && targets.some((target) => !target.table)) {
    report("onDelete", "no_trash", { model: named(model) });
  }
  if (field.columns) return checkColumnField(model, field, field.columns, report);
  if (field.unique) report("unique", "table_has_no_constraint");
  const needsStorage = isStored(field) || (field.type === "references" && !field.settings.through);
  const cause = needsStorage && !draft.before.findField(field.id) && readOnlyCause(model);
  if (cause) report("type", "table_read_only", { model: named(model), cause });
}

function checkModel(draft: Draft, catalog: Catalog, model: AdoptedModel): void {
  const { table } = model;
  const path = (property: string): string => pathOf(model, undefined, property);
  const rival = catalog.models.find((other) => other.table && isSameTable(other.table, table));
  if (rival !== model) {
    draft.report(path("table"), "table_taken", { table: fullName(table), model: named(rival ?? model) });
  }
  for (const property of ["singleton", "drafts", "abstract", "extends"] as const) {
    if (model[property]) {
      draft.report(path(property), "table_cannot", { name: property, model: named(model) });
    }
  }
  for (const subtype of catalog.models.filter((other) => other.extends === model.id)) {
    draft.report(pathOf(subtype, undefined, "extends"), "table_cannot", {
      name: "extends",
      model: named(model),
    });
  }
  for (const { key, type } of model.rules ?? []) {
    if (type !== "check") draft.report(path(`rules.${key}`), "table_has_no_constraint");
  }
  checkColumnNames(table, table.declaredKey ?? [], (params) =>
    draft.report(path("table.key"), "no_such_column", params),
  );
}

export function checkTables(draft: Draft, catalog: Catalog): void {
  for (const model of catalog.models) {
    if (isAdopted(model)) checkModel(draft, catalog, model);
    // With its table not found, every column would be reported too.
    if (draft.problems.some(({ path }) => path === pathOf(model, undefined, "table"))) continue;
    for (const field of ownFields(model)) {
      checkField(draft, catalog, model, field, (property, code, params) =>
        draft.report(pathOf(model, field, property), code, {
          name: property,
          field: named(field),
          ...params,
        }),
      );
    }
  }
}
