import type { Db } from "../../db/client";
import { quoted, type Sql, sql } from "../../db/sql";
import { type Model, rootId } from "../../models/definitions";
import type { Author, Patch, Written } from "../store";
import { UNCONVERTED } from "./conversions";
import { hasId, STAMPS, table } from "./relations";
import { patchOf, patchRows } from "./slots";
import { refreshStatistics } from "./statistics";
import { isOfModel, VERSIONS } from "./versions";

const OWN = sql`own`;

const idsOf = (patches: Patch[]): string[] => patches.map(({ id }) => String(id));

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
  await refreshStatistics(db, table(model), rows.length);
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
  const [now, { db, userId }] = [await timestampOf(author), author];
  const isPatched = hasId(model, OWN, idsOf(patches));
  // Constraints are checked row by row and ignore drafts, so rows that may swap values are written as drafts first.
  const before = await db.$queryRaw<(Written & { draft: boolean })[]>`
    WITH patched AS (
      UPDATE ${table(model)} own
      SET version = version + 1, updated_at = greatest(updated_at, ${now}), updated_by = ${userId}::bigint,
        (data, subtype, draft) = (
          SELECT ${PATCHED}, patch.subtype, ${mayTrade} OR coalesce(patch.draft, own.draft) FROM ${patchOf(patches, OWN)}
        )
      WHERE ${isPatched}
    )
    ${keepVersions(author, model, sql`${table(model)} own WHERE ${isPatched}`, now)} RETURNING id::text, version, draft`;
  if (mayTrade) {
    const drafts = new Map(patches.map(({ id, draft }) => [id, draft]));
    const finished = before.flatMap(({ id, draft }) => ((drafts.get(id) ?? draft) ? [] : id));
    await db.$executeRaw`UPDATE ${table(model)} own SET draft = false WHERE ${hasId(model, OWN, finished)}`;
  }
  return new Map(before.map(({ id, version }) => [id, version + 1]));
}

/** Moves rows to the versions table, so that no query has to filter out deleted rows. */
export async function remove(author: Author, model: Model, ids: string[], asked: string[]): Promise<void> {
  await author.db.$executeRaw`
    WITH gone AS (DELETE FROM ${table(model)} WHERE id = ANY (${ids}::bigint[]) RETURNING *)
    ${keepVersions(author, model, sql`gone`, await timestampOf(author), asked)}`;
}

/** The deletion counts as a version of its own, so this skips a number. */
export async function revive(author: Author, model: Model, patches: Patch[]): Promise<Written[]> {
  const ids = idsOf(patches);
  const rows = await author.db.$queryRaw<Written[]>`
    WITH own AS (
      UPDATE ${VERSIONS} own SET trashed_with = NULL
      WHERE ${isOfModel(model)} AND ${hasId(model, OWN, ids)} AND trashed_with IS NOT NULL RETURNING *
    )
    INSERT INTO ${table(model)} (id, subtype, version, draft, created_at, updated_at, created_by, updated_by, data)
    SELECT id, patch.subtype, version + 2, coalesce(patch.draft, false), created_at,
      greatest(ended_at, ${await timestampOf(author)}), created_by, ${author.userId}::bigint, ${REVIVED}
    FROM own, ${patchOf(patches, OWN)} RETURNING id::text, version`;
  await refreshStatistics(author.db, table(model), rows.length);
  const byId = new Map(rows.map((row) => [row.id, row]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}
