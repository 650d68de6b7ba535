import { allOf, joined, nothing, quoted, type Sql, sql, trusted } from "../../db/sql";
import { isFilledIn } from "../../models/tables/column-types";
import type { Field } from "../../models/definitions";
import {
  type AdoptedModel,
  type Column,
  columnsNamed,
  isPhysical,
  keyColumns,
  readOnlyCause,
  type Table,
  targetIdParts,
} from "../../models/tables";
import { joinedId } from "../ids";
import type { Wanted } from "../store";
import { cell, type Part, readCell, readPart } from "./cells";
import { identifier, tableSql } from "./names";

/**
 * An adopted table as a relation. It has a native record's stamps and `data`, taken from `extras`. Each column's field is
 * named `c` plus its slot. A composite id also appears in parts (`id_0`, `id_1`…), as does a composite reference.
 */

export const EXTRAS = trusted("fieldhouse_data.extras");

export const ROW = sql`adopted`;

/**
 * A version is the number of edits times this, plus a hash of the row. So it grows with every edit made here, and
 * changes when another program changes the row, without needing a trigger.
 */
export const VERSION_STEP = trusted("1000000000");

const TABLE_OID: Column = { name: "tableoid", number: 0, type: "int8" };
const PLACE: Column = { name: "ctid", number: 0, type: "tid" };

export function slotName({ slot }: Field): string {
  return `c${slot}`.replace("-", "_");
}

export function modelNumber({ id }: AdoptedModel): Sql {
  return trusted(String(id));
}

function rowText(columns: Column[]): Sql {
  return sql`ROW(${joined(columns.map((column) => cell(ROW, column)))})::text`;
}

/**
 * Without a key, a row is identified by its physical location, or else by a hash of its contents. The model's
 * `salt` keeps a user from trying out values for a hidden column against that.
 */
export function ownParts(table: Table, salt = ""): Part[] {
  const key = keyColumns(table);
  if (key.length > 0) return key.map((column) => readPart(table, ROW, column));
  if (isPhysical(table)) {
    // Compared with an oid, an id that is out of its range would be an error.
    const { value, read } = readPart(table, ROW, TABLE_OID);
    return [{ value: sql`${value}::int8`, read }, readPart(table, ROW, PLACE)];
  }
  // A view that shows an age or the current time would never return the same row twice.
  const steady = rowText(table.columns.filter(({ type }) => !/^(timestamp|interval)/.test(type)));
  const repeat = sql`row_number() OVER (PARTITION BY md5(${steady}) ORDER BY ${rowText(table.columns)} COLLATE "C")`;
  return [
    { value: sql`(left(md5(${quoted(salt)} || ${steady}), 16) || '-' || ${repeat})`, read: (text) => text },
  ];
}

export function rowId(table: Table): Sql {
  return joinedId(ownParts(table).map(({ value }) => value));
}

/**
 * A child table may repeat a key of its parent. An id must name one row, which is then the parent's own. The test would
 * slow a large table that is partitioned by inheritance, so there a key that the table fills in is trusted.
 */
export function firstWithKey(table: Table): Sql[] {
  const key = keyColumns(table);
  const isTrusted = key.length === 0 || (table.isSplitByChecks && key.every(isFilledIn));
  if (!table.hasChildTables || table.link || isTrusted) return [];
  const other = sql`other`;
  const rank = (alias: Sql): Sql =>
    sql`(${alias}.tableoid <> ${quoted(tableSql(table).text)}::regclass, ${alias}.tableoid, ${alias}.ctid)`;
  const isSame = allOf(key.map((column) => sql`${cell(other, column)} = ${cell(ROW, column)}`));
  return [
    sql`NOT EXISTS (SELECT FROM ${tableSql(table)} ${other} WHERE ${isSame} AND ${rank(other)} < ${rank(ROW)})`,
  ];
}

/**
 * The id of a row whose key another row has first. One part is made from where the row is stored, so it can be listed
 * and opened, and no write finds it.
 */
function standInId(table: Table): Sql[] | undefined {
  const key = keyColumns(table);
  const index = key.findIndex(({ type }) => /^(int[48]|numeric|text|varchar|uuid)$/.test(type));
  if (index < 0) return undefined;
  const hash = sql`md5(${ROW}.tableoid::text || ${ROW}.ctid::text)`;
  const text =
    key[index]?.type === "uuid"
      ? sql`${hash}::uuid::text`
      : sql`(-1000000000 - ('x' || left(${hash}, 7))::bit(28)::int)::text`;
  return ownParts(table).map(({ value, read }, place) => (place === index ? read(text) : value));
}

