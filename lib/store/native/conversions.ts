import type { Db } from "../../db/client";
import { quoted, type Sql, sql } from "../../db/sql";
import { stringifyJson } from "../../json";
import { type Field, type Model, storedForm } from "../../models/definitions";
import type { Link } from "../../models/relations";
import type { ConvertedLink, ConvertedValue } from "../store";
import { hasId, STAMPS, table } from "./relations";
import { isOfModel, VERSIONS } from "./versions";

/** Beside an emptied slot such as `12`, the key `12!` holds the text that did not convert, until the next edit. */
export const UNCONVERTED = "!";

export function unconverted({ slot }: Field, alias: Sql): Sql {
  return sql`(${alias}.data ->> ${quoted(slot + UNCONVERTED)})`;
}

export function remembers({ slot, columns }: Field, alias: Sql): Sql {
  return columns ? sql`${alias}.data ? ${quoted(String(slot))}` : sql`true`;
}

export async function reserveSlot(db: Db): Promise<number> {
  const [{ slot }] = await db.$queryRaw<[{ slot: number }]>`
    SELECT nextval('fieldhouse_data.converted_slot')::int AS slot`;
  return slot;
}

export async function fillSlot(db: Db, model: Model, field: Field, values: ConvertedValue[]): Promise<void> {
  const note = field.slot + UNCONVERTED;
  const byVersion = values.map(({ id, version, value, unconverted: text }) => [
    `${id} ${version}`,
    { [field.slot]: storedForm(field, value), [note]: text ?? undefined },
  ]);
  const ids = values.map(({ id }) => id);
  // Looked up rather than joined, as a patch is.
  const filled = sql`((SELECT data FROM filled) -> (own.id || ' ' || own.version))`;
  const fill = (target: Sql, scope: Sql): Sql => sql`
    UPDATE ${target} own SET data = own.data - ${note}::text || ${filled}
    WHERE ${hasId(model, sql`own`, ids)} AND ${filled} IS NOT NULL AND ${scope}`;
  await db.$executeRaw`
    WITH filled AS (SELECT ${stringifyJson(Object.fromEntries(byVersion))}::jsonb AS data),
      old AS (${fill(VERSIONS, isOfModel(model))})
    ${fill(table(model), sql`true`)}`;
}

export async function clearSlot(db: Db, model: Model, { slot }: Field): Promise<void> {
  for (let after: string | null = "0"; after !== null;) {
    [{ after }] = await db.$queryRaw<[{ after: string | null }]>`
      WITH batch AS MATERIALIZED (SELECT id FROM ${table(model)} WHERE id > ${after}::bigint ORDER BY id LIMIT 500),
        cleared AS (
          UPDATE ${table(model)} SET data = data - ${[String(slot), slot + UNCONVERTED]}::text[]
          WHERE id IN (SELECT id FROM batch) AND data ? ${String(slot)}::text
        )
      SELECT max(id)::text AS after FROM batch`;
  }
}

export async function addLinks(db: Db, { model, near, far }: Link, links: ConvertedLink[]): Promise<void> {
  const rows = links.map((link) => ({ ...link, data: { [near.slot]: link.near, [far.slot]: link.far } }));
  await db.$executeRaw`
    WITH link AS MATERIALIZED (
      SELECT nextval('fieldhouse_data.record_id') AS id, coalesce(since, now()) AS began, until, deletion, data
      FROM jsonb_to_recordset(${stringifyJson(rows)}::jsonb) AS (since timestamptz, until timestamptz, deletion uuid, data jsonb)
    ), ended AS (
      INSERT INTO ${VERSIONS} (model, ${STAMPS}, data, ended_at, deleted, operation, trashed_with, asked)
      SELECT ${model.id}::int, id, ${model.id}::int, 1, false, began, began, NULL, NULL, '{}', data,
        until, true, coalesce(deletion, gen_random_uuid()), deletion, deletion IS NULL
      FROM link WHERE until IS NOT NULL
    )
    INSERT INTO ${table(model)} (id, subtype, created_at, updated_at, data)
    SELECT id, ${model.id}::int, began, began, data FROM link WHERE until IS NULL`;
}
