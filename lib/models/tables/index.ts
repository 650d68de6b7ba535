import type { Field, Model } from "../definitions";
import type { Column, ForeignKey, KeyType, Table, TableName } from "./types";

export * from "./types";

export type AdoptedModel = Model & { table: Table };

export function isAdopted(model: Model): model is AdoptedModel {
  return model.table !== undefined;
}

export function isSameTable(a: TableName, b: TableName): boolean {
  return a.link === b.link && a.schema === b.schema && a.name === b.name;
}

export function nameOnly({ link, schema, name }: TableName): TableName {
  return { ...(link && { link }), schema, name };
}

/** For people, and not for SQL. */
export function fullName({ schema, name }: TableName): string {
  return `${schema}.${name}`;
}

export function columnsNamed(table: Table, names: string[] = []): Column[] {
  return names.flatMap((name) => table.columns.find((column) => column.name === name) ?? []);
}

export function keyNames(table: Table): string[] {
  return table.declaredKey ?? table.key;
}

export function keyColumns(table: Table): Column[] {
  return columnsNamed(table, keyNames(table));
}

export function hasLocalTimes({ columns }: Table): boolean {
  return columns.some(({ type }) => type === "timestamp");
}

/** Whether the table's own key may be empty or repeated in some rows, despite its constraints. */
export function hasUncertainKey(table: Table): boolean {
  const columns = columnsNamed(table, table.key);
  return columns.some(({ mayHoldNull }) => mayHoldNull || table.hasChildTables);
}

export function keyTypeOf({ type, isArray }: Column): KeyType {
  if (isArray) return "text";
  if (/^int[248]$/.test(type)) return "integer";
  return type === "numeric" || type === "uuid" || type === "bpchar" || type === "tid" ? type : "text";
}

/** Whether rows lie in this database, and so have a place that can stand in for a key. */
export function isPhysical({ link, kind }: Table): boolean {
  return !link && (kind === "table" || kind === "materializedView");
}

/** The parts of a model's ids. A record of Fieldhouse's own has one number. */
export function idParts({ table }: Model): KeyType[] {
  if (!table) return ["integer"];
  if (keyNames(table).length > 0) return keyColumns(table).map(keyTypeOf);
  return isPhysical(table) ? ["integer", "tid"] : ["text"];
}

export function targetIdParts({ target }: Field): KeyType[] {
  return target?.key ?? ["integer"];
}

export type ReadOnlyCause = "link" | "view" | "noKey" | "noRights";

export function readOnlyCause({ table }: Pick<Model, "table">): ReadOnlyCause | undefined {
  if (!table) return undefined;
  if (table.link) return "link";
  if (table.kind !== "table") return "view";
  if (keyNames(table).length === 0) return "noKey";
  return table.mayUpdate ? undefined : "noRights";
}

/** Whether a field holds part of its record's id, and so can be set only when the record is made. */
export function isKeyField({ table }: Model, { columns }: Field): boolean {
  return (
    table !== undefined && columns !== undefined && columns.every((name) => keyNames(table).includes(name))
  );
}

/** The foreign key that the database has behind a reference, if it has one. */
export function foreignKeyOf(
  { table }: Model,
  { columns = [] }: Field,
  target: Model,
): ForeignKey | undefined {
  return table?.foreignKeys.find(
    (key) =>
      target.table &&
      isSameTable(key.target, target.table) &&
      key.columns.length === columns.length &&
      key.columns.every((name) => columns.includes(name)),
  );
}

/** An id that is unique across all models. Fieldhouse's own ids already are, but an adopted table's keys need a prefix. */
export function siteWideId(model: Model | undefined, id: unknown): string {
  return model?.table ? `${model.id}:${id}` : String(id);
}
