import { joined, quoted, type Sql, sql, trusted } from "../db/sql";
import { fieldTypes } from "../fields";
import { plainText } from "../formula/conversions";
import { type Expression, root } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { systemField } from "../formula/system-fields";
import type { ProductLanguage } from "../i18n/locale";
import type { Catalog } from "../models/catalog";
import type { Model, SortKey } from "../models/definitions";
import { store } from "../store";
import { sqlType, valueType } from "../store/sql-types";
import type { Ordering } from "../store/store";
import type { Select } from "./select";

/** One value to order by. The id comes after all of them, and breaks ties. */
export interface OrderKey extends Ordering {
  descending: boolean;
}

// Text sorts by this many characters: a B-tree could hold no more, and a cursor must fit in an address.
const SORTED_PREFIX = trusted("500");

// The other languages agree with Unicode's common order, and can share an index.
const OWN_ALPHABETS: ProductLanguage[] = ["pl", "es"];

function collationFor(language: ProductLanguage = "en"): Sql {
  return trusted(`fieldhouse.readable${OWN_ALPHABETS.includes(language) ? `_${language}` : ""}`);
}

export function orderOf(select: Select, expression: Expression): Ordering {
  const { kind, source } = expression.type;
  const order = source && fieldTypes[source.type].order;
  const isText = ["text", "list", "json", "file"].includes(kind);
  const value = select.value(isText ? plainText(expression) : expression);
  if (order === "options") {
    const keys = joined((source?.settings.options ?? []).map(({ key }) => quoted(key)));
    return {
      type: sqlType("integer"),
      value: sql`array_position(ARRAY[${keys}]::text[], ${value})::numeric`,
    };
  }
  if (order === "trailingNumber") {
    return { type: sqlType("integer"), value: sql`substring(${value} FROM '[0-9]+$')::numeric` };
  }
  if (!isText) return { type: valueType(expression.type), value };
  const collation = collationFor(select.context.language);
  return { type: sqlType("text"), value: sql`(left(${value}, ${SORTED_PREFIX}) COLLATE ${collation})` };
}

function orderingsBy(catalog: Catalog, select: Select, model: Model, by: SortKey["by"]): Ordering[] {
  const [formulas, subject] = [Formulas.of(catalog), root("subject", model)];
  const field = typeof by === "number" ? catalog.findField(by)?.field : undefined;
  const indexed = field && select.indexedOrder(field);
  const idParts = by === "_id" ? store.idOrder(model, select.source.alias) : [];
  if (indexed || idParts.length > 0) return indexed ? [indexed] : idParts;
  const key = typeof by === "number" ? field?.key : by;
  const value = key && (formulas.named(subject, key)?.expression ?? systemField(formulas, subject, key));
  if (!value) return [];
  const isRecords = value.type.kind === "reference" || value.type.kind === "set";
  return [orderOf(select, isRecords ? formulas.toText(value) : value)];
}

export function orderKeys(catalog: Catalog, select: Select, model: Model, sort: SortKey[]): OrderKey[] {
  const keys = sort.flatMap(({ by, descending }) =>
    orderingsBy(catalog, select, model, by).map((ordering) => ({ ...ordering, descending })),
  );
  const descending = keys[0]?.descending ?? false;
  return [...keys, ...store.idOrder(model, select.source.alias).map((part) => ({ ...part, descending }))];
}
