import type { Db } from "../../db/client";
import { quoted, type Sql, sql } from "../../db/sql";
import { type Model, rootId } from "../../models/definitions";
import type { Author, Patch, Written } from "../store";
import { UNCONVERTED } from "./conversions";
import { STAMPS, table } from "./relations";
import { patchRows } from "./slots";
import { isOfModel, VERSIONS } from "./versions";

export async function reserveIds(db: Db, count: number): Promise<string[]> {
  const rows = await db.$queryRaw<
    { id: string }[]
  >`SELECT nextval('fieldhouse_data.record_id')::text AS id FROM generate_series(1, ${count}::int)`;
  return rows.map(({ id }) => id);
}

export async function keepTotals(db: Db, model: Model, slot: number, values: Sql): Promise<string[]> {
  const key = quoted(String(slot));
  const rows = await db.$queryRaw<{ id: string }[]>`
    WITH fresh AS MATERIALIZED (${values})
    UPDATE ${table(model)} own SET derived = derived || jsonb_build_object(${key}, fresh.value)
    FROM fresh WHERE own.id = fresh.id AND (NOT derived ? ${key} OR derived ->> ${key} IS DISTINCT FROM fresh.value)
    RETURNING own.id::text`;
  return rows.map(({ id }) => id);
}

async function timestampOf({ db, operation }: Author): Promise<Sql> {
  return sql`${await operation.timestamp(db)}::timestamptz`;
}

export async function insert(author: Author, model: Model, patches: Patch[]): Promise<Written[]> {
  const [now, { db, userId }] = [await timestampOf(author), author];
  const rows = await db.$queryRaw<{ id: string }[]>`
    WITH numbered AS MATERIALIZED (
      SELECT coalesce(id, nextval('fieldhouse_data.record_id')) AS id, subtype, draft, data, place FROM ${patchRows(patches)} patch ORDER BY place
    ), added AS (
      INSERT INTO ${table(model)} (id, subtype, draft, created_at, updated_at, created_by, updated_by, data)
      SELECT id, subtype, coalesce(draft, false), ${now}, ${now}, ${userId}::bigint, ${userId}::bigint, data FROM numbered
    )
    SELECT id::text FROM numbered ORDER BY place`;
  return rows.map(({ id }) => ({ id, version: 1 }));
}

/** `greatest` keeps a record's versions in order even if the clock is set back. */
function keepVersions(
  { userId, operation }: Author,
  model: Model,
  rows: Sql,
  now: Sql,
  asked?: string[],
): Sql {
  const deletion = asked
    ? sql`true, CASE WHEN id <> ALL (${model.isLink ? asked : []}::bigint[]) THEN ${operation.id}::uuid END, id = ANY (${asked}::bigint[])`
    : sql`false, NULL, false`;
  return sql`
    INSERT INTO ${VERSIONS} (model, ${STAMPS}, data, ended_at, ended_by, reverted, operation, deleted, trashed_with, asked)
    SELECT ${rootId(model)}, ${STAMPS}, data, greatest(updated_at, ${now}), ${userId}::bigint, ${operation.isRevert}, ${operation.id}::uuid, ${deletion}
    FROM ${rows}`;
}

const PATCHED = sql`(own.data - ARRAY(SELECT jsonb_object_keys(patch.data) || ${quoted(UNCONVERTED)})) || patch.data`;

/** A value that did not convert is restored as it was, so that an undo still finds it unedited. */
const REVIVED = sql`(own.data - ARRAY(
  SELECT key || ${quoted(UNCONVERTED)} FROM jsonb_each(patch.data) WHERE value <> 'null'
)) || patch.data`;

export async function update(
  author: Author,
  model: Model,
  patches: Patch[],
  { mayTrade }: { mayTrade: boolean },
): Promise<Map<string, number>> {
  const now = await timestampOf(author);
  // Constraints are checked row by row and ignore drafts, so rows that may swap values are written as drafts first.
  const rows = await author.db.$queryRaw<Written[]>`
    WITH patch AS ${patchRows(patches)},
      kept AS (${keepVersions(author, model, sql`${table(model)} WHERE id IN (SELECT id FROM patch)`, now)})
    UPDATE ${table(model)} own
    SET data = ${PATCHED}, subtype = patch.subtype, draft = ${mayTrade} OR coalesce(patch.draft, own.draft),
      version = version + 1, updated_at = greatest(updated_at, ${now}), updated_by = ${author.userId}::bigint
    FROM patch WHERE own.id = patch.id RETURNING own.id::text, own.version`;
  const versions = new Map(rows.map(({ id, version }) => [id, version]));
  if (!mayTrade) return versions;
  await author.db.$executeRaw`
    UPDATE ${table(model)} own SET draft = coalesce(patch.draft, (
      SELECT draft FROM ${VERSIONS} WHERE ${isOfModel(model)} AND id = own.id AND version = own.version - 1
    ))
    FROM ${patchRows(patches)} patch WHERE own.id = patch.id`;
  return versions;
}

/** Moves rows to the versions table, so that no query has to filter out deleted rows. */
export async function remove(author: Author, model: Model, ids: string[], asked: string[]): Promise<void> {
  await author.db.$executeRaw`
    WITH gone AS (DELETE FROM ${table(model)} WHERE id = ANY (${ids}::bigint[]) RETURNING *)
    ${keepVersions(author, model, sql`gone`, await timestampOf(author), asked)}`;
}

/** The deletion counts as a version of its own, so this skips a number. */
export async function revive(author: Author, model: Model, patches: Patch[]): Promise<Written[]> {
  return author.db.$queryRaw<Written[]>`
    WITH patch AS ${patchRows(patches)}, own AS (
      UPDATE ${VERSIONS} SET trashed_with = NULL
      WHERE ${isOfModel(model)} AND id IN (SELECT id FROM patch) AND trashed_with IS NOT NULL RETURNING *
    ), revived AS (
      INSERT INTO ${table(model)} (id, subtype, version, draft, created_at, updated_at, created_by, updated_by, data)
      SELECT id, patch.subtype, version + 2, coalesce(patch.draft, false), created_at,
        greatest(ended_at, ${await timestampOf(author)}), created_by, ${author.userId}::bigint, ${REVIVED}
      FROM own JOIN patch USING (id) RETURNING id, version
    )
    SELECT id::text, revived.version FROM revived JOIN patch USING (id) ORDER BY place`;
}
