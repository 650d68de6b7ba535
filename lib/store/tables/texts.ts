import type { Db } from "../../db/client";
import { sql } from "../../db/sql";
import type { Field } from "../../models/definitions";
import { type AdoptedModel, readOnlyCause } from "../../models/tables";
import type { Written } from "../store";
import { hasId, SNAPSHOTS } from "./relations";
import { modelNumber, rowsWithTexts, textFields } from "./rows";

/** Reading a column as a field can lose detail, so a copy or a revert writes the column's own text. */

type Found = { id: string; version: string; texts: Record<string, string | null> }[];

function currentTexts(db: Db, model: AdoptedModel, ids: string[]): Promise<Found> {
  return db.$queryRaw`
    SELECT id::text, version::text, texts FROM ${rowsWithTexts(model)} own WHERE ${hasId(model, sql`own`, ids)}`;
}

/** A snapshot leaves out the texts that are the same as their values. */
function oldTexts(db: Db, model: AdoptedModel, rows: Written[]): Promise<Found> {
  const [ids, versions] = [rows.map(({ id }) => id), rows.map(({ version }) => String(version))];
  return db.$queryRaw`
    SELECT id, version::text, coalesce((SELECT jsonb_object_agg(key, value) FROM jsonb_each_text(data)), '{}') || texts AS texts
    FROM ${SNAPSHOTS} WHERE model = ${modelNumber(model)} AND texts IS NOT NULL
      AND (id, version) IN (SELECT * FROM unnest(${ids}::text[], ${versions}::bigint[]))`;
}

export async function columnTexts(
  db: Db,
  model: AdoptedModel,
  rows: Written[],
  { isOld }: { isOld: boolean },
): Promise<(Map<Field, string | null> | undefined)[]> {
  if (rows.length === 0 || readOnlyCause(model)) return [];
  const ids = rows.map(({ id }) => id);
  const found = await (isOld ? oldTexts(db, model, rows) : currentTexts(db, model, ids));
  const keyOf = (row: { id: string; version: string | number }): string =>
    isOld ? `${row.version} ${row.id}` : row.id;
  const byRow = new Map(found.map((row) => [keyOf(row), row.texts]));
  const fields = textFields(model);
  return rows.map((row) => {
    const texts = byRow.get(keyOf(row));
    return (
      texts &&
      new Map(fields.filter(({ slot }) => slot in texts).map((field) => [field, texts[field.slot] ?? null]))
    );
  });
}