const CREATION_STAMP =
  /^((row|record)_?)?((created?|creation|inserted)(_?(at|on|date|time|datetime|timestamp|ts|utc))*|(date|time)_?(created|joined|added))$/i;

export function creationColumn({ columns }: Table): Column | undefined {
  return columns.find(
    ({ name, type, isArray }) => !isArray && /^(date|timestamp)/.test(type) && CREATION_STAMP.test(name),
  );
}

/** When the row was made, with the column and its type in front. Stamps with different fronts cannot be compared. */
export function creationStamp(table: Table): Sql {
  const column = creationColumn(table);
  if (!column) return sql`NULL::text`;
  const raw = cell(ROW, column);
  return sql`(${quoted(`${column.name} `)} || pg_typeof(${raw})::text || '|' || ${raw}::timestamptz(3)::text)`;
}

/**
 * Whether `extra` was kept for an earlier row with the same key. A stamp that has only lost its fraction of a second is
 * the same: Django's admin saves it so.
 */
export function isOfEarlierRow(stamp: Sql, extra = sql`extra`): Sql {
  return sql`(${extra}.creation_stamp <> ${stamp} AND regexp_replace(${extra}.creation_stamp, '[.][0-9]+', '') <> ${stamp}
    AND split_part(${extra}.creation_stamp, '|', 1) = split_part(${stamp}, '|', 1))`;
}

const viaAlias = (field: Field): Sql => trusted(`via_${slotName(field)}`);

function asTargetCollates(field: Field, index: number, value: Sql): Sql {
  const collation = field.target?.collations?.[index];
  return collation
    ? sql`(${value} COLLATE ${identifier(collation.schema)}.${identifier(collation.name)})`
    : value;
}

export function referenceParts(table: Table, field: Field): Part[] {
  const via = field.target?.via;
  if (via) return via.key.map((column) => readPart(via.table, viaAlias(field), column));
  const key = targetIdParts(field);
  return columnsNamed(table, field.columns).map((column, index) => {
    const { value, read } = readPart(table, ROW, column, key[index]);
    return {
      value: asTargetCollates(field, index, value),
      read: (text) => asTargetCollates(field, index, read(text)),
    };
  });
}

function viaJoin(field: Field): Sql {
  const via = field.target?.via;
  if (!via) return nothing;
  const alias = viaAlias(field);
  const pairs = via.columns.map((name, index) => {
    const schema = via.operatorSchemas?.[index];
    const equals = schema ? sql`OPERATOR(${identifier(schema)}.=)` : sql`=`;
    const own = asTargetCollates(field, index, cell(ROW, { name: field.columns?.[index] ?? "" }));
    return sql`${cell(alias, { name })} ${equals} ${own}`;
  });
  return sql`LEFT JOIN ${tableSql(via.table)} ${alias} ON ${allOf(pairs)}`;
}

/** An id under a name, and its parts beside it if it has several. */
export function idColumns(name: string, parts: Sql[], whole = joinedId(parts)): Sql {
  const apart =
    parts.length > 1 ? parts.map((part, index) => sql`${part} AS ${trusted(`${name}_${index}`)}`) : [];
  return joined([sql`${whole} AS ${trusted(name)}`, ...apart]);
}

function fieldColumns(table: Table, field: Field): Sql[] {
  const name = slotName(field);
  if (field.type === "reference") {
    return [
      idColumns(
        name,
        referenceParts(table, field).map(({ value }) => value),
      ),
    ];
  }
  return columnsNamed(table, field.columns).map(
    (column) => sql`${readCell(table, ROW, column)} AS ${trusted(name)}`,
  );
}

export function columnFields({ fields }: AdoptedModel, wanted?: Wanted): Field[] {
  return fields.filter((field) => field.columns && (wanted?.fields.has(field.id) ?? true));
}

/** From 1 to 2^28. Columns that no field shows are left out, since a form cannot be out of date about those. */
export function rowHash(model: AdoptedModel): Sql {
  const shown = columnFields(model).flatMap(({ columns }) => columns ?? []);
  const text = rowText(model.table.columns.filter(({ name }) => shown.includes(name)));
  return sql`(('x' || left(md5(${quoted(model.salt ?? "")} || ${text}), 7))::bit(28)::int + 1)`;
}

/** A column that a relation also gives as it is, for the sake of the table's indexes. */
export function bareColumn(table: Table, field: Field): Column | undefined {
  const [column] = field.type === "reference" ? [] : columnsNamed(table, field.columns);
  return column?.isArray ? undefined : column;
}

export function bareName(field: Field): Sql {
  return trusted(`bare_${slotName(field)}`);
}

