import { joined, quoted, type Sql, sql } from "../db/sql";
import { fieldTypes } from "../fields";
import { plainText } from "../formula/functions/conversions";
import { type Expression, narrow, root } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import type { Catalog } from "../models/catalog";
import { isEncoded } from "../models/tables/column-types";
import type { Field, Model } from "../models/definitions";
import { store } from "../store";
import { isOwn, type Lookup, lookupOf } from "./lookups";
import type { Select } from "./select";

/** What a search looks in. Queries and indexes both take it from here, and so they match. */

export function searchedValues(catalog: Catalog, model: Model, withTitle: boolean): Expression[] {
  const formulas = Formulas.of(catalog);
  const all = catalog.familyFields(model);
  const chosen = all.filter(({ id }) => model.list?.search?.includes(id));
  const fields =
    chosen.length > 0
      ? chosen
      : all.filter((field) => fieldTypes[field.type].prose && !isEncoded(model, field));
  const subject = root("subject", model);
  const values = fields.flatMap(({ key }) => formulas.named(subject, key)?.expression ?? []);
  const hasTitle = [...catalog.lineage(model), ...catalog.family(model)].some(
    ({ formulas }) => formulas.title,
  );
  if (chosen.length > 0 ? withTitle : hasTitle) values.push(subject);
  return values.map((value) =>
    value.type.kind === "reference" || value.type.kind === "set" ? formulas.toText(value) : value,
  );
}

/** The references that a list shows. Unless its searched fields are chosen, it also searches their titles. */
export function searchedReferences(catalog: Catalog, model: Model): Field[] {
  const { search = [], columns = [] } = model.list ?? {};
  const all = catalog.familyFields(model);
  if (all.some(({ id }) => search.includes(id))) return [];
  return all.filter(
    ({ id, type }) =>
      (type === "reference" || type === "references") && (columns.length === 0 || columns.includes(id)),
  );
}

/** The titles of the records that a record refers to by a field, which may be a subtype's. */
export function referredTitles(catalog: Catalog, model: Model, field: Field): Expression {
  const formulas = Formulas.of(catalog);
  const subject = root("subject", model);
  const owner = model.fields.includes(field) ? subject : narrow(subject, catalog.ownerOf(field));
  return formulas.toText(formulas.field(owner, field));
}

/** A record's own title, as a search through a reference to its model looks in it. */
export function ownTitle(catalog: Catalog, model: Model): Expression {
  return Formulas.of(catalog).title(root("subject", model));
}

/** A choice is found by what people see of it, in any language. */
function searchText(select: Select, expression: Expression): Sql {
  const text = select.value(plainText(expression));
  const labelled = (expression.type.source?.settings.options ?? []).filter(({ label }) => label);
  const labels = labelled.map(({ key, label = "" }) => {
    const value = select.value(expression);
    const isChosen =
      expression.type.kind === "list" ? sql`${value} ? ${quoted(key)}` : sql`${value} = ${quoted(key)}`;
    const words = typeof label === "string" ? [label] : Object.values(label);
    return sql`CASE WHEN ${isChosen} THEN ${quoted(`\n${words.join("\n")}`)} ELSE '' END`;
  });
  return joined([sql`coalesce(${text}, '')`, ...labels], " || ");
}

/** Up to this many texts are simply chained. A chain copies what it has so far at each link. */
const SHORT_CHAIN = 16;

function onLines(texts: Sql[]): Sql {
  if (texts.length <= SHORT_CHAIN) return texts.length > 0 ? joined(texts, " || chr(10) || ") : sql`''`;
  const half = Math.ceil(texts.length / 2);
  return sql`(${onLines(texts.slice(0, half))}) || chr(10) || (${onLines(texts.slice(half))})`;
}

/** The field, if the value is just the text that a native record stores for it, with no grant or subtype to ask about. */
function storedText(select: Select, value: Expression): Field | undefined {
  const { kind, source: field } = value.type;
  if (select.model.table || kind !== "text" || !field) return undefined;
  if (field.initial !== undefined || field.settings.options) return undefined;
  return select.value(value).text === store.column(field, select.source.alias).text ? field : undefined;
}

/** One expression for the whole record, which is never stale and which one trigram index can serve. */
export function searchedText(select: Select, values: Expression[]): Sql {
  const fields = values.map((value) => (values.length > SHORT_CHAIN ? storedText(select, value) : undefined));
  const stored = [...new Set(fields.flatMap((field) => field ?? []))];
  const all = values.flatMap((value, index) => (fields[index] ? [] : searchText(select, value)));
  // A title is usually one of the searched fields. Without the duplicate, a picker can use the list's index.
  const texts = [...new Map(all.map((text) => [JSON.stringify([text.text, text.values]), text])).values()];
  if (stored.length > 0) texts.push(store.joinedTexts(stored, select.source.alias));
  return sql`fieldhouse.searchable(${onLines(texts)})`;
}

/** Whether a searchable text has the term. It is escaped after folding, which turns a full-width ％ into a plain one. */
export function hasTerm(searchable: Sql, term: string): Sql {
  const escaped = sql`replace(replace(replace(fieldhouse.searchable(${term}), '!', '!!'), '%', '!%'), '_', '!_')`;
  return sql`${searchable} LIKE ('%' || ${escaped} || '%') ESCAPE '!'`;
}

/** Searched values by the index that holds them: the model's own, or that of the model that is looked up. */
export interface IndexedValues {
  own: Expression[];
  lookedUp: Lookup[];
}

/** Undefined if there is a value that no index could hold. */
export function indexedValues(
  catalog: Catalog,
  model: Model,
  values: Expression[],
): IndexedValues | undefined {
  const own = values.filter((value) => isOwn(catalog, value));
  const lookedUp = values
    .filter((value) => !own.includes(value))
    .map((value): Lookup => {
      const lookup = lookupOf(model, value);
      return { ...lookup, value: { ...lookup.value, type: value.type } };
    });
  return lookedUp.every(({ value }) => isOwn(catalog, value)) ? { own, lookedUp } : undefined;
}
