import { allOf, joined, quoted, type Sql, sql, trusted } from "../../db/sql";
import type { Field } from "../../models/definitions";
import {
  type AdoptedModel,
  idParts,
  isPhysical,
  keyNames,
  type KeyType,
  readOnlyCause,
  targetIdParts,
} from "../../models/tables";
import { patchRows, slotValue } from "../documents/slots";
import { hasParts, idType, partTexts, readId } from "../ids";
import type { Ordering, Patch, Unsaved, Wanted } from "../store";
import type { Part } from "./cells";
import {
  columnFields,
  idColumns,
  modelNumber,
  orderedColumn,
  ownParts,
  referenceParts,
  rows,
  slotName,
} from "./rows";

/** The relations that have the shape of a table's rows, and the ways to find rows in any of them. */

export const SNAPSHOTS = trusted("fieldhouse_data.snapshots");

function partsAt(key: KeyType[], alias: Sql, name: string): Sql[] {
  return key.map((_, index) => sql`${alias}.${trusted(key.length === 1 ? name : `${name}_${index}`)}`);
}

export function hasId(model: AdoptedModel, alias: Sql, id: Sql | string[]): Sql {
  const key = idParts(model);
  return hasParts(key, partsAt(key, alias, "id"), id);
}

export function refersTo(field: Field, alias: Sql, id: Sql | string[]): Sql {
  const key = targetIdParts(field);
  return hasParts(key, partsAt(key, alias, slotName(field)), id);
}

export function idOrder(model: AdoptedModel, alias: Sql): Ordering[] {
  const key = idParts(model);
  if (key.length === 1) return [];
  return partsAt(key, alias, "id").map((value, index) => ({
    value,
    type: idType(key.slice(index, index + 1)),
  }));
}

export function indexedOrder({ table }: AdoptedModel, field: Field, alias: Sql): Ordering | undefined {
  const column = orderedColumn(table, field);
  return column && { value: sql`${alias}.${trusted(`o${slotName(field)}`)}`, type: trusted(column.type) };
}

/**
 * Left to itself, the planner may ask another server, or work a whole view out, once for every row that it is
 * joined to. This reads such a relation once, and only the rows with `ids` if those are known.
 */
export function readOnce(model: AdoptedModel, relation: Sql, ids?: Sql): Sql {
  const { table } = model;
  if (!table.link && table.kind !== "foreign" && (isPhysical(table) || keyNames(table).length > 0))
    return relation;
  const key = idParts(model);
  const texts = partTexts(key, sql`wanted.id`);
  const isWanted = partsAt(key, sql`own`, "id").flatMap((part, index) => {
    const value = readId(key.slice(index, index + 1), sql`${texts[index]}`);
    return ids ? sql`${part} = ANY (ARRAY(SELECT DISTINCT ${value} FROM (${ids}) wanted (id)))` : [];
  });
  return sql`(WITH once AS MATERIALIZED (SELECT * FROM ${relation} own WHERE ${allOf(isWanted)}) SELECT * FROM once)`;
}

function idFromText(name: string, key: KeyType[], parts: Part[], text: Sql): Sql {
  const values = partTexts(key, text).map((part, index) => parts[index]?.read(part) ?? part);
  return idColumns(name, values, key.length === 1 ? values[0] : text);
}

/** The columns of the fields, from JSON that has them by slot, or else from the row `stored`. */
function fieldsFromJson(model: AdoptedModel, holder: Sql, stored?: Sql): Sql[] {
  return columnFields(model).map((field) => {
    const [name, slot] = [slotName(field), quoted(String(field.slot))];
    const orStored = (value: Sql, cast = ""): Sql =>
      stored
        ? sql`(CASE WHEN ${holder}.data ? ${slot} THEN ${value} ELSE ${stored}.${trusted(name + cast)} END)`
        : value;
    if (field.type !== "reference") return sql`${orStored(slotValue(field, holder))} AS ${trusted(name)}`;
    const text = orStored(sql`(${holder}.data ->> ${slot})`, "::text");
    return idFromText(name, targetIdParts(field), referenceParts(model.table, field), text);
  });
}

