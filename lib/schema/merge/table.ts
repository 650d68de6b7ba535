import { timeZoneProblems } from "../../db/time-zones";
import { timeZoneSpellings } from "../../i18n/time-zones";
import { named } from "../../i18n/text";
import { isPlainObject, sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { naturalType } from "../../models/tables/column-types";
import type { Field, Model } from "../../models/definitions";
import {
  type Collation,
  type Column,
  columnsNamed,
  foreignKeyOf,
  fullName,
  idParts,
  isSameTable,
  keyColumns,
  keyNames,
  keyTypeOf,
  nameOnly,
  type Table,
  type TableName,
  type Target,
} from "../../models/tables";
import { assign, type Draft } from "../draft";
import { expects, readProperties } from "./properties";

/** A blueprint only names a table and its columns. What they are like comes from the catalogue. */

export const TABLE = {
  schema: expects.string,
  name: expects.string,
  link: expects.string,
  key: expects.keys,
  timeZone: expects.string,
};

function nameIn(given: Record<string, unknown>, known?: TableName): TableName {
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  return nameOnly({
    link: given.link === null ? undefined : (text(given.link)?.toLowerCase() ?? known?.link),
    schema: text(given.schema) ?? known?.schema ?? "public",
    name: text(given.name) ?? known?.name ?? "",
  });
}

/** The tables that a blueprint names and that are not adopted yet. */
export function tablesToRead(catalog: Catalog, blueprint: unknown): TableName[] {
  const models: unknown[] =
    isPlainObject(blueprint) && Array.isArray(blueprint.models) ? blueprint.models : [];
  return models.filter(isPlainObject).flatMap(({ key, renamedFrom, formerKeys, table }) => {
    const keys = [key, renamedFrom, formerKeys].flat();
    const [known, rival] = catalog.models.flatMap((model) => (keys.includes(model.key) && model.table) || []);
    const name = isPlainObject(table) && nameIn(table, known);
    return name && (rival || !known || !isSameTable(known, name)) ? name : [];
  });
}

export function mergeTable(
  draft: Draft,
  model: Model,
  input: Record<string, unknown> | null,
  path: string,
): void {
  const existing = draft.before.findModel(model.id);
  if (input === null && !model.table) return;
  if (input === null || (existing && !existing.table)) {
    return draft.report(path, "table_is_fixed", { name: named(model) });
  }
  if (!existing) model.salt = crypto.getRandomValues(new Uint32Array(4)).join("");
  const given = readProperties(input, TABLE, path, draft.problems);
  const name = nameIn(given, model.table);
  const table = [...draft.tables, model.table].find((candidate) => candidate && isSameTable(candidate, name));
  if (!table) return draft.report(path, "no_such_table", { table: fullName(name) });
  const declaredKey = given.key === undefined ? model.table?.declaredKey : given.key;
  const timeZone = given.timeZone === undefined ? model.table?.timeZone : given.timeZone;
  for (const { code } of typeof given.timeZone === "string" ? timeZoneProblems(given.timeZone) : []) {
    draft.report(`${path}.timeZone`, code);
  }
  model.table = { ...table };
  assign(model.table, "timeZone", (timeZone && timeZoneSpellings(timeZone)[0]) || null);
  assign(
    model.table,
    "declaredKey",
    declaredKey?.length && `${declaredKey}` !== `${table.key}` ? declaredKey : null,
  );
}

export function mergeColumns(
  draft: Draft,
  field: Field,
  given: string | string[] | null | undefined,
  path: string,
): void {
  if (given === undefined || (given === null && !field.columns)) return;
  const existing = draft.before.findField(field.id)?.field;
  if (given === null || (existing && !existing.columns)) {
    return draft.report(path, "column_is_fixed", { name: named(field) });
  }
  field.columns = [given].flat();
}

/** `ACME` is the `citext` key `Acme`, 1.50 is 1.5, and a date is the timestamp of its midnight. */
function isWrittenAlike(own: Column | undefined, key: Column): boolean {
  if (key.type === "citext") return false;
  if (key.type === "numeric") return (own?.scale ?? 0) === (key.scale ?? 0);
  return keyTypeOf(key) !== "text" || own?.type === key.type || naturalType(key) === "text";
}

function clashingCollation(own: Column | undefined, { collation }: Column): Collation | null {
  return own?.collation && collation && !sameJson(own.collation, collation) ? collation : null;
}

function viaOf(own: Column[], theirs: Column[], target: Table): Target["via"] {
  const columns = theirs.map(({ name }) => name);
  const isToKey = `${columns}` === `${keyNames(target)}`;
  // The types of another server, and so their operators, do not exist here.
  const { link } = target;
  if (isToKey && (link || theirs.every((column, index) => isWrittenAlike(own[index], column)))) {
    return undefined;
  }
  const operatorSchemas = theirs.map(({ typeSchema }) => (link ? null : (typeSchema ?? null)));
  const via = { table: nameOnly(target), columns, key: keyColumns(target) };
  return operatorSchemas.some(Boolean) ? { ...via, operatorSchemas } : via;
}

function targetOf(model: Model, field: Field, target: Model): Target | undefined {
  if (!target.table) return undefined;
  const key = idParts(target);
  if (!model.table || !field.columns) return { key };
  const foreignKey = foreignKeyOf(model, field, target);
  const names = foreignKey
    ? field.columns.map((name) => foreignKey.targetColumns[foreignKey.columns.indexOf(name)] ?? "")
    : keyNames(target.table);
  const [own, theirs] = [columnsNamed(model.table, field.columns), columnsNamed(target.table, names)];
  const via = foreignKey && viaOf(own, theirs, target.table);
  const isLinked = model.table.link ?? target.table.link;
  const collations = isLinked ? [] : theirs.map((column, index) => clashingCollation(own[index], column));
  return { key, ...(via && { via }), ...(collations.some(Boolean) && { collations }) };
}

/** Keeps what each reference knows of an adopted target as that now is. */
export function settleTargets(catalog: Catalog, model: Model): void {
  for (const field of model.fields) {
    const [target] = catalog.targetsOf(field);
    assign(field, "target", (target && targetOf(model, field, target)) ?? null);
  }
}
