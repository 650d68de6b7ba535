import { allOf, joined, quoted, type Sql, sql, trusted } from "../../db/sql";
import { fieldTypes } from "../../fields";
import { localDateAndTime } from "../../fields/datetime";
import type { Field } from "../../models/definitions";
import { type AdoptedModel, type Column, keyTypeOf, type Table } from "../../models/tables";
import { fitsKey } from "../ids";
import type { Comparison, Ordering } from "../store";
import { zoneOf } from "./cells";
import { bareColumn, bareName } from "./rows";

/**
 * A field is an expression over a column, but the table's indexes cover only the bare column. These functions let
 * queries use them.
 */

const ORDERED = /^(int[248]|numeric|float[48]|date|timestamp(tz)?)$/;
const EQUATED = /^(text|varchar|bpchar|uuid)$/;

export function indexedOrder({ table }: AdoptedModel, field: Field, alias: Sql): Ordering | undefined {
  const column = bareColumn(table, field);
  if (!column || !ORDERED.test(column.type)) return undefined;
  return { value: sql`${alias}.${bareName(field)}`, type: trusted(column.type) };
}

/** A `timestamp` ignores the offset. It is there for a column that has since become a `timestamptz`. */
function withOffset(moment: string, zone: string): string {
  const local = localDateAndTime(moment, zone).join("T");
  const offset = Date.parse(`${local}Z`) - Date.parse(moment);
  return `${local}${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 19)}`;
}

/**
 * Undefined if the column cannot parse the value, or if it is an end of the calendar, which also stands for values
 * beyond it.
 */
function literalFor(table: Table, column: Column, value: string, laterBy = 0): Sql | undefined {
  const { type } = column;
  if (/^(date|timestamp)/.test(type) && /^(0001|9999)/.test(value)) return undefined;
  if (type.startsWith("timestamp")) {
    const moment = new Date(Date.parse(value) + laterBy).toISOString();
    return quoted(type === "timestamp" ? withOffset(moment, zoneOf(table)) : moment);
  }
  if (type.startsWith("int")) return fitsKey(["integer"], value) ? sql`${quoted(value)}::bigint` : undefined;
  return type === "date" || (!type.startsWith("float") && fitsKey([keyTypeOf(column)], value))
    ? quoted(value)
    : undefined;
}

/** A timestamp field has only millisecond precision, and an hour repeats when clocks go back. */
function marginFor({ type }: Column): number {
  return type === "timestamp" ? 2 * 3_600_000 : 1;
}

/** A test on the bare column that is true for every row whose field passes the comparison. */
export function indexedTest(
  { table }: AdoptedModel,
  field: Field,
  alias: Sql,
  { sign, values }: Comparison,
): Sql | undefined {
  const column = bareColumn(table, field);
  if (
    !column ||
    field.settings.options ||
    // An address is compared without its case, which the bare column has.
    fieldTypes[field.type].textForm === "email" ||
    !(ORDERED.test(column.type) || (sign === "=" && EQUATED.test(column.type)))
  ) {
    return undefined;
  }
  const bare = sql`${alias}.${bareName(field)}`;
  const [value = ""] = values;
  if (sign === "=" && !column.type.startsWith("timestamp")) {
    const literals = values.flatMap((one) => literalFor(table, column, one) ?? []);
    return literals.length === values.length ? sql`${bare} IN (${joined(literals)})` : undefined;
  }
  const [from, to] = [
    literalFor(table, column, value, -marginFor(column)),
    literalFor(table, column, value, marginFor(column)),
  ];
  if (!from || !to || values.length > 1) return undefined;
  return allOf([
    ...(sign.startsWith("<") ? [] : [sql`${bare} >= ${from}`]),
    ...(sign.startsWith(">") ? [] : [sql`${bare} <= ${to}`]),
  ]);
}
