import type { Db } from "../../db/client";
import { type Sql, sql } from "../../db/sql";
import type { Field, Model } from "../../models/definitions";
import type { Author, LockPurpose, Patch } from "../store";
import { isId, STAMPS, table } from "./relations";
import { column, patchRows } from "./slots";

const LOCKS: Record<LockPurpose, Sql> = {
  update: sql`FOR NO KEY UPDATE`,
  delete: sql`FOR UPDATE`,
  refer: sql`FOR KEY SHARE`,
};

// Not now(): the transaction may have begun before the version that it waited for and now replaces.
const NOW = sql`statement_timestamp()`;

async function lockWhere(
  db: Db,
  model: Model,
  value: Sql,
  ids: string[],
  purpose: LockPurpose,
): Promise<string[]> {
  const rows = await db.$queryRaw<{ id: string }[]>`
    SELECT own.id::text FROM ${table(model)} own WHERE ${value} = ANY (${ids.filter(isId)}::bigint[])
    ORDER BY own.id ${LOCKS[purpose]}`;
  return rows.map(({ id }) => id);
}

export function lock(db: Db, model: Model, ids: string[], purpose: LockPurpose): Promise<string[]> {
  return lockWhere(db, model, sql`own.id`, ids, purpose);
}

export function lockReferring(
  db: Db,
  model: Model,
  field: Field,
  targets: string[],
  purpose: LockPurpose,
): Promise<string[]> {
  return lockWhere(db, model, column(field, sql`own`), targets, purpose);
}

export async function insert({ db, userId }: Author, model: Model, patches: Patch[]): Promise<string[]> {
  const rows = await db.$queryRaw<{ id: string }[]>`
    WITH added AS (
      INSERT INTO ${table(model)} (id, subtype, created_at, updated_at, created_by, updated_by, data)
      SELECT nextval('fieldhouse_data.record_id'), ${model.id}, ${NOW}, ${NOW}, ${userId}::bigint, ${userId}::bigint, data
      FROM ${patchRows(model, patches)} patch ORDER BY place
      RETURNING id
    )
    SELECT id::text FROM added ORDER BY added.id`;
  return rows.map(({ id }) => id);
}

function keepVersions({ userId, operation }: Author, model: Model, rows: Sql, deleted: boolean): Sql {
  return sql`
    INSERT INTO fieldhouse_data.versions (model, ${STAMPS}, data, ended_at, ended_by, deleted, operation)
    SELECT ${model.id}, ${STAMPS}, data, ${NOW}, ${userId}::bigint, ${deleted}, ${operation}::uuid FROM ${rows}`;
}

export async function update(author: Author, model: Model, patches: Patch[]): Promise<void> {
  await author.db.$executeRaw`
    WITH patch AS ${patchRows(model, patches)},
      kept AS (${keepVersions(author, model, sql`${table(model)} WHERE id IN (SELECT id FROM patch)`, false)})
    UPDATE ${table(model)} own
    SET data = own.data || patch.data, version = version + 1, updated_at = ${NOW}, updated_by = ${author.userId}::bigint
    FROM patch WHERE own.id = patch.id`;
}

/** Moves rows out to the versions, so that no query needs to pass over deleted ones. */
export async function remove(author: Author, model: Model, ids: string[]): Promise<void> {
  await author.db.$executeRaw`
    WITH gone AS (DELETE FROM ${table(model)} WHERE id = ANY (${ids}::bigint[]) RETURNING *)
    ${keepVersions(author, model, sql`gone`, true)}`;
}
