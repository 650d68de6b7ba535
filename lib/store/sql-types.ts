import { type Sql, trusted } from "../db/sql";
import type { Kind } from "../formula/expression";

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
  reference: "bigint",
  id: "bigint",
  set: "bigint[]",
  null: "text",
};

export function sqlType(kind: Kind): Sql {
  return trusted(SQL_TYPES[kind]);
}
