import type { Db } from "../../db/client";
import { allOf, quoted, type Sql, sql } from "../../db/sql";
import { type AdoptedModel, idParts, isPhysical, keyColumns } from "../../models/tables";
import { deletingDiscussions, isAbout, updatingDiscussions } from "../discussions";
import { fitsKey, hasParts, readId } from "../ids";
import type { Author } from "../store";
import { attempt } from "./faults";
import { tableSql } from "./names";
import { SNAPSHOTS } from "./relations";
import {
  creationColumn,
  creationStamp,
  EXTRAS,
  firstWithKey,
  isOfEarlierRow,
  keepsExtras,
  modelNumber,
  ownParts,
  ROW,
  VERSION_STEP,
} from "./rows";

/** Another program may delete a row and give its key to a new one, which must not get the old one's custom values or comments. */

/** Selects from the row with an id, which by default is that of `extra`. */
function fromRow(model: AdoptedModel, value: Sql, id = sql`extra.id`): Sql {
  const { table } = model;
  const [key, parts] = [idParts(model), ownParts(table).map((part) => part.value)];
  const tests = [hasParts(key, parts, readId(key, id)), ...firstWithKey(table)];
  return sql`(SELECT ${value} FROM ${tableSql(table)} ${ROW} WHERE ${allOf(tests)} LIMIT 1)`;
}

/** A row with no key is known by its place, which PostgreSQL gives to other rows. */
function distinguishing({ table }: AdoptedModel): Sql | undefined {
  if (keyColumns(table).length > 0) return creationColumn(table) && creationStamp(table);
  return isPhysical(table) ? sql`('xmin|' || ${ROW}.xmin::text)` : undefined;
}

export function creationStampOf(model: AdoptedModel, id: Sql): Sql {
  const stamp = distinguishing(model);
  return stamp ? fromRow(model, stamp, id) : sql`NULL::text`;
}

export function isKeptForRecord(model: AdoptedModel, alias: Sql): Sql {
  const stamp = distinguishing(model);
  if (!stamp) return sql`true`;
  const isStale = fromRow(model, isOfEarlierRow(stamp, alias), sql`${alias}.record_id`);
  return sql`(${alias}.creation_stamp IS NULL OR ${isStale} IS NOT TRUE)`;
}

/** Runs a write that edits the rows' own creation stamps, and keeps their comments theirs. */
export async function restamping(
  db: Db,
  model: AdoptedModel,
  ids: string[],
  write: () => Promise<void>,
): Promise<void> {
  if (ids.length === 0) return write();
  const isStale = sql`${isAbout(model.id, ids)} AND NOT ${isKeptForRecord(model, sql`kept`)}`;
  await db.$executeRaw`WITH ${deletingDiscussions(isStale)} SELECT`;
  await write();
  const stamp = sql`creation_stamp = ${creationStampOf(model, sql`kept.record_id`)}`;
  await db.$executeRaw`WITH ${updatingDiscussions(stamp, isAbout(model.id, ids))} SELECT`;
}

/** Ends the history of rows that are gone, as a delete would have. Their custom values stay in that history. */
async function forget(db: Db, model: AdoptedModel, ids: string[], isGone: Sql, at: Sql): Promise<void> {
  // Comparing the versions leaves alone what a save has written since the rows were looked for.
  await db.$executeRaw`
    WITH gone AS MATERIALIZED (
      SELECT id, version FROM ${EXTRAS} extra
      WHERE model = ${modelNumber(model)} AND id = ANY (${ids}::text[]) AND (updated_at IS NOT NULL OR data <> '{}') AND ${isGone}
    ), cleared AS (
      UPDATE ${EXTRAS} extra SET (version, data, created_at, created_by, updated_at, updated_by, creation_stamp) =
        (extra.version / ${VERSION_STEP} * ${VERSION_STEP}, '{}', NULL, NULL, NULL, NULL, NULL)
      FROM gone WHERE (model, extra.id, extra.version) = (${modelNumber(model)}, gone.id, gone.version) RETURNING extra.id
    )
    UPDATE ${SNAPSHOTS} SET deleted = true, ended_at = greatest(updated_at, ${at})
    WHERE model = ${modelNumber(model)} AND id IN (SELECT id FROM cleared) AND ended_at IS NULL`;
}

/** A row that row security may only be hiding is not known to be gone. */
export async function forgetIfDeleted(db: Db, model: AdoptedModel, id: string): Promise<void> {
  if (!keepsExtras(model) || !fitsKey(idParts(model), id)) return;
  const isGone = sql`NOT EXISTS ${fromRow(model, sql`1`, sql`${id}::text`)}
    AND NOT row_security_active(${quoted(tableSql(model.table).text)})`;
  await forget(db, model, [id], isGone, sql`now()`);
  await db.$executeRaw`WITH ${deletingDiscussions(sql`${isAbout(model.id, [id])} AND ${isGone}`)} SELECT`;
}

const hasCreationStamp = (model: AdoptedModel): boolean =>
  keepsExtras(model) && creationColumn(model.table) !== undefined;

/** The earlier row's end is dated before the state that `keepFound` gives the new one. */
export async function forgetReplaced(
  { db, operation }: Author,
  model: AdoptedModel,
  ids: string[],
): Promise<void> {
  if (!hasCreationStamp(model)) return;
  const isGone = fromRow(model, isOfEarlierRow(creationStamp(model.table)));
  await forget(
    db,
    model,
    ids,
    isGone,
    sql`${await operation.timestamp(db)}::timestamptz - interval '2 milliseconds'`,
  );
}

/** For rows that were last written before their table had a creation stamp, or by an earlier release. */
export async function noteCreationStamps(db: Db, model: AdoptedModel): Promise<void> {
  if (!hasCreationStamp(model)) return;
  const isUnstamped = sql`model = ${modelNumber(model)} AND creation_stamp IS NULL AND data <> '{}'`;
  if ((await db.$queryRaw<unknown[]>`SELECT 1 FROM ${EXTRAS} WHERE ${isUnstamped} LIMIT 1`).length === 0) {
    return;
  }
  // The table may have changed or gone, which must not stop an upgrade or a restore.
  await attempt(
    db,
    sql`UPDATE ${EXTRAS} extra SET creation_stamp = ${fromRow(model, creationStamp(model.table))} WHERE ${isUnstamped}`,
  );
}
