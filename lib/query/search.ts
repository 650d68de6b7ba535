import { allOf, anyOf, sql } from "../db/sql";
import { isStorable } from "../fields/text";
import type { Expression } from "../formula/expression";
import { limits } from "../limits";
import { type Field, type Model, rootId } from "../models/definitions";
import { crossings, type Link } from "../models/relations";
import { refusal } from "../problems";
import { store } from "../store";
import { type Context, unrestricted } from "./context";
import { isInPlainView, type Lookup } from "./lookups";
import {
  hasTerm,
  indexedValues,
  ownTitle,
  referredTitles,
  searchedReferences,
  searchedText,
  searchedValues,
} from "./searched-text";
import { Select, type Where } from "./select";

/** Each word costs extra queries, and the longest few narrow a list enough. */
const TRACED_TERMS = 3;

function termsOf(search: string): string[] {
  if (search.length > limits.searchLength) {
    throw refusal(400, "search_too_long", { max: limits.searchLength }, "search");
  }
  if (!isStorable(search)) throw refusal(400, "search_unstorable", {}, "search");
  const terms = [...search.matchAll(/["„“]([^"„“”]*)["“”]|\S+/g)].map(([word, phrase]) => phrase ?? word);
  return [...new Set(terms.map((term) => term.trim().replace(/\s+/g, " ")))].filter(Boolean);
}

function contains(values: Expression[], term: string): Where {
  return (select) => hasTerm(searchedText(select, values), term);
}

const NOTHING: Where = () => sql`false`;

/** The ids of the matching records, or what they have in a reference. Undefined if they are too many. */
async function idsWhere(
  context: Context,
  model: Model,
  where: Where,
  reference?: Field,
): Promise<string[] | undefined> {
  const select = new Select(context, model);
  const [id, condition] = [reference ? select.column(reference) : select.id, where(select)];
  const found = await context.db.$queryRaw<{ id: string | null }[]>`
    SELECT ${id}::text AS id FROM ${select.from} WHERE ${condition} LIMIT ${limits.tracedMatches + 1}`;
  return found.length > limits.tracedMatches ? undefined : found.flatMap((row) => row.id ?? []);
}

function referringTo(reference: Field, ids: string[]): Where {
  return ids.length > 0 ? (select) => select.refersTo(reference, ids) : NOTHING;
}

/**
 * Finds the looked-up records that have the term, and gives a test for referring to them. With their ids in hand,
 * the planner can choose between the reference's index and the list's order. Undefined if they are too many.
 */
async function traceBack(
  context: Context,
  { path, value }: Lookup,
  term: string,
): Promise<Where | undefined> {
  let where = contains([value], term);
  for (const reference of path.toReversed()) {
    const [target] = context.catalog.targetsOf(reference);
    const ids = target && (await idsWhere(context, target, where));
    if (!ids) return undefined;
    where = referringTo(reference, ids);
  }
  return where;
}

const isLarge = ({ survey }: Context, model: Model): boolean =>
  Boolean(survey?.largeModels.has(rootId(model)));

/** The same test as `contains`, in a form that a large model's indexes can serve wherever there is one. */
async function containsByIndexes(
  context: Context,
  model: Model,
  values: Expression[],
  term: string,
): Promise<Where> {
  const reader = new Select(context, model);
  const isTraceable = isLarge(context, model) && values.every((value) => isInPlainView(reader, value));
  const indexed = isTraceable ? indexedValues(context.catalog, model, values) : undefined;
  if (!indexed) return contains(values, term);
  const ways = indexed.own.length > 0 ? [contains(indexed.own, term)] : [];
  for (const lookup of indexed.lookedUp) {
    const refers = await traceBack(context, lookup, term);
    if (!refers) return contains(values, term);
    ways.push(refers);
  }
  return (select) => anyOf(ways.map((way) => way(select)));
}

/** The records with a link to any of the targets, whether or not the reader may see the link. */
async function linkedTo(context: Context, link: Link, targets: string[]): Promise<string[] | undefined> {
  const linked: string[] = [];
  for (const [near, far] of crossings(link)) {
    const ids = await idsWhere(unrestricted(context), link.model, referringTo(far, targets), near);
    if (!ids) return undefined;
    linked.push(...ids);
  }
  return linked;
}

/** Whether a record refers, by the field, to one whose title has the term. Only titles that the reader sees count. */
async function refersToTitle(context: Context, model: Model, field: Field, term: string): Promise<Where> {
  const { catalog } = context;
  const unindexed = contains([referredTitles(catalog, model, field)], term);
  const targets: string[] = [];
  for (const target of catalog.targetsOf(field)) {
    const hasTitle = await containsByIndexes(context, target, [ownTitle(catalog, target)], term);
    const ids = await idsWhere(context, target, hasTitle);
    if (!ids) return unindexed;
    targets.push(...ids);
  }
  if (targets.length === 0) return NOTHING;
  const link = catalog.linkOf(field);
  if (!link) {
    const owner = catalog.ownerOf(field);
    return (select) => allOf([store.belongs(owner, select.source.alias), select.refersTo(field, targets)]);
  }
  const linked = await linkedTo(context, link, targets);
  return linked ? (select) => allOf([select.hasId(linked), unindexed(select)]) : unindexed;
}

/**
 * Every word, or quoted phrase, must be in one of the searched fields, ignoring case and optional marks. `withTitle` is
 * for picking a record by its title, which it always searches. It leaves out the references that a list adds.
 */
export async function searchCondition(
  context: Context,
  model: Model,
  search: string,
  { withTitle = false } = {},
): Promise<Where> {
  const { catalog } = context;
  const terms = termsOf(search).sort((a, b) => b.length - a.length);
  if (terms.length === 0) return () => sql`true`;
  const values = searchedValues(catalog, model, withTitle);
  const references = withTitle ? [] : searchedReferences(catalog, model);
  const titles = references.map((field) => referredTitles(catalog, model, field));
  const traced = terms.splice(0, isLarge(context, model) ? TRACED_TERMS : 0);
  const tests = terms.map((term) => contains([...values, ...titles], term));
  for (const term of traced) {
    const ways = [await containsByIndexes(context, model, values, term)];
    for (const field of references) ways.push(await refersToTitle(context, model, field, term));
    tests.push((select) => anyOf(ways.map((way) => way(select))));
  }
  return (select) => allOf(tests.map((test) => test(select)));
}
