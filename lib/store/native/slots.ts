import { quoted, type Sql, sql, trusted } from "../../db/sql";
import { fieldTypes } from "../../fields";
import type { Kind } from "../../formula/expression";
import { stringifyJson } from "../../json";
import { type Field, storedForm } from "../../models/definitions";
import { readId } from "../ids";
import { comparable, mayBeLong, sqlType } from "../sql-types";
import type { Patch } from "../store";

/** How values go into a record's JSON, and come out of it as typed SQL. */

function encode({ model, isNew, isRestored, values }: Patch): Record<number, unknown> {
  const data: Record<number, unknown> = {};
  // A new record stores every slot, because an absent slot means that the record is older than the field.
  if (isNew) for (const field of model.fields) if (field.initial !== undefined) data[field.slot] = null;
  for (const [field, value] of values) {
    if (!isNew || isRestored || value !== null) data[field.slot] = storedForm(field, value);
  }
  return data;
}

function rowOf(patch: Patch): object {
  return { id: patch.id, subtype: patch.model.id, draft: patch.draft, data: encode(patch) };
}

/**
 * The patch of the row `alias`, as a relation `patch` of `subtype`, `draft` and `data`. It is looked up rather than
 * joined: where the statistics promise one row, a join goes through all the patches for each.
 */
export function patchOf(patches: Patch[], alias: Sql): Sql {
  const byId = stringifyJson(Object.fromEntries(patches.map((patch) => [patch.id, rowOf(patch)])));
  return sql`jsonb_to_record(${byId}::jsonb -> ${alias}.id::text) AS patch (subtype int, draft boolean, data jsonb)`;
}

/** Patches as a relation of `id`, `subtype`, `draft`, `data` and `place`. */
export function patchRows(patches: Patch[], ids: "bigint" | "text" = "bigint"): Sql {
  const rows = stringifyJson(patches.map(rowOf));
  // The limit removes no rows. It only tells the planner how few there are.
  return sql`(
    SELECT * FROM ROWS FROM (jsonb_to_recordset(${rows}::jsonb) AS (id ${trusted(ids)}, subtype int, draft boolean, data jsonb))
    WITH ORDINALITY AS patch (id, subtype, draft, data, place) LIMIT ${patches.length}
  )`;
}

function renamedOptions({ settings }: Field): Sql | undefined {
  const renamed = (settings.options ?? []).filter(({ key, slot }) => key !== slot);
  if (renamed.length === 0) return undefined;
  return sql`${quoted(JSON.stringify(Object.fromEntries(renamed.map(({ key, slot }) => [slot, key]))))}::jsonb`;
}

/** Replaces the option slots in a value with the options' keys. */
export function named(field: Field, value: Sql): Sql {
  const names = renamedOptions(field);
  if (!names) return value;
  return fieldTypes[field.type].kind === "list"
    ? sql`fieldhouse.rename_items(${value}, ${names})`
    : sql`coalesce(${names} ->> ${value}, ${value})`;
}

/** Slot numbers and defaults are literals here, or the expression would not match its index. */
function withInitial(field: Field, alias: Sql): Sql | undefined {
  if (field.initial === undefined) return undefined;
  const [slot, initial] = [quoted(String(field.slot)), quoted(stringifyJson(field.initial))];
  return sql`(CASE WHEN NOT (${alias}.data ? ${slot}) THEN ${initial}::jsonb ELSE ${alias}.data -> ${slot} END)`;
}

export function slotText(field: Field, alias: Sql): Sql {
  const json = withInitial(field, alias);
  return json ? sql`(${json} #>> '{}')` : sql`(${alias}.data ->> ${quoted(String(field.slot))})`;
}

export function slotValue(field: Field, alias: Sql): Sql {
  const kind = fieldTypes[field.type].kind ?? "null";
  if (kind === "json" || kind === "list" || kind === "file") {
    return sql`nullif(${withInitial(field, alias) ?? sql`${alias}.data -> ${quoted(String(field.slot))}`}, 'null')`;
  }
  const text = slotText(field, alias);
  return field.target ? readId(field.target.key, text) : fromText(kind, text);
}

export function column(field: Field, alias: Sql): Sql {
  return named(field, slotValue(field, alias));
}

export function uniqueKey(field: Field, alias: Sql): Sql {
  const { kind } = fieldTypes[field.type];
  const stored = column(field, alias);
  const value = kind === "list" ? sql`fieldhouse.sorted_items(${stored})` : comparable(field, stored);
  return mayBeLong(kind) ? sql`md5(${value}::text)` : value;
}

function fromText(kind: Kind, text: Sql): Sql {
  if (kind === "date") return sql`fieldhouse.stored_date(${text})`;
  if (kind === "time") return sql`fieldhouse.stored_time(${text})`;
  if (kind === "datetime") return sql`fieldhouse.stored_datetime(${text})`;
  return kind === "text" ? text : sql`${text}::${sqlType(kind)}`;
}

export function total(slot: number, kind: Kind, alias: Sql): { isKnown: Sql; value: Sql } {
  const key = quoted(String(slot));
  return {
    isKnown: sql`${alias}.derived ? ${key}`,
    value: fromText(kind, sql`(${alias}.derived ->> ${key})`),
  };
}
