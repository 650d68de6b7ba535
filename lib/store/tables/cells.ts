import { quoted, type Sql, sql, trusted } from "../../db/sql";
import { serverTimeZone } from "../../db/time-zones";
import { fieldTypes } from "../../fields";
import { localDateAndTime } from "../../fields/datetime";
import { digitsOf, stringifyJson } from "../../json";
import { naturalType } from "../../models/tables/column-types";
import { type Column, type KeyType, keyTypeOf, type Table, type TableName } from "../../models/tables";
import { idType, readId } from "../ids";
import { identifier } from "./names";

/** How a value comes out of a table's column as the SQL type of its kind, and how one goes in. */

export function cell(alias: Sql, { name }: Pick<Column, "name">): Sql {
  return sql`${alias}.${identifier(name)}`;
}

/** The zone of a table's `timestamp` columns, as the PostgreSQL server spells it. */
export function zoneOf({ timeZone = "UTC" }: Table): string {
  return serverTimeZone(timeZone) ?? timeZone;
}

/** `NaN` and the infinities are no decimals, and `NaN` counts as greater than them all. */
const finite = (number: Sql): Sql => sql`(CASE WHEN abs(${number}) < 'Infinity' THEN ${number} END)`;

/** An `infinity` is read as the end of the calendar, so that it still compares as it should. */
function withinCalendar(value: Sql, first: string, last: string): Sql {
  const [from, to] = [quoted(first), quoted(last)];
  return sql`(CASE WHEN ${value} < ${from} THEN ${from} WHEN ${value} > ${to} THEN ${to} ELSE ${value} END)`;
}

function readMoment(table: Table, raw: Sql, { type }: Column): Sql {
  // The column may have become a `timestamptz` since it was adopted.
  const moment =
    type === "timestamp" && table.timeZone
      ? sql`(CASE WHEN pg_typeof(${raw}) = 'timestamptz'::regtype THEN ${raw}::timestamptz
          ELSE ${raw}::timestamp AT TIME ZONE ${quoted(zoneOf(table))} END)`
      : sql`${raw}::timestamptz`;
  const bounded = withinCalendar(moment, "0001-01-01 00:00Z", "9999-12-31 23:59:59.999Z");
  return sql`date_trunc('milliseconds', ${bounded})`;
}

/** Escapes that `json` takes and `jsonb` refuses: the zero character, and half of a surrogate pair. */
const WHOLE_PAIR = String.raw`\\ud[89ab]..\\ud[c-f]..`;
const UNSTORABLE = String.raw`(\\\\|${WHOLE_PAIR})|\\u(?:0000|d[89a-f]..)`;

function readJson(raw: Sql, { type }: Column): Sql {
  // Escapes that must stay are matched too and put back, so that no match starts in the middle of one.
  return type === "json"
    ? sql`regexp_replace(${raw}::text, ${quoted(UNSTORABLE)}, ${quoted("\\1")}, 'gi')::jsonb`
    : sql`to_jsonb(${raw})`;
}

export function readCell(table: Table, alias: Sql, column: Column): Sql {
  const raw = cell(alias, column);
  // A cast to text is not always what PostgreSQL prints: it gives an address a mask.
  if (!naturalType(column)) return sql`(nullif(concat(${raw}), '') COLLATE "default")`;
  switch (fieldTypes[naturalType(column) ?? "text"].kind) {
    case "integer":
      return sql`${raw}::numeric`;
    case "decimal":
      // A cast straight to numeric would keep only 6 digits of a real, and 15 of a double.
      return finite(column.type.startsWith("float") ? sql`${raw}::text::numeric` : sql`${raw}::numeric`);
    case "duration":
      return finite(sql`round(extract(epoch FROM ${raw}), 3)`);
    case "boolean":
      return sql`${raw}::boolean`;
    case "date":
      return withinCalendar(sql`${raw}::date`, "0001-01-01", "9999-12-31");
    case "time":
      return sql`(CASE WHEN ${raw} > '23:59:59.999' THEN '23:59:59.999' ELSE ${raw}::time(3) END)`;
    case "datetime":
      return readMoment(table, raw, column);
    case "list":
      return sql`nullif(to_jsonb(${raw}), '[]')`;
    case "json":
      return sql`nullif(${readJson(raw, column)}, 'null')`;
    default:
      // A column's own collation may be one under which text cannot be searched.
      return sql`(nullif(${raw}::text, '') COLLATE "default")`;
  }
}

/** One part of a key or of a reference. */
export interface Part {
  value: Sql;
  /** Casts text to the very type of `value`. Only then can the planner see the table's indexes through a union. */
  read(text: Sql): Sql;
}

export function readPart(
  table: TableName,
  alias: Sql,
  column: Column,
  type: KeyType = keyTypeOf(column),
): Part {
  const raw = cell(alias, column);
  const read = (text: Sql): Sql => readId([type], text);
  if (type !== keyTypeOf(column)) return { value: read(sql`${raw}::text`), read };
  if (type === "integer") {
    const bytes = Number(column.type.at(-1));
    const [name, bits] = [trusted(`int${bytes}`), trusted(String(8 * bytes))];
    return {
      // With no cast, the column still works after it has been made wider.
      value: column.domains || table.link ? sql`${raw}::${name}` : raw,
      read: (text) => sql`fieldhouse.to_integer(${text}, ${bits})::${name}`,
    };
  }
  // Such a column is text only in the foreign table, and a bare comparison would be pushed down to the linked server.
  const isDisguised = table.link && (column.type === "enum" || !naturalType(column));
  return { value: isDisguised ? sql`nullif(${raw}, '')` : sql`${raw}::${idType([type])}`, read };
}

function arrayText(item: unknown): string {
  if (item === null) return "NULL";
  if (Array.isArray(item)) return `{${item.map(arrayText).join(",")}}`;
  const text = typeof item === "string" ? item : stringifyJson(item);
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** A literal with no type, which the column then reads and checks as it would from any other program. */
export function cellLiteral(table: Table, column: Column, value: unknown): Sql {
  if (value === null) return sql`NULL`;
  const text = digitsOf(value) ?? String(value);
  if (column.isArray && naturalType(column)) return quoted(arrayText(value));
  if (column.isArray) return quoted(text);
  if (column.type === "json" || column.type === "jsonb") return quoted(stringifyJson(value));
  if (column.type === "timestamp") return quoted(localDateAndTime(text, zoneOf(table)).join(" "));
  if (column.type === "interval") return quoted(`${text} seconds`);
  return column.type === "money" ? sql`${quoted(text)}::numeric::money` : quoted(text);
}
