import { allOf, anyOf, sql } from "../db/sql";
import { isStorable } from "../fields/text";
import type { Expression } from "../formula/expression";
import { limits } from "../limits";
import { type Model, rootId } from "../models/definitions";
import { refusal } from "../problems";
import type { Context } from "./context";
import { isInPlainView, type Lookup } from "./lookups";
import { type IndexedValues, indexedValues, searchedText, searchedValues } from "./searched-text";
import { Select, type Where } from "./select";

/** Each costs queries of its own, and the longest few narrow a list enough. */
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
  // Escaped after folding, which turns a full-width ％ into a plain one.
  const pattern = sql`'%' || replace(replace(replace(fieldhouse.fold(${term}), '!', '!!'), '%', '!%'), '_', '!_') || '%'`;
  return (select) => sql`${searchedText(select, values)} LIKE (${pattern}) ESCAPE '!'`;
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
    if (!target) return undefined;
    const select = new Select(context, target);
    const condition = where(select);
    const found = await context.db.$queryRaw<{ id: string }[]>`
      SELECT ${select.id}::text FROM ${select.from} WHERE ${condition} LIMIT ${limits.tracedMatches + 1}`;
    if (found.length > limits.tracedMatches) return undefined;
    const ids = found.map(({ id }) => id);
    where = (referring) => referring.refersTo(reference, ids);
  }
  return where;
}

async function containsByIndexes(
  context: Context,
  { own, lookedUp }: IndexedValues,
  term: string,
): Promise<Where | undefined> {
  const ways = [contains(own, term)];
  for (const lookup of lookedUp) {
    const refers = await traceBack(context, lookup, term);
    if (!refers) return undefined;
    ways.push(refers);
  }
  return (select) => anyOf(ways.map((way) => way(select)));
}

/** Undefined where the model is as well read whole, or cannot be searched in any other way. */
function traceable(context: Context, model: Model, values: Expression[]): IndexedValues | undefined {
  if (!context.survey?.largeModels.has(rootId(model))) return undefined;
  const select = new Select(context, model);
  const isPlain = values.every((value) => isInPlainView(select, value));
  return isPlain ? indexedValues(context.catalog, model, values) : undefined;
}

/** Every word, or quoted phrase, must be in one of the searched fields, ignoring case and accents. */
export async function searchCondition(
  context: Context,
  model: Model,
  search: string,
  { withTitle = false } = {},
): Promise<Where> {
  const terms = termsOf(search).sort((a, b) => b.length - a.length);
  if (terms.length === 0) return () => sql`true`;
  const values = searchedValues(context.catalog, model, withTitle);
  const indexed = traceable(context, model, values);
  const tests: Where[] = [];
  for (const [index, term] of terms.entries()) {
    const isTraced = indexed && index < TRACED_TERMS;
    const traced = isTraced ? await containsByIndexes(context, indexed, term) : undefined;
    tests.push(traced ?? contains(values, term));
  }
  return (select) => allOf(tests.map((test) => test(select)));
}
