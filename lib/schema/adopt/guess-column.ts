import { type FieldTypeName, parseValue } from "../../fields";
import { InvalidValue } from "../../fields/field-type";
import { hasSetting, kindOf } from "../../fields/traits";
import { numberFrom } from "../../json";
import { limits } from "../../limits";
import { isFilledIn, isSettable, naturalType } from "../../models/tables/column-types";
import { type Column, keyNames, type Table } from "../../models/tables";
import { expects } from "../merge/properties";
import { snakeCase } from "./naming";

/** A field's properties as a blueprint has them. */
export type Properties = Record<string, unknown> & { type: FieldTypeName };

const PROSE = /(^|_)(description|notes?|comments?|remarks?|body|content|summary|message|bio|details|text)$/;

const LONG_TYPES = ["xml", "bytea", "tsvector"];

const NO_QUANTITY = /(^|_)(id|year|no|code|zip|port)$/;

const PLAIN_DEFAULT = /^\(?(?:'((?:[^']|'')*)'|(-?[\d.]+|true|false))\)?(?:::[\w ."]+)?$/;

export function asHelp(comment: string | undefined): string | undefined {
  return comment?.slice(0, limits.labelLength).toWellFormed();
}

function typeFor(table: Table, column: Column): FieldTypeName {
  const { name, labels = [], length = Infinity } = column;
  const type =
    naturalType(column) ??
    (LONG_TYPES.includes(column.type) && !keyNames(table).includes(name) ? "longText" : "text");
  const areOptions =
    labels.length <= limits.optionsPerField &&
    labels.every((label) => expects.optionKey.schema.safeParse(label).success);
  if (!areOptions) return column.isArray ? "textList" : "text";
  return type === "text" && length > 255 && PROSE.test(snakeCase(name)) ? "longText" : type;
}

function settingsFor(
  { name, type: columnType, length, scale, labels }: Column,
  type: FieldTypeName,
): Record<string, unknown> {
  if (hasSetting(type, "options")) return { options: labels?.map((key) => ({ key })) };
  if (kindOf(type) === "integer") return NO_QUANTITY.test(snakeCase(name)) ? { ungrouped: true } : {};
  if (kindOf(type) === "decimal") {
    const places = columnType === "money" ? 2 : scale;
    return places === undefined || places > limits.decimalDigits / 2 ? {} : { scale: Math.max(places, 0) };
  }
  return length && length <= limits.textLength ? { maxLength: length } : {};
}

/** A default that is a plain value, so that a form can show it. Any other is left for the table to work out. */
function plainDefault(column: Column, type: FieldTypeName, settings: object): unknown {
  const [, quoted, bare] = PLAIN_DEFAULT.exec(column.default ?? "") ?? [];
  const text = quoted?.replaceAll("''", "'") ?? bare;
  const kind = kindOf(type);
  if (text === undefined || column.isArray || kind === "json" || kind === "datetime") return undefined;
  const isWhole = kind === "integer" && /^-?\d+$/.test(text);
  try {
    const input = kind === "boolean" ? text === "true" : isWhole ? numberFrom(text) : text;
    return parseValue({ type, settings }, input, "UTC") ?? undefined;
  } catch (error) {
    if (error instanceof InvalidValue) return undefined;
    throw error;
  }
}

/** Nobody should type a key that comes from a counter or a random number. */
function isAutomaticKey(table: Table, { name, default: given = "" }: Column): boolean {
  return keyNames(table).includes(name) && /^[^']*(nextval|uuid\w*)\(/.test(given);
}

/** What follows from the table's constraints, for a column's own field and for a reference alike. */
export function guessConstraints(
  table: Table,
  column: Column,
  showsDefault = false,
): Record<string, unknown> {
  const { name, comment, notNull, isArray } = column;
  // A part of a wider foreign key may be given through that.
  const isShared = table.foreignKeys.some(({ columns }) => columns.length > 1 && columns.includes(name));
  return {
    help: asHelp(comment),
    required: (notNull && !isArray && !isShared && (showsDefault || !isFilledIn(column))) || undefined,
    unique: table.uniques.some((columns) => `${columns}` === name) || undefined,
  };
}

export function guessColumn(table: Table, column: Column): Properties {
  const type = typeFor(table, column);
  const settings = settingsFor(column, type);
  if (!isSettable(column) || isAutomaticKey(table, column)) {
    return { type, ...guessConstraints(table, column), required: undefined, readOnly: true, ...settings };
  }
  const given = plainDefault(column, type, settings);
  return { type, ...guessConstraints(table, column, given !== undefined), ...settings, default: given };
}
