import { type Expression, fieldOf, partsOf } from "../formula/expression";
import type { ProductLanguage } from "../i18n/locale";
import type { Catalog } from "../models/catalog";
import type { Model, SortKey } from "../models/definitions";
import { lookupOf } from "../query/lookups";
import { indexedValues, ownTitle, searchedReferences, searchedValues } from "../query/searched-text";
import { sortedValue } from "../query/sort";

/**
 * A way in which a model has been read, and that an index would serve. It names fields by id and holds no SQL, so the
 * index follows every change of definitions.
 */
export interface Need {
  model: number;
  /**
   * `pick` is the search of a reference's select, which also looks in the title. `lookup` is another model's search,
   * which looks in one value of this one. `span` finds the records that touch a period, by their start and end.
   */
  purpose: "search" | "pick" | "lookup" | "sort" | "filter" | "span";
  keys: SortKey[];
  /** The language whose collation a sort uses. */
  language?: ProductLanguage;
  /** The id of a field. The sort is of the records that have one value in it, as in a board's lane. */
  within?: number;
}

export interface Reading extends Pick<Need, "within"> {
  sort?: SortKey[];
  filter?: Expression;
  search?: "search" | "pick";
  span?: [start: SortKey["by"], end: SortKey["by"]];
  language?: ProductLanguage;
}

// Further keys seldom narrow anything, and each makes the index larger.
const MAX_KEYS = 3;

/** The field id or system name that sorts by this value, if it is one of the model's own. */
function nameOf(value: Expression): SortKey["by"] | undefined {
  if (value.node === "stamp") return value.name;
  return fieldOf(value)?.id ?? (value.node === "inline" ? "_title" : undefined);
}

function sortNeeds(catalog: Catalog, model: Model, sort: SortKey[], language?: ProductLanguage): Need[] {
  const [first] = sort;
  const sorted = first && sortedValue(catalog, model, first.by);
  if (!sorted) return [];
  const lookup = lookupOf(model, sorted);
  const by = lookup.path.length > 0 ? nameOf(lookup.value) : first.by;
  if (by === undefined) return [];
  // An index can be scanned backwards, but later keys must keep empty values last, so their directions matter.
  const keys =
    sort.length > 1 && lookup.path.length === 0 ? sort.slice(0, MAX_KEYS) : [{ by, descending: false }];
  return [{ model: lookup.model.id, purpose: "sort", keys, language }];
}

const isConstant = (value: Expression): boolean =>
  partsOf(value).every(({ part }) => part.node !== "root" || part.root === "user");

interface Test {
  model: number;
  by: SortKey["by"];
  isRange: boolean;
}

/** Splits a condition into lists of comparisons with constants that must all hold. Each side of an `or` is a list. */
function testsIn(model: Model, condition: Expression): Test[][] {
  if (condition.node !== "apply") return [];
  const { fn, args } = condition;
  if (fn.connective) {
    const sides = args.flatMap((side) => testsIn(model, side));
    return fn.sql.includes(" AND ") ? [sides.flat()] : sides;
  }
  const [tested, ...others] = args;
  if (!fn.sign || !tested || !others.every(isConstant)) return [];
  const lookup = lookupOf(model, tested);
  const by = nameOf(lookup.value);
  return by === undefined ? [] : [[{ model: lookup.model.id, by, isRange: fn.sign !== "=" }]];
}

/**
 * An index serves any number of equality tests and then one range, and returns the matches in that range's order.
 * A model that is `pagedById` gets a second index, with the id before the range, which returns them in id order.
 */
function filterNeeds(tests: Test[], pagedById?: Model): Need[] {
  return [...new Set(tests.map(({ model }) => model))].flatMap((model) => {
    const named = (isRange: boolean): SortKey["by"][] =>
      tests.flatMap((test) => (test.model === model && test.isRange === isRange ? test.by : [])).sort();
    const [equal, range] = [[...new Set(named(false))].slice(0, MAX_KEYS - 1), named(true).slice(0, 1)];
    const need = (keys: SortKey["by"][]): Need => ({
      model,
      purpose: "filter",
      keys: [...new Set(keys)].map((by) => ({ by, descending: false })),
    });
    const inOrder = model === pagedById?.id && range.length > 0 ? [need([...equal, "_id", ...range])] : [];
    return [need([...equal, ...range]), ...inOrder];
  });
}

function lookupNeed(model: Model, by: SortKey["by"] | undefined): Need[] {
  return by === undefined ? [] : [{ model: model.id, purpose: "lookup", keys: [{ by, descending: false }] }];
}

function lookupNeeds(catalog: Catalog, model: Model, values: Expression[]): Need[] {
  const { lookedUp = [] } = indexedValues(catalog, model, values) ?? {};
  return lookedUp.flatMap((lookup) => lookupNeed(lookup.model, nameOf(lookup.value)));
}

export function searchNeeds(catalog: Catalog, model: Model, purpose: "search" | "pick"): Need[] {
  const references = purpose === "search" ? searchedReferences(catalog, model) : [];
  return [
    { model: model.id, purpose, keys: [] },
    ...lookupNeeds(catalog, model, searchedValues(catalog, model, purpose === "pick")),
    ...references
      .flatMap((field) => catalog.targetsOf(field))
      .flatMap((target) => [
        ...lookupNeed(target, "_title"),
        ...lookupNeeds(catalog, target, [ownTitle(catalog, target)]),
      ]),
  ];
}

function spanNeed(model: Model, ends: SortKey["by"][]): Need {
  return { model: model.id, purpose: "span", keys: ends.map((by) => ({ by, descending: false })) };
}

export function needsOf(catalog: Catalog, model: Model, reading: Reading): Need[] {
  const { sort, filter, search, span, language, within } = reading;
  const pagedById = sort && (sort[0]?.by ?? "_id") === "_id" ? model : undefined;
  return [
    ...sortNeeds(catalog, model, sort ?? [], language).map((need) =>
      need.model === model.id ? { ...need, within } : need,
    ),
    ...(filter ? testsIn(model, filter).flatMap((tests) => filterNeeds(tests, pagedById)) : []),
    ...(search ? searchNeeds(catalog, model, search) : []),
    ...(span ? [spanNeed(model, span)] : []),
  ];
}
