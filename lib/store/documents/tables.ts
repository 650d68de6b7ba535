import { createHash } from "node:crypto";
import type { Db } from "../../db/client";
import { violatedConstraint } from "../../db/errors";
import { allOf, joined, nothing, type Sql, sql, trusted } from "../../db/sql";
import { fieldTypes } from "../../fields";
import {
  type Field,
  fieldsByIds,
  isStored,
  type Model,
  ownFields,
  periodFields,
  type Rule,
} from "../../models/definitions";
import { belongs, table, tableName } from "./relations";
import { column } from "./slots";
import { isOfModel, VERSIONS } from "./versions";

interface Index {
  purpose: string;
  statement(name: Sql): Sql;
}

export function uniqueKey(field: Field, alias: Sql): Sql {
  const { kind } = fieldTypes[field.type];
  const value =
    kind === "list" ? sql`fieldhouse.sorted_items(${column(field, alias)})` : column(field, alias);
  // A B-tree refuses long values.
  return ["text", "json", "list", "file"].includes(String(kind)) ? sql`md5(${value}::text)` : value;
}

function asNumber(field: Field, alias: Sql): Sql {
  const [{ kind }, value] = [fieldTypes[field.type], column(field, alias)];
  if (kind === "date") return sql`(${value} - date '1970-01-01')::numeric`;
  if (kind === "time") return sql`extract(epoch FROM ${value})`;
  return kind === "datetime" ? sql`extract(epoch FROM ${value} AT TIME ZONE 'UTC')` : value;
}

export function period([start, end]: [Field, Field], alias: Sql): Sql {
  const [from, until] = [asNumber(start, alias), asNumber(end, alias)];
  return sql`(CASE WHEN ${from} <= coalesce(${until}, ${from}) THEN numrange(${from}, ${until}) END)`;
}

function wantedIndexes(model: Model): Index[] {
  const own = trusted(tableName(model));
  const scope = model.ancestry ? sql`WHERE ${belongs(model, own)}` : nothing;
  const isBound = allOf([belongs(model, own), sql`NOT draft`]);
  const keysOf = (fields: Field[]): Sql[] => fields.map((field) => sql`(${uniqueKey(field, own)})`);
  const unique = (id: number, fields: Field[]): Index => ({
    purpose: `unique_${id}`,
    statement: (name) =>
      sql`CREATE UNIQUE INDEX ${name} ON ${table(model)} (${joined(keysOf(fields))}) WHERE ${isBound}`,
  });
  const ofRule = (rule: Rule): Index[] => {
    const [fields, ends] = [fieldsByIds(model, rule.fields), periodFields(model, rule)];
    if (!ends) return rule.type === "unique" ? [unique(rule.id, fields)] : [];
    const parts = joined([
      ...keysOf(fields).map((key) => sql`${key} WITH =`),
      sql`${period(ends, own)} WITH &&`,
    ]);
    const statement = (name: Sql): Sql =>
      sql`ALTER TABLE ${table(model)} ADD CONSTRAINT ${name} EXCLUDE USING gist (${parts}) WHERE ${isBound}`;
    return [{ purpose: `overlap_${rule.id}`, statement }];
  };
  const ofReference = (field: Field): Index[] => [
    {
      purpose: "reference",
      statement: (name) =>
        sql`CREATE INDEX ${name} ON ${table(model)} ((${column(field, own)}), id) ${scope}`,
    },
    {
      purpose: "past",
      statement: (name) =>
        sql`CREATE INDEX ${name} ON ${VERSIONS} ((${column(field, sql`versions`)})) WHERE ${isOfModel(model)}`,
    },
  ];
  const singleton: Index = {
    purpose: "singleton",
    statement: (name) => sql`CREATE UNIQUE INDEX ${name} ON ${table(model)} ((true)) ${scope}`,
  };
  const stored = ownFields(model).filter(isStored);
  return [
    ...stored.filter((field) => field.unique).map((field) => unique(field.id, [field])),
    ...stored.filter(({ type }) => type === "reference").flatMap(ofReference),
    ...(model.rules ?? []).flatMap(ofRule),
    ...(model.singleton ? [singleton] : []),
  ];
}

/** A name holds a hash of the statement, so an index that must change is simply another one. */
function nameOf(model: Model, { purpose, statement }: Index): string {
  const hash = createHash("sha256").update(statement(nothing).text).digest("hex");
  return `model_${model.id}_${purpose}_${hash.slice(0, 12)}`;
}

export async function create(db: Db, model: Model): Promise<void> {
  await db.$executeRaw`CREATE TABLE IF NOT EXISTS ${table(model)} (LIKE fieldhouse_data.shape INCLUDING ALL)`;
}

export async function constrain(db: Db, model: Model): Promise<void> {
  const wanted = new Map(wantedIndexes(model).map((index) => [nameOf(model, index), index]));
  const existing = await db.$queryRaw<{ name: string; owner: string }[]>`
    SELECT indexname::text AS name, tablename::text AS owner FROM pg_indexes
    WHERE schemaname = 'fieldhouse_data'
      AND indexname ~ ${`^model_${model.id}_(unique|overlap|reference|past|singleton)_[0-9a-f_]+$`}`;
  for (const [name, { statement }] of wanted) {
    if (!existing.some((index) => index.name === name)) await db.$executeRaw`${statement(trusted(name))}`;
  }
  // Dropping keeps readers out until the commit, so it comes last.
  for (const { name, owner } of existing.filter((index) => !wanted.has(index.name))) {
    await (name.includes("_overlap_")
      ? db.$executeRaw`ALTER TABLE fieldhouse_data.${trusted(owner)} DROP CONSTRAINT ${trusted(name)}`
      : db.$executeRaw`DROP INDEX fieldhouse_data.${trusted(name)}`);
  }
}

export function violation(error: unknown): number | "singleton" | undefined {
  const name = violatedConstraint(error) ?? "";
  if (name.includes("_singleton_")) return "singleton";
  return Number(/_(?:unique|overlap)_(\d+)_/.exec(name)?.[1]) || undefined;
}
