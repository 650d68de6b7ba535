import type { Db } from "../../db/client";
import { allOf, joined, nothing, quoted, type Sql, sql, trusted } from "../../db/sql";
import { fieldTypes } from "../../fields";
import { stringifyJson } from "../../json";
import { type Field, storedForm } from "../../models/definitions";
import { type AdoptedModel, idParts } from "../../models/tables";
import { deletingDiscussions, isAbout } from "../discussions";
import { UNCONVERTED } from "../native/conversions";
import { patchRows } from "../native/slots";
import { hasParts, readId } from "../ids";
import type { Author, ConvertedValue, Patch } from "../store";
import { tableSql } from "./names";
import { hasId, SNAPSHOTS } from "./relations";
import { forgetReplaced } from "./reused-keys";
import {
  columnFields,
  creationStamp,
  EXTRAS,
  firstWithKey,
  modelNumber,
  ownParts,
  ROW,
  rowHash,
  rowsWithTexts,
  slotName,
  VERSION_STEP,
} from "./rows";

/**
 * The data stored beside an adopted table's rows. Other programs write between our edits, so each edit saves a snapshot
 * of the row both before and after.
 */

const OWN = sql`own`;
const KEPT = sql`model, id, version, created_at, created_by, data, texts, updated_at, updated_by, found`;

function asJson(field: Field): Sql {
  const value = sql`own.${trusted(slotName(field))}`;
  const { kind } = fieldTypes[field.type];
  if (kind === "json" || kind === "list") return value;
  if (kind === "date") return sql`fieldhouse.date_text(${value})`;
  return kind === "datetime" ? sql`fieldhouse.datetime_text(${value})` : sql`${value}::text`;
}

function states(model: AdoptedModel, ids: string[], stamps: Sql): Sql {
  // A function takes at most 100 arguments, so each column gets an object of its own.
  const cells = columnFields(model).map(
    (field) => sql`jsonb_build_object(${quoted(String(field.slot))}, ${asJson(field)})`,
  );
  return sql`
    SELECT subtype, id::text, version, created_at, created_by, whole.data, (
      SELECT coalesce(jsonb_object_agg(key, value), '{}') FROM jsonb_each_text(own.texts)
      WHERE value IS DISTINCT FROM whole.data ->> key
    ), ${stamps}
    FROM ${rowsWithTexts(model)} own, LATERAL (SELECT ${joined([sql`own.data`, ...cells], " || ")} OFFSET 0) whole (data)
    WHERE ${hasId(model, OWN, ids)}`;
}

/**
 * Ends the rows' current snapshots. A state written by another program is dated just before now, because its real start
 * is unknown.
 */
export async function keepFound(
  author: Author,
  model: AdoptedModel,
  ids: string[],
  { deleted }: { deleted: boolean },
): Promise<void> {
  const { db, userId, operation } = author;
  await forgetReplaced(author, model, ids);
  const now = sql`${await operation.timestamp(db)}::timestamptz`;
  const stamps = sql`${now} - interval '1 millisecond', NULL, true,
    ${now}, ${userId}::bigint, ${deleted}, ${operation.isRevert}, ${operation.id}::uuid`;
  await db.$executeRaw`
    INSERT INTO ${SNAPSHOTS} (${KEPT}, ended_at, ended_by, deleted, reverted, operation) ${states(model, ids, stamps)}
    ON CONFLICT (model, id, version) DO UPDATE SET (data, texts, ended_at, ended_by, deleted, reverted, operation) =
      (excluded.data, excluded.texts, excluded.ended_at, excluded.ended_by, excluded.deleted, excluded.reverted, excluded.operation)`;
}

const lastVersion = (model: AdoptedModel, id: Sql): Sql =>
  sql`(SELECT max(version) FROM ${SNAPSHOTS} kept WHERE kept.model = ${modelNumber(model)} AND kept.id = ${id})`;

/**
 * Stores the custom values of written rows, and saves a snapshot of each with its next version. Returns the versions by
 * id.
 */