function ownId(model: AdoptedModel, text: Sql): Sql {
  return idFromText("id", idParts(model), ownParts(model.table), text);
}

function patched(model: AdoptedModel, patches: Patch[], userId: string | null, last: Sql): Sql {
  const [patch, stored] = [sql`patch`, sql`stored`];
  const id = readId(idParts(model), sql`patch.id`);
  const edited = patches.flatMap(({ id, isNew }) => (isNew ? [] : String(id)));
  const current = readOnce(
    model,
    sql`(SELECT * FROM ${rows(model)} own WHERE ${hasId(model, sql`own`, edited)})`,
  );
  return sql`(
    SELECT ${ownId(model, sql`patch.id`)}, patch.subtype, coalesce(stored.version, 1) AS version, false AS draft,
      CASE WHEN stored.id IS NULL THEN now()::timestamptz(3) ELSE stored.created_at END AS created_at,
      now()::timestamptz(3) AS updated_at,
      CASE WHEN stored.id IS NULL THEN ${userId}::bigint ELSE stored.created_by END AS created_by,
      ${userId}::bigint AS updated_by, coalesce(stored.data, '{}') || patch.data AS data,
      ${joined([...fieldsFromJson(model, patch, stored), last])}
    FROM ${patchRows(patches, "text")} patch LEFT JOIN ${current} stored ON ${hasId(model, stored, id)}
  )`;
}

export function unsaved(model: AdoptedModel, patches: Patch[], userId: string | null): Sql {
  return patched(model, patches, userId, sql`patch.place`);
}

export function overlaid(model: AdoptedModel, changes: Unsaved, userId: string | null, wanted?: Wanted): Sql {
  const own = changes.patches.filter((patch) => patch.id !== null && patch.model.id === model.id);
  const removed = changes.removals.flatMap((removal) => (removal.model.id === model.id ? removal.ids : []));
  if (own.length + removed.length === 0) return rows(model, wanted);
  const replaced = [...own.map(({ id }) => String(id)), ...removed];
  return sql`(
    SELECT * FROM (
      SELECT *, false AS is_patched FROM ${rows(model)} stored
      UNION ALL SELECT * FROM ${patched(model, own, userId, sql`true AS is_patched`)} patched
    ) own WHERE is_patched OR id::text <> ALL (${replaced}::text[])
  )`;
}

function snapshots(model: AdoptedModel, more: Sql[], where: Sql): Sql {
  return sql`(
    SELECT ${ownId(model, sql`kept.id`)}, model AS subtype, version, false AS draft,
      created_at, updated_at, created_by, updated_by, ${joined([sql`data`, ...fieldsFromJson(model, sql`kept`), ...more])}
    FROM ${SNAPSHOTS} kept WHERE model = ${modelNumber(model)} AND ${where}
  )`;
}

/** With `ids`, the index of the snapshots finds them, which has every id as text. */
export function versions(model: AdoptedModel, ids?: string[], { endsAtOnce = false } = {}): Sql {
  const endedAt = endsAtOnce ? sql`coalesce(ended_at, updated_at)` : sql`ended_at`;
  const ends = sql`found, ${endedAt} AS ended_at, ended_by, deleted, reverted, operation, NULL::uuid AS trashed_with, false AS asked`;
  return snapshots(model, [ends], ids ? sql`kept.id = ANY (${ids}::text[])` : sql`true`);
}

/** There is no trash, but a row that was deleted here can still be named. */
export function withDeleted(model: AdoptedModel, wanted?: Wanted): Sql {
  if (readOnlyCause(model)) return rows(model, wanted);
  const id = readId(idParts(model), sql`kept.id`);
  const isGone = sql`deleted AND NOT EXISTS (SELECT FROM ${rows(model)} own WHERE ${hasId(model, sql`own`, id)})
    AND NOT EXISTS (
      SELECT FROM ${SNAPSHOTS} later WHERE (later.model, later.id) = (kept.model, kept.id) AND later.version > kept.version
    )`;
  return sql`(SELECT * FROM ${rows(model)} own UNION ALL SELECT * FROM ${snapshots(model, [], isGone)} gone)`;
}
