import type { Db } from "../../db/client";
import { allOf, joined, quoted, type Sql, sql } from "../../db/sql";
import { fieldTypes } from "../../fields";
import type { Field, Model } from "../../models/definitions";
import { belongs, table } from "./relations";
import { column, uniqueKey } from "./slots";

/**
 * Twins are records with two spellings of one unique text, such as `Bob` with and without a trailing space. Earlier
 * releases allowed them. All but the first are marked in `derived`, and constraints ignore those until their text
 * changes. A save's checks still see them, so no new twin can be added.
 */

const OWN = sql`own`;

const textsAmong = (fields: Field[]): Field[] => fields.filter(({ type }) => fieldTypes[type].textForm);

const markName = (constraintId: number): Sql => quoted(`twin ${constraintId}`);

function markValue(fields: Field[], alias: Sql): Sql {
  const keys = textsAmong(fields).map((field) => uniqueKey(field, alias));
  return sql`(${joined(keys, " || ")})`;
}

/** A further key that sets a marked twin apart: its id, and 0 for any other record. None where there is no text. */
export function twinKeys(constraintId: number, fields: Field[], alias: Sql): Sql[] {
  if (textsAmong(fields).length === 0) return [];
  const isMarked = sql`${alias}.derived ->> ${markName(constraintId)} = ${markValue(fields, alias)}`;
  return [sql`(CASE WHEN ${isMarked} THEN ${alias}.id ELSE 0 END)`];
}

/** Marks the twins that a unique field or a rule would refuse, and says whether the model has any. */
export async function markTwins(
  db: Db,
  model: Model,
  constraintId: number,
  fields: Field[],
  { alsoIdentical, among }: { alsoIdentical?: boolean; among?(alias: Sql): Sql[] } = {},
): Promise<boolean> {
  const [twinKey] = twinKeys(constraintId, fields, OWN);
  if (!twinKey) return false;
  const keys = fields.map((field) => uniqueKey(field, OWN));
  const spelling = alsoIdentical
    ? sql`id`
    : sql`md5(ROW(${joined(textsAmong(fields).map((field) => column(field, OWN)))})::text)`;
  const isBound = allOf([
    belongs(model, OWN),
    sql`NOT draft`,
    ...(among?.(OWN) ?? []),
    ...keys.map((key) => sql`${key} IS NOT NULL`),
  ]);
  await db.$executeRaw`
    UPDATE ${table(model)} own
    SET derived = derived || jsonb_build_object(${markName(constraintId)}, ${markValue(fields, OWN)})
    FROM (
      SELECT id, ${spelling} <> first_value(${spelling}) OVER (PARTITION BY ${joined(keys)} ORDER BY id) AS differs
      FROM ${table(model)} own WHERE ${isBound} AND ${twinKey} = 0
    ) spelled WHERE spelled.id = own.id AND differs`;
  const marked = await db.$queryRaw<
    unknown[]
  >`SELECT 1 FROM ${table(model)} own WHERE ${twinKey} > 0 LIMIT 1`;
  return marked.length > 0;
}
