import type { Db } from "../../db/client";
import { type Sql, sql, trusted } from "../../db/sql";
import { type Field, type Model, rootId } from "../../models/definitions";
import { deletingDiscussions } from "../discussions";
import type { TrashEntry, TrashQuery } from "../store";
import { belongs, hasId, STAMPS, table, withAccounts } from "./relations";
import { column } from "./slots";

/** The past of records: their old versions, and the trash. */

export const VERSIONS = trusted("fieldhouse_data.versions");

/** A literal, or the indexes that are kept for each model would not be used. */
export function isOfModel(model: Model): Sql {
  return sql`model = ${trusted(String(rootId(model)))}`;
}

export function oldVersions(model: Model): Sql {
  return sql`(SELECT * FROM ${VERSIONS} own WHERE ${isOfModel(model)} AND ${belongs(model, sql`own`)})`;
}

export function versions(model: Model): Sql {
  return sql`(
    SELECT * FROM (
      SELECT ${STAMPS}, data, false AS found, ended_at, ended_by, deleted, reverted, operation, trashed_with, asked
      FROM ${VERSIONS} WHERE ${isOfModel(model)}
      UNION ALL SELECT ${STAMPS}, data, false, NULL, NULL, false, false, NULL, NULL, false FROM ${table(model)}
    ) own WHERE ${belongs(model, sql`own`)}
  )`;
}

function bothTables(model: Model, isCurrentWanted: Sql, isOldWanted: Sql): Sql {
  // Each half is a plain scan, with the conditions outside, so that the planner reaches the indexes of both.
  const rows = sql`(
    SELECT ${STAMPS}, data FROM (
      SELECT ${STAMPS}, data, model, true AS is_old, ended_at, trashed_with FROM ${VERSIONS}
      UNION ALL SELECT ${STAMPS}, data, ${trusted(String(rootId(model)))}, false, NULL, NULL FROM ${table(model)}
    ) own
    WHERE ${isOfModel(model)} AND ((is_old AND ${isOldWanted}) OR (NOT is_old AND ${isCurrentWanted}))
      AND ${belongs(model, sql`own`)}
  )`;
  return withAccounts(model, rows);
}

export function asOf(model: Model, moment: Sql): Sql {
  const hadBegun = sql`updated_at <= ${moment}`;
  return bothTables(model, hadBegun, sql`${hadBegun} AND ended_at > ${moment}`);
}

export function withTrash(model: Model): Sql {
  return bothTables(model, sql`true`, sql`trashed_with IS NOT NULL`);
}

export function latestWrites(model: Model, count: number): Sql {
  return sql`(
    SELECT id, created_at, updated_at, updated_by FROM ${table(model)}
    ORDER BY updated_at DESC, id DESC LIMIT ${trusted(String(count))}
  )`;
}

export function listTrash(db: Db, { subtypes, where, after, limit }: TrashQuery): Promise<TrashEntry[]> {
  const isNext = after ? sql`(ended_at, id) < (${after.at}::timestamptz, ${after.id}::bigint)` : sql`true`;
  return db.$queryRaw`
    SELECT id::text, subtype, fieldhouse.datetime_text(ended_at) AS at, ended_by::text AS by
    FROM ${VERSIONS} entry
    WHERE trashed_with IS NOT NULL AND asked AND subtype = ANY (${subtypes}::int[]) AND ${isNext}
      AND ${where(sql`entry.id`)}
    ORDER BY ended_at DESC, entry.id DESC LIMIT ${limit}`;
}

export async function findInTrash(db: Db, model: Model, ids: string[]): Promise<Map<string, string>> {
  const rows = await db.$queryRaw<{ id: string; deletion: string }[]>`
    SELECT id::text, trashed_with::text AS deletion FROM ${VERSIONS} own
    WHERE ${isOfModel(model)} AND ${hasId(model, sql`own`, ids)} AND trashed_with IS NOT NULL
      AND ${belongs(model, sql`own`)}`;
  return new Map(rows.map(({ id, deletion }) => [id, deletion]));
}

export async function joinDeletion(db: Db, model: Model, ids: string[], deletion: string): Promise<void> {
  await db.$executeRaw`
    UPDATE ${VERSIONS} SET trashed_with = ${deletion}::uuid
    WHERE ${isOfModel(model)} AND id = ANY (${ids}::bigint[]) AND trashed_with IS NOT NULL`;
}

export async function erase(db: Db, model: Model | undefined, ids?: string[]): Promise<number> {
  const trashed = await db.$queryRaw<{ model: number; ids: string; asked: number }[]>`
    SELECT model, array_agg(id)::text AS ids, count(*) FILTER (WHERE asked)::int AS asked FROM ${VERSIONS}
    WHERE trashed_with IS NOT NULL AND ${model ? isOfModel(model) : sql`true`}
      AND ${ids ? sql`id = ANY (${ids}::bigint[])` : sql`true`}
    GROUP BY model`;
  // The ids go back as lists, because a join with the trash would be planned for the size that it usually has.
  for (const gone of trashed) {
    const isErased = sql`model_id = ${gone.model}::int AND record_id = ANY (${gone.ids}::text::text[])`;
    await db.$executeRaw`
      WITH erased AS (DELETE FROM ${VERSIONS} WHERE model = ${gone.model}::int AND id = ANY (${gone.ids}::text::bigint[])),
        ${deletingDiscussions(isErased)}
      DELETE FROM fieldhouse.attachment WHERE ${isErased}`;
  }
  return trashed.reduce((sum, { asked }) => sum + asked, 0);
}

export async function eraseStranded(db: Db, model: Model, end: Field, target: Model): Promise<void> {
  await db.$executeRaw`
    DELETE FROM ${VERSIONS} link WHERE ${isOfModel(model)}
      AND NOT EXISTS (SELECT FROM ${versions(target)} kept WHERE kept.id = ${column(end, sql`link`)})`;
}
