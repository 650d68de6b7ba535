import { joined, quoted, type Sql, sql, trusted } from "../db/sql";
import { fieldTypes } from "../fields";
import { plainText } from "../formula/conversions";
import { type Expression, type Kind, root } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { READABLE } from "../formula/functions";
import { systemField } from "../formula/system-fields";
import type { Catalog } from "../models/catalog";
import type { Model, SortKey } from "../models/definitions";
import type { Select } from "./select";

/** One value to order by. The id comes after all of them, and breaks ties. */
export interface OrderKey {
  value: Sql;
  kind: Kind;
  descending: boolean;
}

// Text sorts by this many characters: a B-tree could hold no more, and a cursor must fit in an address.
const SORTED_PREFIX = trusted("500");

export function orderOf(select: Select, expression: Expression): Omit<OrderKey, "descending"> {
  const { kind, source } = expression.type;
  const order = source && fieldTypes[source.type].order;
  const isText = kind === "text" || kind === "list" || kind === "json";
  const value = select.value(isText ? plainText(expression) : expression);
  if (order === "options") {
    const keys = joined((source?.settings.options ?? []).map(({ key }) => quoted(key)));
    return { kind: "integer", value: sql`array_position(ARRAY[${keys}]::text[], ${value})::numeric` };
  }
  if (order === "trailingNumber") {
    return { kind: "integer", value: sql`substring(${value} FROM '[0-9]+$')::numeric` };
  }
  return isText
    ? { kind: "text", value: sql`(left(${value}, ${SORTED_PREFIX}) ${trusted(READABLE)})` }
    : { kind, value };
}

export function orderKeys(catalog: Catalog, select: Select, model: Model, sort: SortKey[]): OrderKey[] {
  const formulas = Formulas.of(catalog);
  return sort.flatMap(({ by, descending }) => {
    const subject = root("subject", model);
    const key = typeof by === "number" ? catalog.findField(by)?.field.key : by;
    const value = key && (formulas.named(subject, key)?.expression ?? systemField(formulas, subject, key));
    if (!value) return [];
    const isRecords = value.type.kind === "reference" || value.type.kind === "set";
    return { ...orderOf(select, isRecords ? formulas.toText(value) : value), descending };
  });
}
