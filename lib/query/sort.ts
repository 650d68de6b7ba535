import { joined, quoted, type Sql, sql, trusted } from "../db/sql";
import { fieldTypes } from "../fields";
import { plainText } from "../formula/functions/conversions";
import { apply, type Expression, root } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { numberOrder } from "../formula/functions/number-order";
import { systemField } from "../formula/check/system-fields";
import type { ProductLanguage } from "../i18n/locale";
import type { Catalog } from "../models/catalog";
import type { Model, SortKey } from "../models/definitions";
import { store } from "../store";
import { mayBeLong, sqlType, valueType } from "../store/sql-types";
import type { Ordering } from "../store/store";
import type { Source } from "./from";
import { isInPlainView, lookupOf } from "./lookups";
import type { Select } from "./select";
import type { Bindings } from "./select-builder";

/** One value to order by. The id comes after all of them, and breaks ties. */
export interface OrderKey extends Ordering {
  descending: boolean;
  isNeverEmpty?: boolean;
}

// Text sorts by this many characters: a B-tree could hold no more, and a cursor must fit in an address.
const SORTED_PREFIX = trusted("500");

// The other languages agree with Unicode's common order, and can share an index.
const OWN_ALPHABETS: ProductLanguage[] = ["pl", "es"];

function collationFor(language: ProductLanguage = "en"): Sql {
  return trusted(`fieldhouse.readable${OWN_ALPHABETS.includes(language) ? `_${language}` : ""}`);
}

export function orderOf(select: Select, expression: Expression, bindings?: Bindings): Ordering {
  const { kind, source } = expression.type;
  const order = source && fieldTypes[source.type].order;
  const isText = mayBeLong(kind);
  const value = select.value(isText ? plainText(expression) : expression, bindings);
  if (order === "options") {
    const keys = joined((source?.settings.options ?? []).map(({ key }) => quoted(key)));
    return {
      type: sqlType("integer"),
      value: sql`array_position(ARRAY[${keys}]::text[], ${value})::numeric`,
    };
  }
  const numbered = numberOrder(expression);
  if (numbered) {
    const { kind: keyKind } = numbered;
    const key = apply(numbered.sql, [plainText(expression)], { kind: keyKind });
    return { type: sqlType(keyKind), value: select.value(key, bindings) };
  }
  if (!isText) return { type: valueType(expression.type), value };
  const collation = collationFor(select.context.language);
  return { type: sqlType("text"), value: sql`(left(${value}, ${SORTED_PREFIX}) COLLATE ${collation})` };
}

/** The value of a field, or of a system field. */
export function namedValue(catalog: Catalog, model: Model, by: SortKey["by"]): Expression | undefined {
  const [formulas, subject] = [Formulas.of(catalog), root("subject", model)];
  const key = typeof by === "number" ? catalog.findField(by)?.field.key : by;
  return key ? (formulas.named(subject, key)?.expression ?? systemField(formulas, subject, key)) : undefined;
}

/** The same, but records sort by their titles. */
export function sortedValue(catalog: Catalog, model: Model, by: SortKey["by"]): Expression | undefined {
  const value = namedValue(catalog, model, by);
  const isRecords = value?.type.kind === "reference" || value?.type.kind === "set";
  return isRecords ? Formulas.of(catalog).toText(value) : value;
}

function orderingsBy(catalog: Catalog, select: Select, model: Model, by: SortKey["by"]): Ordering[] {
  const field = typeof by === "number" ? catalog.findField(by)?.field : undefined;
  const indexed = field && select.indexedOrder(field);
  const idParts = by === "_id" ? store.idOrder(model, select.source.alias) : [];
  if (indexed || idParts.length > 0) return indexed ? [indexed] : idParts;
  const value = sortedValue(catalog, model, by);
  return value ? [orderOf(select, value)] : [];
}

/** A first key that is another record's value, in a form that lets a query start from that record's index. */
export interface LookedUpKey {
  value: Sql;
  /** Where the other record exists. Only there is `value` the key. */
  isReached: Sql;
  /** The ways in which it is not reached, of which at most one holds. */
  gaps: Sql[];
}

export function lookedUpKey(select: Select, [first]: SortKey[]): LookedUpKey | undefined {
  const { catalog } = select.context;
  const sorted = first && sortedValue(catalog, select.model, first.by);
  const lookup = sorted && lookupOf(select.model, sorted);
  if (!lookup?.path.length || !sorted || !isInPlainView(select, sorted)) return undefined;
  let [model, subject]: [Model, Source] = [select.model, select.source];
  const gaps: Sql[] = [];
  for (const field of lookup.path) {
    const reference = Formulas.of(catalog).value(model, field);
    gaps.push(sql`${subject.alias}.id IS NOT NULL AND ${select.value(reference, { subject })} IS NULL`);
    subject = { alias: select.follow(reference, { subject }).alias, optional: false };
    model = reference.type.model ?? model;
  }
  const { value } = orderOf(select, { ...lookup.value, type: sorted.type }, { subject });
  return { value, isReached: sql`${subject.alias}.id IS NOT NULL`, gaps };
}

export function orderKeys(catalog: Catalog, select: Select, model: Model, sort: SortKey[]): OrderKey[] {
  const keys = sort.flatMap(({ by, descending }) =>
    orderingsBy(catalog, select, model, by).map((ordering) => ({
      ...ordering,
      descending,
      isNeverEmpty: by === "_id" && !model.table,
    })),
  );
  const descending = keys[0]?.descending ?? false;
  return [...keys, ...store.idOrder(model, select.source.alias).map((part) => ({ ...part, descending }))];
}