/** The fields whose columns have a text of their own. A reference's column follows its target instead. */
export function textFields(model: AdoptedModel): Field[] {
  return columnFields(model).filter(({ type }) => type !== "reference");
}

function columnTexts(model: AdoptedModel): Sql {
  // A function takes at most 100 arguments, so each column gets an object of its own.
  const texts = textFields(model).map(({ slot, columns: [name = ""] = [] }) => {
    const raw = cell(ROW, { name });
    return sql`jsonb_build_object(${quoted(String(slot))}, CASE WHEN num_nulls(${raw}) = 0 THEN concat(${raw}) END)`;
  });
  return joined([sql`'{}'::jsonb`, ...texts], " || ");
}

export function keepsExtras(model: AdoptedModel): boolean {
  return (readOnlyCause(model) ?? "noRights") === "noRights";
}

/**
 * What comes from the table itself, with room for a `patch`. It names only the columns that are wanted, so that a
 * dropped one breaks only what shows it.
 */
export function cells(model: AdoptedModel, wanted?: Wanted): Sql {
  const { table } = model;
  const fields = columnFields(model, wanted);
  const bare = fields.flatMap((field) => {
    const column = wanted?.bare?.has(field.id) && bareColumn(table, field);
    return column ? sql`${cell(ROW, column)} AS ${bareName(field)}` : [];
  });
  const hash = keepsExtras(model) && (wanted?.version ?? true) ? rowHash(model) : sql`1`;
  const columns = [
    sql`${hash} AS hash, NULL::jsonb AS patch, false AS is_new`,
    sql`${keepsExtras(model) ? creationStamp(table) : sql`NULL::text`} AS creation_stamp`,
    ...fields.flatMap((field) => fieldColumns(table, field)),
    ...bare,
    ...(wanted?.texts ? [sql`${columnTexts(model)} AS texts`] : []),
  ];
  const select = (id: Sql[], where = nothing): Sql =>
    sql`SELECT ${joined([idColumns("id", id), ...columns])} FROM ${tableSql(table)} ${ROW} ${joined([...fields.map(viaJoin), where], " ")}`;
  const id = ownParts(table, model.salt).map(({ value }) => value);
  const [isFirst] = firstWithKey(table);
  if (!isFirst) return select(id);
  const [firsts, standIn] = [select(id, sql`WHERE ${isFirst}`), standInId(table)];
  return standIn ? sql`${firsts} UNION ALL ${select(standIn, sql`WHERE NOT ${isFirst}`)}` : firsts;
}

const NO_EXTRAS = sql`(SELECT * FROM ${EXTRAS} WHERE false)`;

/** Joined outside any union in `own`, because the planner reaches a table's indexes only through a union of plain scans. */
export function withExtras(model: AdoptedModel, own: Sql, editor: string | null = null): Sql {
  const kept = (name: string): Sql =>
    sql`CASE WHEN ${isOfEarlierRow(sql`own.creation_stamp`)} THEN NULL ELSE extra.${trusted(name)} END`;
  const stamp = (name: string, isSet: Sql, value: Sql): Sql =>
    sql`CASE WHEN ${isSet} THEN ${value} ELSE ${kept(name)} END AS ${trusted(name)}`;
  const data = sql`coalesce(${kept("data")}, '{}')`;
  const [isPatched, now, user] = [
    sql`own.patch IS NOT NULL`,
    sql`now()::timestamptz(3)`,
    sql`${editor === null ? sql`NULL` : quoted(editor)}::bigint`,
  ];
  return sql`(
    SELECT own.*, ${modelNumber(model)} AS subtype, false AS draft,
      CASE WHEN extra.version % ${VERSION_STEP} = own.hash THEN extra.version
        ELSE (coalesce(extra.version / ${VERSION_STEP}, -1) + 1) * ${VERSION_STEP} + own.hash END AS version,
      ${stamp("created_at", sql`own.is_new`, now)}, ${stamp("created_by", sql`own.is_new`, user)},
      ${stamp("updated_at", isPatched, now)}, ${stamp("updated_by", isPatched, user)},
      CASE WHEN ${isPatched} THEN ${data} || own.patch ELSE ${data} END AS data
    FROM (${own}) own LEFT JOIN ${keepsExtras(model) ? EXTRAS : NO_EXTRAS} extra
      ON extra.model = ${modelNumber(model)} AND extra.id = own.id::text COLLATE "default"
  )`;
}

export function rows(model: AdoptedModel, wanted?: Wanted): Sql {
  return withExtras(model, cells(model, wanted));
}

export function rowsWithTexts(model: AdoptedModel): Sql {
  return rows(model, { fields: new Set(model.fields.map(({ id }) => id)), version: true, texts: true });
}
