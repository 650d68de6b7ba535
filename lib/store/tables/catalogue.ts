import type { Db } from "../../db/client";
import { hasSecret } from "../../models/tables/secret-columns";
import { type Column, type ForeignKey, nameOnly, type Table, type TableName } from "../../models/tables";
import {
  CATALOGUE_QUERY,
  type RawCatalogue,
  type RawColumn,
  type RawRelation,
  type RawType,
} from "./catalogue-query";
import { askLink } from "./links";

/** Reads what tables there are, here or on a linked server. It changes nothing. */

export type Obstacle =
  { cause: "partition" | "extension"; name: string } | { cause: "unreadable" | "noColumns" };

export interface Found {
  table: Table;
  /** Why it cannot be adopted. */
  obstacle?: Obstacle;
  /** The columns of each index, in order. */
  indexes: (string | null)[][];
  primaryKeyName?: string;
  isPartitioned: boolean;
}

export interface Catalogue {
  schemas: string[];
  found: Found[];
}

const KINDS: Record<string, Table["kind"]> = { v: "view", m: "materializedView", f: "foreign" };
const DELETE_RULES: Record<string, ForeignKey["onDelete"]> = { c: "cascade", n: "clear", d: "default" };

// A type's modifier counts four bytes of header, and a numeric's has its scale in the lowest 11 bits.
function modifiers(type: string, typmod: number): Pick<Column, "length" | "scale"> {
  if (typmod < 4) return {};
  if (type === "varchar" || type === "bpchar") return { length: typmod - 4 };
  return type === "numeric" ? { scale: (((typmod - 4) & 0x7ff) ^ 1024) - 1024 } : {};
}

function typeFacts(
  types: Record<string, RawType>,
  oid: string,
  typmod: number,
): Omit<Column, "name" | "number"> {
  const type = types[oid];
  if (type?.base) {
    const base = typeFacts(types, type.base, type.typmod);
    const domains = [type.name, ...(base.domains ?? [])];
    return { ...base, domains, notNull: type.notNull || base.notNull, default: type.default ?? base.default };
  }
  if (type?.element) {
    const { type: element, labels, domains, isArray } = typeFacts(types, type.element, -1);
    return { type: isArray ? "other" : element, labels, domains, isArray: true };
  }
  if (type?.labels) return { type: "enum", labels: type.labels };
  if (type?.name === "citext") return { type: "citext", typeSchema: type.schema };
  const name = type?.schema === "pg_catalog" ? type.name : "other";
  return { type: name, ...modifiers(name, typmod) };
}

/** A guess from the trigger's source. If it is wrong, the table itself reports the missing value. */
function isSetByTrigger(name: string, source: string): boolean {
  const column = `new\\."?${name.replace(/\W/g, ".")}"?`;
  return new RegExp(
    `(;|\\b(begin|then|else|loop))\\s*(--.*\\s*)*${column}\\s*=|${column}\\s*:=|\\binto\\s+${column}(?!\\w)`,
    "i",
  ).test(source);
}

function columnOf(types: RawCatalogue["types"], raw: RawColumn, triggers: string): Column {
  const facts = typeFacts(types, raw.type, raw.typmod);
  const ofTrigger = isSetByTrigger(raw.name, triggers) ? "trigger" : undefined;
  return {
    name: raw.name,
    number: raw.number,
    ...facts,
    notNull: raw.notNull || facts.notNull || undefined,
    mayHoldNull: raw.mayHoldNull || undefined,
    default: raw.identity === "d" ? "nextval()" : raw.generated ? undefined : (raw.default ?? facts.default),
    filled: raw.generated ? "generated" : raw.identity === "a" ? "identity" : ofTrigger,
    collation: raw.collation ?? undefined,
    comment: raw.comment ?? undefined,
  };
}

function tableOf(types: RawCatalogue["types"], raw: RawRelation, link: string | undefined): Table {
  const columns = (raw.columns ?? []).map((column) => columnOf(types, column, raw.insertTriggers ?? ""));
  const areKnown = (names: (string | null)[]): names is string[] =>
    names.every((name) => columns.some((column) => column.name === name));
  const distinct = <Item>(items: Item[], identity: (item: Item) => unknown): Item[] =>
    items.filter(
      (item, index) => items.findIndex((other) => `${identity(other)}` === `${identity(item)}`) === index,
    );
  const uniqueIndexes = (raw.indexes ?? [])
    .filter(({ isUnique }) => isUnique)
    .sort((a, b) => Number(b.isPrimary) - Number(a.isPrimary));
  const uniques = distinct(uniqueIndexes.map((index) => index.columns).filter(areKnown), String);
  // A materialised view's columns are never NOT NULL, and its unique index is there to serve as a key.
  const isKey = (names: string[]): boolean =>
    raw.kind === "m" || columns.every(({ name, notNull }) => notNull || !names.includes(name));
  const foreignKeys = (raw.foreignKeys ?? [])
    .filter((key) => areKnown(key.columns))
    .map(({ columns: own, schema, name, targetColumns, onDelete }): ForeignKey => ({
      columns: own,
      target: nameOnly({ link, schema, name }),
      targetColumns,
      onDelete: DELETE_RULES[onDelete] ?? "restrict",
    }));
  const table: Table = {
    ...nameOnly({ link, schema: raw.schema, name: raw.name }),
    oid: raw.oid,
    hasChildTables: raw.hasChildTables || undefined,
    isSplitByChecks: raw.isSplitByChecks || undefined,
    kind: KINDS[raw.kind] ?? "table",
    comment: raw.comment ?? undefined,
    mayUpdate: raw.mayUpdate,
    columns,
    key: [],
    uniques,
    foreignKeys: distinct(foreignKeys, (key) => [key.columns, key.target.schema, key.target.name]),
  };
  // An id is in every address and link, so it cannot be made of a secret.
  return { ...table, key: uniques.find((names) => isKey(names) && !hasSecret(table, names)) ?? [] };
}

function obstacleTo({ partOf, ofExtension, maySelect, columns }: RawRelation): Obstacle | undefined {
  if (partOf) return { cause: "partition", name: partOf };
  if (ofExtension) return { cause: "extension", name: ofExtension };
  if (!maySelect) return { cause: "unreadable" };
  return columns ? undefined : { cause: "noColumns" };
}

/** With no `schemas`, it reads them all. */
export async function readCatalogue(
  db: Db,
  { link, schemas }: Pick<TableName, "link"> & { schemas?: string[] },
): Promise<Catalogue> {
  type Rows = { catalogue: string }[];
  const [row] = link
    ? await askLink<Rows[number]>(link, CATALOGUE_QUERY, [schemas ?? null])
    : await db.$queryRawUnsafe<Rows>(CATALOGUE_QUERY, schemas ?? null);
  const { schemas: existing, relations, types }: RawCatalogue = JSON.parse(row?.catalogue ?? "");
  return {
    schemas: existing ?? [],
    found: (relations ?? []).map((raw) => ({
      // Round-tripped through JSON to drop `undefined`, so that it can be compared with the stored copy.
      table: JSON.parse(JSON.stringify(tableOf(types, raw, link))),
      obstacle: obstacleTo(raw),
      indexes: (raw.indexes ?? []).map(({ columns }) => columns),
      primaryKeyName: raw.indexes?.find(({ isPrimary }) => isPrimary)?.name,
      isPartitioned: raw.kind === "p",
    })),
  };
}
