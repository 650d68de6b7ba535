import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { withQueryTimeout, overrun } from "../../db/allowance";
import { noteReading } from "../../indexes/uses";
import type { Model } from "../../models/definitions";
import type { RecordLink } from "../../problems";
import type { Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { searchCondition } from "../../query/search";
import { Select } from "../../query/select";
import { withUserValues } from "../../query/user-values";
import { store } from "../../store";
import { closeness, closestFirst } from "./closeness";
import { reading } from "../context";

/** Searches every model at once, fast enough to run while someone types. */

export interface Found {
  items: RecordLink[];
  /** The keys of the models that were too slow to search, or could not be read. */
  skipped: string[];
}

export interface FindOptions {
  /** Once the caller has gone, no further model is searched. */
  signal?: AbortSignal;
  queryMs?: number;
  /** No model's search begins after this long. */
  totalMs?: number;
}

const HAS_WORDS = /[^\s"„“”]/;
const AT_ONCE = 3;
/** A model's search stops at this many matches, and only those are ranked. */
const RANKED = 200;
const FROM_EACH = 5;
const IN_ALL = 20;

/** A readable model covers its subtypes. Views and linked tables come last, so that they hold no others up. */
function searchedModels(context: Context): Model[] {
  const { catalog } = context;
  const readable = catalog.models.filter((model) => rightsOf(context).may("read", model));
  const slowness = (model: Model): number => Number(store.traits(model).mayBeSlow);
  return readable
    .filter((model) => !readable.some((other) => other !== model && catalog.isA(model, other)))
    .sort((a, b) => slowness(a) - slowness(b));
}

/** Undefined if the model gives no answer in time. */
async function matchesIn(context: Context, model: Model, search: string): Promise<RecordLink[] | undefined> {
  noteReading(context, model, { search: "pick" });
  try {
    const select = new Select(await withUserValues(context, model), model);
    const projection = new Projection(context.catalog, select);
    const readLink = projection.link(model);
    const matches = (await searchCondition(context, model, search, { withTitle: true }))(select);
    const rows = await context.db.$queryRaw<Row[]>`
      SELECT ${projection.columns} FROM ${select.from} WHERE ${matches} LIMIT ${RANKED}`;
    return rows.map(readLink);
  } catch (error) {
    // A missing table or an unreachable linked server must not break the search of other models.
    if (store.traits(model).mayFail || overrun(error)) return undefined;
    throw error;
  }
}

export async function findRecords(
  actor: Actor,
  search: string,
  { signal, queryMs = 1_000, totalMs = 2_000 }: FindOptions = {},
): Promise<Found> {
  const context = await reading(actor);
  const models = HAS_WORDS.test(search) ? searchedModels(context) : [];
  const best = (links: RecordLink[], most: number): RecordLink[] =>
    closestFirst(links, ({ title }) => closeness(title, search)).slice(0, most);

  const deadline = performance.now() + totalMs;
  const found = new Map<Model, RecordLink[]>();
  const waiting = models.values();
  const work = async (): Promise<void> => {
    for (const model of waiting) {
      if (signal?.aborted || performance.now() >= deadline) return;
      const links = await withQueryTimeout(queryMs, () => matchesIn(context, model, search));
      if (links) found.set(model, best(links, FROM_EACH));
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));

  const all = models.flatMap((model) => found.get(model) ?? []);
  return {
    items: best(all, IN_ALL),
    skipped: models.filter((model) => !found.has(model)).map(({ key }) => key),
  };
}
