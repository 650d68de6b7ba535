import type { Db } from "../../../db/client";
import { naturalType } from "../../../models/tables/column-types";
import {
  type Column,
  type ForeignKey,
  isSameTable,
  keyColumns,
  keyNames,
  keyTypeOf,
  nameOnly,
  type Table,
} from "../../../models/tables";
import { keyFaults } from "../../../store/tables/keys";
import { areFoundIn, railsSchemas } from "../../../store/tables/usage";
import type { Choice } from "../choose";
import { linkEnds } from "../guess-fields";
import { columnNames } from "../match-fields";
import { likelyTargets } from "./targets";

/** Rails keeps its associations in code. This guesses them from the names and values of columns. */

/** Older migrations make `integer` columns for `bigint` keys, so the size does not count. */
function isSameType(a: Column, b: Column): boolean {
  const isText = (column: Column): boolean => keyTypeOf(column) === "text" && naturalType(column) === "text";
  if (a.isArray || b.isArray || keyTypeOf(a) !== keyTypeOf(b)) return false;
  return a.type === b.type || keyTypeOf(a) === "integer" || (isText(a) && isText(b));
}

const hasForeignKey = ({ foreignKeys }: Table, name: string): boolean =>
  foreignKeys.some(({ columns }) => columns.includes(name));

/** Nothing if the column's values fit no likely table, or several that are equally likely. */
async function guessKey(db: Db, site: Table[], table: Table, column: Column): Promise<ForeignKey[]> {
  const { targets, needsValues } = likelyTargets(site, table, column.name);
  const fitting: ForeignKey[] = [];
  for (const target of hasForeignKey(table, column.name) ? [] : targets) {
    const [key, ...more] = keyColumns(target);
    if (!key || more.length > 0 || !isSameType(column, key)) continue;
    const isOwnKey = isSameTable(table, target) && key.name === column.name;
    if (isOwnKey || !(await areFoundIn(db, table, column.name, target, key.name, { needsValues }))) continue;
    fitting.push({
      columns: [column.name],
      target: nameOnly(target),
      targetColumns: [key.name],
      onDelete: "restrict",
    });
  }
  return fitting.length === 1 ? fitting : [];
}

/** Each column is judged once, since rows come and go. Gives the earlier guesses, and the columns that are new. */
function sinceAdopted(old: Table | undefined, table: Table): { kept: ForeignKey[]; added: Column[] } {
  if (!old) return { kept: [], added: table.columns };
  const names = columnNames(old, table);
  const successors = new Map(
    old.columns.flatMap((was): [string, Column][] => {
      const now = table.columns.find(({ name }) => name === names.get(was.name));
      return now && keyTypeOf(now) === keyTypeOf(was) ? [[was.name, now]] : [];
    }),
  );
  const known = new Set(successors.values());
  return {
    kept: (old.guessedForeignKeys ?? []).flatMap((key) => {
      const now = successors.get(key.columns.join());
      return now && !hasForeignKey(table, now.name) ? { ...key, columns: [now.name] } : [];
    }),
    added: table.columns.filter((column) => !known.has(column)),
  };
}

/** A join table with no key takes its pair as one. Its rows go with either end, as they do in Rails. */
async function asJoinTable(db: Db, site: Table[], table: Table): Promise<Table> {
  const { foreignKeys, guessedForeignKeys } = table;
  const pointing = [...foreignKeys, ...(guessedForeignKeys ?? [])].flatMap(({ columns }) => columns);
  const pair = table.columns.map(({ name }) => name).filter((name) => pointing.includes(name));
  if (pair.length !== 2) return table;
  const keyed = keyNames(table).length > 0 ? table : { ...table, declaredKey: pair };
  const adoptees = site.map((other) => ({ key: other.name, table: other }));
  if (!linkEnds(adoptees, { key: table.name, table: keyed })) return table;
  const faults = keyed.declaredKey && (await keyFaults(db, keyed));
  if (faults && faults.empty + faults.repeated > 0) return table;
  const owned = guessedForeignKeys?.map((key): ForeignKey => ({ ...key, onDelete: "cascade" }));
  return owned ? { ...keyed, guessedForeignKeys: owned } : keyed;
}

export async function addAssociations(db: Db, choice: Choice): Promise<Choice> {
  const schemas = await railsSchemas(db);
  const known = choice.catalog.models.flatMap(({ table }) => table ?? []);
  const site = [...choice.fresh, ...known.filter((old) => !choice.gone.some(({ table }) => table === old))];
  const fresh: Table[] = [];
  for (const table of choice.fresh) {
    const old = known.find((other) => isSameTable(other, table));
    const isRails = !table.link && table.kind === "table" && schemas.includes(table.schema);
    const { kept: keys, added } = sinceAdopted(old, table);
    for (const column of isRails ? added : []) keys.push(...(await guessKey(db, site, table, column)));
    const guessed = keys.length > 0 ? { ...table, guessedForeignKeys: keys } : table;
    fresh.push(isRails && !old ? await asJoinTable(db, site, guessed) : guessed);
  }
  return { ...choice, fresh };
}
