import type { Db } from "../../db/client";
import { quoted, type Sql, sql } from "../../db/sql";
import { type Field, type Model, rootId } from "../../models/definitions";
import type { Author, LockPurpose, Patch } from "../store";
import { belongs, isId, STAMPS, table } from "./relations";
import { column, patchRows } from "./slots";

const LOCKS: Record<LockPurpose, Sql> = {
  update: sql`FOR NO KEY UPDATE`,
  delete: sql`FOR UPDATE`,
  refer: sql`FOR KEY SHARE`,
};

// Not now(): the transaction may have begun before the version that it waited for and now replaces.
const NOW = sql`statement_timestamp()`;

function lockRows<Row>(
  db: Db,
  model: Model,
  columns: Sql,
  among: Sql,
  ids: string[],
  purpose: LockPurpose,
): Promise<Row[]> {
  return db.$queryRaw<Row[]>`
    SELECT ${columns} FROM ${table(model)} own
    WHERE ${among} = ANY (${ids.filter(isId)}::bigint[]) AND ${belongs(model, sql`own`)}
    ORDER BY own.id ${LOCKS[purpose]}`;
}

export async function lock(
  db: Db,
  model: Model,
  ids: string[],
  purpose: LockPurpose,
): Promise<Map<string, number>> {
  const rows = await lockRows<{ id: string; subtype: number }>(
    db,
    model,
    sql`own.id::text, subtype`,
    sql`own.id`,
    ids,
    purpose,
  );
  return new Map(rows.map(({ id, subtype }) => [id, subtype]));
}

export async function lockReferring(
  db: Db,
  model: Model,
  field: Field,
  targets: string[],
  purpose: LockPurpose,
): Promise<string[]> {
  const rows = await lockRows<{ id: string }>(
    db,
    model,
    sql`own.id::text`,
    column(field, sql`own`),
    targets,
    purpose,
  );
  return rows.map(({ id }) => id);
}

export async function lockAndFollow(db: Db, model: Model, field: Field, ids: string[]): Promise<string[]> {
  const rows = await lockRows<{ target: string | null }>(
    db,
    model,
    sql`${column(field, sql`own`)}::text AS target`,
    sql`own.id`,
    ids,
    "update",
  );
  return [...new Set(rows.flatMap(({ target }) => target ?? []))];
}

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

export async function insert({ db, userId }: Author, model: Model, patches: Patch[]): Promise<string[]> {
  const rows = await db.$queryRaw<{ id: string }[]>`
    WITH numbered AS MATERIALIZED (
      SELECT coalesce(id, nextval('fieldhouse_data.record_id')) AS id, subtype, data, place FROM ${patchRows(patches)} patch ORDER BY place
    ), added AS (
      INSERT INTO ${table(model)} (id, subtype, created_at, updated_at, created_by, updated_by, data)
      SELECT id, subtype, ${NOW}, ${NOW}, ${userId}::bigint, ${userId}::bigint, data FROM numbered
    )
    SELECT id::text FROM numbered ORDER BY place`;
  return rows.map(({ id }) => id);
}

function keepVersions({ userId, operation }: Author, model: Model, rows: Sql, deleted: boolean): Sql {
  return sql`
    INSERT INTO fieldhouse_data.versions (model, ${STAMPS}, data, ended_at, ended_by, deleted, operation)
    SELECT ${rootId(model)}, ${STAMPS}, data, ${NOW}, ${userId}::bigint, ${deleted}, ${operation}::uuid FROM ${rows}`;
}

export async function update(
  author: Author,
  model: Model,
  patches: Patch[],
  { mayTrade }: { mayTrade: boolean },
): Promise<void> {
  // An index is checked row by row, so values that may pass between rows are first given up by them all.
  const emptied = (patch: Patch): Patch => ({
    ...patch,
    values: new Map([...patch.values.keys()].map((field) => [field, null])),
  });
  await author.db.$executeRaw`
    WITH patch AS ${patchRows(mayTrade ? patches.map(emptied) : patches)},
      kept AS (${keepVersions(author, model, sql`${table(model)} WHERE id IN (SELECT id FROM patch)`, false)})
    UPDATE ${table(model)} own
    SET data = own.data || patch.data, subtype = patch.subtype, version = version + 1,
      updated_at = ${NOW}, updated_by = ${author.userId}::bigint
    FROM patch WHERE own.id = patch.id`;
  if (!mayTrade) return;
  await author.db.$executeRaw`
    UPDATE ${table(model)} own SET data = own.data || patch.data FROM ${patchRows(patches)} patch WHERE own.id = patch.id`;
}

/** Moves rows out to the versions, so that no query needs to pass over deleted ones. */
export async function remove(author: Author, model: Model, ids: string[]): Promise<void> {
  await author.db.$executeRaw`
    WITH gone AS (DELETE FROM ${table(model)} WHERE id = ANY (${ids}::bigint[]) RETURNING *)
    ${keepVersions(author, model, sql`gone`, true)}`;
}
