import { type Sql, sql, trusted } from "../db/sql";
import { fieldTypes } from "../fields";
import type { Kind, ValueType } from "../formula/expression";
import type { Field } from "../models/definitions";
import { idParts } from "../models/tables";
import { idType } from "./ids";

const SQL_TYPES: Record<Kind, string> = {
  text: "text",
  integer: "numeric",
  decimal: "numeric",
  boolean: "boolean",
  date: "date",
  time: "time",
  datetime: "timestamptz",
  duration: "numeric",
  list: "jsonb",
  json: "jsonb",
  file: "jsonb",
  reference: "bigint",
  id: "bigint",
  set: "bigint[]",
  null: "text",
};

export function sqlType(kind: Kind): Sql {
  return trusted(SQL_TYPES[kind]);
}

/** Whether a value could be too long for a B-tree, which refuses it. */
export function mayBeLong(kind: Kind | undefined): boolean {
  return kind === "text" || kind === "list" || kind === "json" || kind === "file";
}

/** A field's value, normalized so that values which count as the same are equal. */
export function comparable({ type }: Field, value: Sql): Sql {
  const { textForm } = fieldTypes[type];
  return textForm ? sql`${trusted(`fieldhouse.comparable_${textForm}`)}(${value})` : value;
}

/** A reference has the type of its model's ids. */
export function valueType({ kind, model }: ValueType): Sql {
  return model && (kind === "reference" || kind === "id") ? idType(idParts(model)) : sqlType(kind);
}
