import type { Db } from "../../db/client";
import { joined, quoted, type Sql, sql, trusted } from "../../db/sql";
import type { Field, Model } from "../../models/definitions";
import { hasId, table } from "./relations";
import { column } from "./slots";
import { isOfModel, VERSIONS } from "./versions";

/** Amends what this transaction has written, before it commits. None of these makes a new version. */

const OWN = sql`own`;

export async function findBlank(db: Db, model: Model, field: Field, ids: string[]): Promise<string[]> {
  const rows = await db.$queryRaw<{ id: string }[]>`
    SELECT own.id::text FROM ${table(model)} own
    WHERE ${hasId(model, OWN, ids)} AND ${column(field, OWN)} IS NULL ORDER BY own.id`;
  return rows.map(({ id }) => id);
}

export async function fillBlank(
  db: Db,
  model: Model,
  field: Field,
  ids: string[],
  texts: string[],
): Promise<void> {
  // The texts are looked up, not joined, because the statistics know nothing of rows that are not committed.
  const fill = (target: Sql, scope: Sql): Sql => sql`
    UPDATE ${target} own SET data = own.data || jsonb_build_object(${quoted(String(field.slot))}, given.texts -> own.id::text)
    FROM given WHERE ${hasId(model, OWN, ids)} AND ${scope}`;
  const byId = JSON.stringify(Object.fromEntries(ids.map((id, index) => [id, texts[index]])));
  await db.$executeRaw`
    WITH given AS MATERIALIZED (SELECT ${byId}::jsonb AS texts), old AS (${fill(VERSIONS, isOfModel(model))})
    ${fill(table(model), sql`true`)}`;
}

export async function redate(
  db: Db,
  model: Model,
  ids: string[],
  { from, to }: { from: string; to: string },
): Promise<void> {
  const moved = (...names: string[]): Sql =>
    joined(
      names
        .map(trusted)
        .map(
          (name) =>
            sql`${name} = CASE ${name} WHEN ${from}::timestamptz THEN ${to}::timestamptz ELSE ${name} END`,
        ),
    );
  await db.$executeRaw`
    WITH old AS (
      UPDATE ${VERSIONS} own SET ${moved("created_at", "updated_at", "ended_at")}
      WHERE ${isOfModel(model)} AND ${hasId(model, OWN, ids)}
    )
    UPDATE ${table(model)} own SET ${moved("created_at", "updated_at")} WHERE ${hasId(model, OWN, ids)}`;
}