export async function keepWritten(
  { db, userId, operation }: Author,
  model: AdoptedModel,
  patches: Patch[],
): Promise<Map<string, number>> {
  const now = sql`${await operation.timestamp(db)}::timestamptz`;
  const isNew = patches.some((patch) => patch.isNew);
  const custom = patches.map((patch) => ({
    ...patch,
    values: new Map([...patch.values].filter(([field]) => !field.columns)),
  }));
  const key = idParts(model);
  const parts = ownParts(model.table).map(({ value }) => value);
  const isWritten = allOf([hasParts(key, parts, readId(key, sql`patch.id`)), ...firstWithKey(model.table)]);
  // A new row may have the key of one that another program deleted, and must not inherit from it.
  const onConflict = isNew
    ? sql`created_at = excluded.created_at, created_by = excluded.created_by, data = excluded.data`
    : sql`data = (extra.data - ARRAY(SELECT jsonb_object_keys(excluded.data) || ${quoted(UNCONVERTED)})) || excluded.data`;
  const ids = patches.map(({ id }) => String(id));
  await db.$executeRaw`
    ${isNew ? sql`WITH ${deletingDiscussions(isAbout(model.id, ids))}` : nothing}
    INSERT INTO ${EXTRAS} AS extra (model, id, version, created_at, created_by, updated_at, updated_by, data, creation_stamp)
    SELECT ${modelNumber(model)}, patch.id,
      (coalesce(${lastVersion(model, sql`patch.id`)} / ${VERSION_STEP}, 0) + 1) * ${VERSION_STEP} + ${rowHash(model)},
      ${isNew ? sql`${now}, ${userId}::bigint` : sql`NULL, NULL`}, ${now}, ${userId}::bigint, patch.data,
      ${creationStamp(model.table)}
    FROM ${patchRows(custom, "text")} patch JOIN ${tableSql(model.table)} ${ROW} ON ${isWritten}
    ON CONFLICT (model, id) DO UPDATE
    SET version = excluded.version, updated_at = excluded.updated_at, updated_by = excluded.updated_by,
      creation_stamp = excluded.creation_stamp, ${onConflict}`;
  const kept = await db.$queryRaw<{ id: string; version: string }[]>`
    INSERT INTO ${SNAPSHOTS} (${KEPT}) ${states(model, ids, sql`updated_at, updated_by, false`)} RETURNING id, version::text`;
  return new Map(kept.map(({ id, version }) => [id, Number(version)]));
}

/** The edit count is kept in case a new row reuses the key. The deletion is a version of its own. */
export async function forgetExtras(db: Db, model: AdoptedModel, ids: string[]): Promise<void> {
  await db.$executeRaw`
    WITH ${deletingDiscussions(isAbout(model.id, ids))}
    INSERT INTO ${EXTRAS} (model, id, version, data)
    SELECT ${modelNumber(model)}, gone.id, ${lastVersion(model, sql`gone.id`)} / ${VERSION_STEP} * ${VERSION_STEP}, '{}'
    FROM unnest(${ids}::text[]) gone (id) WHERE ${lastVersion(model, sql`gone.id`)} IS NOT NULL
    ON CONFLICT (model, id) DO UPDATE SET (version, data, created_at, created_by, updated_at, updated_by, creation_stamp) =
      (excluded.version, '{}', NULL, NULL, NULL, NULL, NULL)`;
}

/** Erases the copies that history has of some columns. */
export async function forgetColumns(db: Db, model: AdoptedModel, fields: Field[]): Promise<void> {
  const slots = fields.map(({ slot }) => String(slot));
  await db.$executeRaw`UPDATE ${SNAPSHOTS} SET data = data - ${slots}::text[], texts = texts - ${slots}::text[]
    WHERE model = ${modelNumber(model)}`;
}

/** Whatever version a row had when it was read, its custom values are those of the last edit made here. */
export async function fillSlot(
  db: Db,
  model: AdoptedModel,
  field: Field,
  values: ConvertedValue[],
): Promise<void> {
  const note = field.slot + UNCONVERTED;
  const filled = values.map(({ id, version, isOld, value, unconverted }) => ({
    ...{ id, version, is_old: isOld },
    data: { [field.slot]: storedForm(field, value), [note]: unconverted ?? undefined },
  }));
  await db.$executeRaw`
    WITH filled AS (
      SELECT * FROM jsonb_to_recordset(${stringifyJson(filled)}::jsonb) AS (id text, version bigint, is_old boolean, data jsonb)
    ), old AS (
      UPDATE ${SNAPSHOTS} own SET data = own.data - ${note}::text || filled.data FROM filled
      WHERE is_old AND (own.model, own.id, own.version) = (${modelNumber(model)}, filled.id, filled.version)
    )
    INSERT INTO ${EXTRAS} AS own (model, id, version, data)
    SELECT ${modelNumber(model)}, id, version, data FROM filled WHERE NOT is_old
    ON CONFLICT (model, id) DO UPDATE SET data = own.data - ${note}::text || excluded.data
    WHERE own.version <= excluded.version`;
}

export function latestWrites(model: AdoptedModel, count: number): Sql {
  return sql`(
    SELECT ${readId(idParts(model), sql`id`)} AS id, created_at, updated_at, updated_by FROM ${EXTRAS}
    WHERE model = ${modelNumber(model)} AND updated_at IS NOT NULL
    ORDER BY updated_at DESC LIMIT ${trusted(String(count))}
  )`;
}

export async function hasKeptRows(db: Db, model: AdoptedModel): Promise<boolean> {
  const found = await db.$queryRaw<
    unknown[]
  >`SELECT 1 FROM ${EXTRAS} WHERE model = ${modelNumber(model)} LIMIT 1`;
  return found.length > 0;
}
