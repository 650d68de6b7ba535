import { sameJson } from "../../json";
import { Catalog } from "../../models/catalog";
import { isAdopted, isSameTable, nameOnly, type Table, type TableName } from "../../models/tables";
import type { Found } from "../../store/tables/catalogue";

/** Finds the adopted tables that have been renamed, or moved to another schema. */

/** A restored database has new oids, and may give an old one to any table. A rename keeps the primary key's name. */
function isRenamed(old: Table, { table, primaryKeyName }: Found): boolean {
  const shared = old.columns.filter(({ name }) => table.columns.some((column) => column.name === name));
  if (table.kind !== old.kind) return false;
  if (table.oid === old.oid) return shared.length * 2 >= old.columns.length;
  const hasOldKeyName = primaryKeyName === `${old.name}_pkey` && table.name !== old.name;
  return hasOldKeyName && shared.length === old.columns.length && sameJson(table.key, old.key);
}

/** The catalog as it would be if its tables had had today's names all along. `found` has every table of the link. */
export function followRenames(catalog: Catalog, link: string | undefined, found: Found[]): Catalog {
  const known = catalog.models.filter(isAdopted).flatMap(({ table }) => (table.link === link ? table : []));
  const unknown = found.filter(
    ({ table, obstacle }) => !obstacle && !known.some((old) => isSameTable(old, table)),
  );
  const renames: [old: Table, now: Table][] = [];
  for (const old of known.filter((one) => !found.some(({ table }) => isSameTable(table, one)))) {
    const match = unknown.find((one) => isRenamed(old, one) && !renames.some(([, now]) => now === one.table));
    if (match) renames.push([old, match.table]);
  }
  if (renames.length === 0) return catalog;

  const today = (name: TableName): TableName =>
    nameOnly(renames.find(([old]) => isSameTable(old, name))?.[1] ?? name);
  const definitions = structuredClone(catalog.definitions);
  for (const table of definitions.models.flatMap((model) => model.table ?? [])) {
    Object.assign(table, today(table));
    for (const key of [...table.foreignKeys, ...(table.guessedForeignKeys ?? [])]) {
      key.target = today(key.target);
    }
  }
  return new Catalog(definitions, catalog.version, catalog.timeZone);
}
