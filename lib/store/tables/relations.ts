import { allOf, joined, quoted, type Sql, sql, trusted } from "../../db/sql";
import { isStorable } from "../../fields/text";
import type { Field } from "../../models/definitions";
import {
  type AdoptedModel,
  idParts,
  isPhysical,
  keyNames,
  type KeyType,
  targetIdParts,
} from "../../models/tables";
import { patchRows, slotValue } from "../native/slots";
import { hasParts, idType, partTexts, readId } from "../ids";
import type { Ordering, Patch, Unsaved, Wanted } from "../store";
import type { Part } from "./cells";
import {
  cells,
  columnFields,
  idColumns,
  modelNumber,
  ownParts,
  referenceParts,
  rows,
  slotName,
  withExtras,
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

/**
 * The planner might otherwise query a linked server, or compute a whole view, once for every joined row. This reads
 * such a relation once, and only the rows with `ids` if those are known.
 */
export function readOnce(model: AdoptedModel, relation: Sql, ids?: Sql): Sql {
  const { table } = model;
  if (!table.link && table.kind !== "foreign" && (isPhysical(table) || keyNames(table).length > 0)) {
    return relation;
  }
  const key = idParts(model);
  const texts = partTexts(key, sql`wanted.id`);
  const isWanted = partsAt(key, sql`own`, "id").flatMap((part, index) => {
    const value = readId(key.slice(index, index + 1), sql`${texts[index]}`);
    return ids ? sql`${part} = ANY (ARRAY(SELECT DISTINCT ${value} FROM (${ids}) wanted (id)))` : [];
  });
  return sql`(WITH once AS MATERIALIZED (SELECT * FROM ${relation} own WHERE ${allOf(isWanted)}) SELECT * FROM once)`;
}

/** Only a union with the table needs an integer of the column's own size, which may have grown since it was adopted. */
function idFromText(name: string, key: KeyType[], parts: Part[], text: Sql, isInUnion: boolean): Sql {
  const values = partTexts(key, text).map((part, index) =>
    key[index] === "integer" && !isInUnion ? readId(["integer"], part) : (parts[index]?.read(part) ?? part),
  );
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
    return idFromText(
      name,
      targetIdParts(field),
      referenceParts(model.table, field),
      text,
      stored !== undefined,
    );
  });
}

function ownId(model: AdoptedModel, text: Sql, { isInUnion = false } = {}): Sql {
  return idFromText("id", idParts(model), ownParts(model.table, model.salt), text, isInUnion);
}

/** The same columns as `cells`, for rows as they would be after patches. */
function patched(model: AdoptedModel, patches: Patch[], more: Sql[] = []): Sql {
  const [patch, stored] = [sql`patch`, sql`stored`];
  const id = readId(idParts(model), sql`patch.id`);
  const edited = patches.flatMap((one) => (one.isNew ? [] : String(one.id)));
  const current = readOnce(
    model,
    sql`(SELECT * FROM (${cells(model)}) own WHERE ${hasId(model, sql`own`, edited)})`,
  );
  const columns = [
    ownId(model, sql`patch.id`, { isInUnion: true }),
    sql`coalesce(stored.hash, 1) AS hash, patch.data AS patch, stored.id IS NULL AS is_new, stored.creation_stamp`,
    ...fieldsFromJson(model, patch, stored),
    ...more,
  ];
  return sql`SELECT ${joined(columns)} FROM ${patchRows(patches, "text")} patch LEFT JOIN ${current} stored ON ${hasId(model, stored, id)}`;
}

export function unsaved(model: AdoptedModel, patches: Patch[], userId: string | null): Sql {
  return withExtras(model, patched(model, patches, [sql`patch.place`]), userId);
}

export function overlaid(model: AdoptedModel, changes: Unsaved, userId: string | null, wanted?: Wanted): Sql {
  const own = changes.patches.filter((patch) => patch.id !== null && patch.model.id === model.id);
  const removed = changes.removals.flatMap((removal) => (removal.model.id === model.id ? removal.ids : []));
  if (own.length + removed.length === 0) return rows(model, wanted);
  const replaced = [...own.map(({ id }) => String(id)), ...removed];
  const both = sql`
    SELECT * FROM (${cells(model)} UNION ALL ${patched(model, own)}) laid
    WHERE patch IS NOT NULL OR id::text <> ALL (${replaced}::text[])`;
  return withExtras(model, both, userId);
}

/** With `ids`, the index of the snapshots finds them, which has every id as text. */
export function versions(model: AdoptedModel, ids?: string[], { endsAtOnce = false } = {}): Sql {
  const columns = [ownId(model, sql`kept.id`), ...fieldsFromJson(model, sql`kept`)];
  return sql`(
    SELECT ${joined(columns)}, model AS subtype, version, false AS draft, created_at, updated_at, created_by, updated_by,
      data, found, ${endsAtOnce ? sql`coalesce(ended_at, updated_at)` : sql`ended_at`} AS ended_at, ended_by, deleted,
      reverted, operation, NULL::uuid AS trashed_with, false AS asked
    FROM ${SNAPSHOTS} kept WHERE model = ${modelNumber(model)} AND ${ids ? sql`kept.id = ANY (${ids.filter(isStorable)}::text[])` : sql`true`}
  )`;
}
