import { createHash } from "node:crypto";
import type { Db } from "../../db/client";
import { violatedUniqueIndex } from "../../db/errors";
import { joined, nothing, type Sql, sql, trusted } from "../../db/sql";
import { fieldTypes } from "../../fields";
import { type Field, fieldsByIds, isStored, type Model, ownFields } from "../../models/definitions";
import { belongs, table, tableName } from "./relations";
import { column } from "./slots";

interface Index {
  purpose: string;
  unique: boolean;
  keys: Sql;
}

export function uniqueKey(field: Field, alias: Sql): Sql {
  const { kind } = fieldTypes[field.type];
  const value =
    kind === "list" ? sql`fieldhouse.sorted_items(${column(field, alias)})` : column(field, alias);
  // A B-tree refuses long values.
  return kind === "text" || kind === "json" || kind === "list" ? sql`md5(${value}::text)` : value;
}

function fieldIndex(model: Model, field: Field): Index | undefined {
  const alias = trusted(tableName(model));
  if (field.unique) {
    return { purpose: `unique_${field.id}`, unique: true, keys: sql`(${uniqueKey(field, alias)})` };
  }
  if (field.settings.to === undefined) return undefined;
  return { purpose: `reference_${field.slot}`, unique: false, keys: sql`(${column(field, alias)}), id` };
}

/** By name. A name holds a hash of the expression, so an index that must change is simply another one. */
function wantedIndexes(model: Model): Map<string, Index> {
  const indexes = ownFields(model)
    .filter(isStored)
    .flatMap((field) => fieldIndex(model, field) ?? []);
  for (const { id, fields } of model.rules ?? []) {
    const keys = fieldsByIds(model, fields).map(
      (field) => sql`(${uniqueKey(field, trusted(tableName(model)))})`,
    );
    indexes.push({ purpose: `unique_${id}`, unique: true, keys: joined(keys) });
  }
  if (model.singleton) indexes.push({ purpose: "singleton", unique: true, keys: sql`(true)` });
  const hashOf = ({ keys }: Index): string =>
    createHash("sha256")
      .update(`${tableName(model)} ${keys.text} ${model.ancestry?.family}`)
      .digest("hex")
      .slice(0, 8);
  return new Map(indexes.map((index) => [`model_${model.id}_${index.purpose}_${hashOf(index)}`, index]));
}

export async function create(db: Db, model: Model): Promise<void> {
  await db.$executeRaw`CREATE TABLE IF NOT EXISTS ${table(model)} (LIKE fieldhouse_data.shape INCLUDING ALL)`;
}

export async function constrain(db: Db, model: Model): Promise<void> {
  const wanted = wantedIndexes(model);
  const scope = model.ancestry ? sql`WHERE ${belongs(model, trusted(tableName(model)))}` : nothing;
  const existing = await db.$queryRaw<{ name: string }[]>`
    SELECT indexname::text AS name FROM pg_indexes
    WHERE schemaname = 'fieldhouse_data' AND tablename = ${tableName(model)}
      AND indexname ~ ${`^model_${model.id}_(unique|reference|singleton)_[0-9a-f_]+$`}`;
  for (const [name, { unique, keys }] of wanted) {
    if (existing.some((index) => index.name === name)) continue;
    await db.$executeRaw`CREATE ${trusted(unique ? "UNIQUE" : "")} INDEX ${trusted(name)} ON ${table(model)} (${keys}) ${scope}`;
  }
  // Dropping keeps readers out until the commit, so it comes last.
  for (const { name } of existing) {
    if (!wanted.has(name)) await db.$executeRaw`DROP INDEX fieldhouse_data.${trusted(name)}`;
  }
}

export function violation(error: unknown): number | "singleton" | undefined {
  const index = violatedUniqueIndex(error) ?? "";
  return index.includes("_singleton_") ? "singleton" : Number(/_unique_(\d+)_/.exec(index)?.[1]) || undefined;
}
