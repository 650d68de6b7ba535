import { operator } from "../access/actor";
import type { Db } from "../db/client";
import { joined, nothing, type Sql, sql, trusted } from "../db/sql";
import type { Expression } from "../formula/expression";
import { comparedValue } from "../formula/functions/text-equality";
import type { Catalog } from "../models/catalog";
import type { Model } from "../models/definitions";
import { endingOf } from "../models/spans";
import type { Context } from "../query/context";
import { From } from "../query/from";
import { isOwn, isTotal } from "../query/lookups";
import { indexedValues, searchedText, searchedValues } from "../query/searched-text";
import { Select } from "../query/select";
import { namedValue, orderOf, sortedValue } from "../query/sort";
import { spanRange } from "../query/spans";
import { automaticIndex, type Index, indexAlias } from "../store/native/indexes";
import { mayBeLong } from "../store/sql-types";
import { type Need, needsOf, type Reading } from "./needs";

/** The index for a need. Its keys come from the compiler that writes the queries, and so they match. */

// A B-tree entry over 2,700 bytes would fail the save. A formula this small cannot give a number that long.
const LARGEST_FORMULA = 20;

const isText = ({ type }: Expression): boolean =>
  mayBeLong(type.kind) && !(type.kind === "text" && type.source?.settings.options);

function fits(catalog: Catalog, value: Expression | undefined): value is Expression {
  if (!value || !isOwn(catalog, value)) return false;
  return isText(value) || isTotal(catalog, value) || value.size <= LARGEST_FORMULA;
}

function sortKeys(select: Select, { keys, within }: Need): Sql | undefined {
  const { context, model } = select;
  const shared = within === undefined ? undefined : namedValue(context.catalog, model, within);
  const lead = fits(context.catalog, shared) && !isText(shared) ? sql`(${select.value(shared)}), ` : nothing;
  const values = keys.map(({ by }) => sortedValue(context.catalog, model, by));
  // Text is sorted by a prefix, and one prefix fills most of an index entry.
  const end = values.findIndex(
    (value, index) =>
      !fits(context.catalog, value) ||
      (isText(value) && values.slice(0, index).some((other) => other && isText(other))),
  );
  const usable = (end < 0 ? values : values.slice(0, end)).flatMap((value) => value ?? []);
  const [first] = usable;
  if (!first || first.type.kind === "id") return undefined;
  if (usable.length === 1) return sql`(${lead}(${orderOf(select, first).value}), id)`;
  const direction = (index: number): Sql => trusted(keys[index]?.descending ? " DESC" : "");
  const terms = usable.map(
    (value, index) =>
      sql`(${orderOf(select, value).value})${direction(index)}${trusted(index > 0 ? " NULLS LAST" : "")}`,
  );
  return sql`(${lead}${joined(terms)}, id${direction(0)})`;
}

function filterKeys(select: Select, { keys }: Need): Sql | undefined {
  const { context, model } = select;
  const values = keys
    .map(({ by }) => namedValue(context.catalog, model, by))
    .filter((value) => fits(context.catalog, value));
  const freeText = values.find((value) => isText(value) && value.type.kind === "text");
  // Unlike a B-tree, SP-GiST accepts text of any length.
  if (freeText) return sql`USING spgist ((${select.value(comparedValue(freeText))}))`;
  const short = values.filter((value) => !isText(value));
  const [only] = short;
  const hasItsOwn =
    short.length === 1 &&
    (only?.type.kind === "id" || (only?.node === "field" && only.type.kind === "reference"));
  if (!only || hasItsOwn) return undefined;
  const isId = ({ type }: Expression): boolean => type.kind === "id";
  const terms = short.map((value) => (isId(value) ? sql`id` : sql`(${select.value(value)})`));
  return sql`(${joined(short.some(isId) ? terms : [...terms, sql`id`])})`;
}

function spanKeys(select: Select, { keys }: Need): Sql | undefined {
  const { context, model } = select;
  const [start, end] = keys.map(({ by }) => namedValue(context.catalog, model, by));
  if (!fits(context.catalog, start) || !fits(context.catalog, end)) return undefined;
  const { openEnded } = endingOf(context.catalog, model, keys[0]?.by, keys[1]?.by);
  const range = spanRange(select, start, end, openEnded);
  return range && sql`USING gist (${range})`;
}

function searchKeys(select: Select, { purpose, keys }: Need, trigrams: Sql): Sql | undefined {
  const { catalog } = select.context;
  const searched =
    purpose === "lookup"
      ? keys.flatMap(({ by }) => namedValue(catalog, select.model, by) ?? [])
      : searchedValues(catalog, select.model, purpose === "pick");
  const { own = [] } = indexedValues(catalog, select.model, searched) ?? {};
  return own.length > 0 ? sql`USING gin ((${searchedText(select, own)}) ${trigrams})` : undefined;
}

/** Undefined where no index could serve the need. */
export function indexFor(
  db: Db,
  catalog: Catalog,
  model: Model,
  need: Need,
  trigrams: Sql,
): Index | undefined {
  const filledTotals = new Set(Object.values(catalog.definitions.totals ?? {}).map(({ slot }) => slot));
  const survey = { filledTotals, largeModels: new Map<number, number>() };
  const context = { db, catalog, actor: operator, language: need.language, survey };
  const select = new Select(context, model, new From(context, model, { alias: indexAlias(model) }));
  const keysOf = {
    sort: sortKeys,
    filter: filterKeys,
    span: spanKeys,
    search: searchKeys,
    pick: searchKeys,
    lookup: searchKeys,
  };
  const keys = keysOf[need.purpose](select, need, trigrams);
  return keys && automaticIndex(model, keys);
}

/** Whether a huge model has all the indexes of a way to read it, other than a search. */
export function isIndexedFor(context: Context, model: Model, reading: Omit<Reading, "search">): boolean {
  const { db, catalog, language, survey } = context;
  return needsOf(catalog, model, { ...reading, language }).every((need) => {
    const index = need.model === model.id ? indexFor(db, catalog, model, need, nothing) : undefined;
    return index !== undefined && survey?.indexes?.has(index.name) === true;
  });
}
