import type { FieldTypeName } from "../../fields";
import { hasSetting } from "../../fields/traits";
import { limits } from "../../limits";
import type { Field, Model } from "../definitions";
import { type Column, columnsNamed } from ".";

/** Which type of field holds which type of column. */

const SCALARS = new Map<string, FieldTypeName>(
  Object.entries({
    ...{ text: "text", varchar: "text", bpchar: "text", citext: "text", name: "text", uuid: "text" },
    ...{ int2: "integer", int4: "integer", int8: "integer" },
    ...{ numeric: "decimal", float4: "decimal", float8: "decimal", money: "decimal" },
    ...{ date: "date", time: "time", timestamp: "datetime", timestamptz: "datetime", interval: "duration" },
    ...{ bool: "boolean", enum: "choice", json: "json", jsonb: "json" },
  } as const),
);

// These come out of JSON as they went in.
const ARRAYS_AS_JSON = ["int2", "int4", "int8", "numeric", "float4", "float8", "bool", "date"];

/** Undefined for a type that has no field. Such a column is read and typed as the text that PostgreSQL prints. */
export function naturalType({ type, isArray }: Column): FieldTypeName | undefined {
  const scalar = SCALARS.get(type);
  if (!isArray) return scalar;
  if (scalar === "text") return "textList";
  if (scalar === "choice") return "multiChoice";
  return ARRAYS_AS_JSON.includes(type) ? "json" : undefined;
}

/** Whether a field's text is an encoding that nobody would search in, and may be very long. */
export function isEncoded({ table }: Model, { columns }: Field): boolean {
  return (
    table !== undefined &&
    columnsNamed(table, columns).some(({ type }) => type === "bytea" || type === "tsvector")
  );
}

export function isSettable({ filled }: Column): boolean {
  return filled !== "generated" && filled !== "identity";
}

/** Whether the table gives a new row a value of its own. */
export function isFilledIn(column: Column): boolean {
  return column.default !== undefined || column.filled !== undefined;
}

/**
 * A column may hold more than a field's default limits allow. Any value that was read must be accepted when it is sent
 * back.
 */
export function withColumnLimits(
  { table }: Model,
  { type, customType, settings, columns }: Field,
): Pick<Field, "type" | "customType" | "settings"> {
  if (!columns) return { type, customType, settings };
  if (hasSetting(type, "maxLength")) {
    return { type, customType, settings: { maxLength: limits.textLength, ...settings } };
  }
  const isWide = table !== undefined && columnsNamed(table, columns).some((column) => column.type === "int8");
  return { type, customType, settings: isWide ? { isWide, ...settings } : settings };
}
