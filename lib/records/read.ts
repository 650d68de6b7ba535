import { type Actor, authorize } from "../access/actor";
import { allOf, type Sql, sql } from "../db/sql";
import { fieldTypes } from "../fields";
import { FormulaError } from "../formula/error";
import { apply, type Expression, narrow, root } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { parseSort } from "../formula/sort-text";
import { named } from "../i18n/text";
import { limits } from "../limits";
import type { Field, Model } from "../models/definitions";
import { unknownName } from "../models/nearest";
import { fullName, isPhysical } from "../models/tables";
import { type Problem, Refusal, refusal, refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { type Count, type CountMode, countRows } from "../query/count";
import { type Page, readPage } from "../query/page";
import { Projection, type Reader, type Row } from "../query/projection";
import { selectFew } from "../query/sample";
import { searchCondition } from "../query/search";
import type { Select } from "../query/select";
import { isRelated, ownedBy } from "../query/sets";
import { store } from "../store";
import { reading, readingAsOf } from "./context";
import { refuseUnknownPast } from "./past";
import type { RecordData, Values } from "./record";
import { explainedTrouble, explainTrouble } from "./table-trouble";

/** The read path. */

export const DEFAULT_PAGE_SIZE = 50;

export interface ListRequest {
  filter?: string;
  search?: string;
  sort?: string;
  fields?: string[];
  limit?: number;
  cursor?: string;
  count?: CountMode;
  /** A moment in ISO 8601, or a day, which stands for its end. */
  asOf?: string;
  /** Fetches only this many characters of a long text, and marks the cut with an ellipsis. */
  excerpt?: number;
  /** Fetches only this many of each list of references. */
  mostLinks?: number;
  /** Lists the records related to one record of the model, rather than the model's own. */
  relatedTo?: { id: string; relation: string };
}

interface Shape {
  /** The keys of the values to read. */
  keys?: string[];
  excerpt?: number;
  mostLinks?: number;
  /** The rows are known to be of the model itself, and of none of its subtypes. */
  exactly?: boolean;
}

export interface RecordList extends Page<RecordData> {
  count?: Count;
  /** Why there are no records, where that is more than that none match. */
  notice?: Problem;
}

export function noSuchRecord(model: Model): Refusal {
  return refusal(404, "no_such_record", { model: named(model) });
}

function shortened(value: Expression, length: number | undefined): Expression {
  const { kind, source } = value.type;
  const isLong = kind === "text" && source && fieldTypes[source.type].prose === "long";
  return length && isLong ? apply(`fieldhouse.excerpt($1, ${length})`, [value], value.type) : value;
}

/** Reads the values that a row has as a record of its own subtype. */
export function projectValues(
  { catalog }: Context,
  projection: Projection,
  model: Model,
  shape: Shape = {},
): (row: Row, subtype: Model) => Values {
  const subject = root("subject", model);
  const fields = (shape.exactly ? model.fields : catalog.familyFields(model)).filter(
    ({ key }) => shape.keys?.includes(key) ?? true,
  );
  const readers = new Map(
    fields.map((field) => {
      const owner = model.fields.includes(field) ? model : catalog.ownerOf(field);
      const value = Formulas.of(catalog).field(narrow(subject, owner), field);
      return [field, projection.value(shortened(value, shape.excerpt), shape.mostLinks)];
    }),
  );
  return (row, subtype) =>
    Object.fromEntries(
      subtype.fields.flatMap((field) => (readers.has(field) ? [[field.key, readers.get(field)?.(row)]] : [])),
    );
}

function projectRecord(
  context: Context,
  projection: Projection,
  select: Select,
  model: Model,
  shape?: Shape,
): Reader<RecordData> {
  const readValues = projectValues(context, projection, model, shape);
  const readLink = projection.link(model);
  const readVersion = projection.text(select.version);
  const isDraft = projection.isTrue(store.stamp("_draft", select.source.alias));
  return (row) => {
    const { id, model: key, title } = readLink(row);
    return {
      id,
      model: key,
      version: Number(readVersion(row)),
      title,
      ...(isDraft(row) && { draft: true as const }),
      values: readValues(row, context.catalog.model(key)),
    };
  };
}

export async function readRecord(
  context: Context,
  model: Model,
  id: string,
  shape?: Shape,
): Promise<RecordData> {
  const select = selectFew(context, model, [id]);
  const projection = new Projection(context.catalog, select);
  const read = projectRecord(context, projection, select, model, shape);
  const [row] = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId([id])}`;
  if (!row) throw noSuchRecord(model);
  return read(row);
}

export async function getRecord(
  actor: Actor,
  modelKey: string,
  id: string,
  { mostLinks, asOf }: Pick<ListRequest, "mostLinks" | "asOf"> = {},
): Promise<RecordData> {
  const context = await readingAsOf(actor, asOf);
  const model = context.catalog.model(modelKey);
  authorize(actor, "read", model);
  refuseUnknownPast(context, model, { reads: () => true });
  return readRecord(context, model, id, { mostLinks }).catch(explainTrouble);
}

function checkListRequest({ catalog }: Context, model: Model, request: ListRequest) {
  const problems: Problem[] = [];
  const known = catalog.familyFields(model);
  // Subtypes may give one key different types, which have no order in common.
  const isShared = (field: Field): boolean =>
    model.fields.includes(field) ||
    Formulas.of(catalog).named(root("subject", model), field.key) !== undefined;
  const parsed = <Result>(path: "filter" | "sort", parse: (text: string) => Result): Result | undefined => {
    try {
      return request[path]?.trim() ? parse(request[path]) : undefined;
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      problems.push(error.at(path));
      return undefined;
    }
  };
  const filter = parsed("filter", (text) => Formulas.of(catalog).filter(model, text));
  const sort = parsed("sort", (text) => parseSort(text, known.filter(isShared))) ?? model.list?.sort ?? [];
  for (const key of request.fields?.filter((wanted) => !known.some((field) => field.key === wanted)) ?? []) {
    problems.push({
      path: "fields",
      code: "unknown_field",
      params: unknownName(
        key,
        known.map((field) => field.key),
      ),
    });
  }
  const { limit = DEFAULT_PAGE_SIZE } = request;
  if (!Number.isInteger(limit) || limit < 1 || limit > limits.pageSize) {
    problems.push({ path: "limit", code: "bad_limit", params: { max: limits.pageSize } });
  }
  refuseIfAny(400, problems);
  return { filter, sort, limit };
}

async function listed(
  context: Context,
  owner: Model,
  { relatedTo }: ListRequest,
): Promise<{ model: Model; isListed(select: Select): Sql }> {
  if (!relatedTo) return { model: owner, isListed: () => sql`true` };
  const { model } = await readRecord(context, owner, relatedTo.id, { keys: [] });
  const relations = context.catalog.relationsOf(context.catalog.model(model));
  const relation = relations.find(({ key }) => key === relatedTo.relation);
  if (!relation) {
    throw refusal(
      404,
      "unknown_relation",
      unknownName(
        relatedTo.relation,
        relations.map(({ key }) => key),
      ),
    );
  }
  authorize(context.actor, "read", relation.target);
  return {
    model: relation.target,
    isListed: (select) => isRelated(select, relation, ownedBy([relatedTo.id])),
  };
}

async function readList(context: Context, modelKey: string, request: ListRequest): Promise<RecordList> {
  const { actor } = context;
  const addressed = context.catalog.model(modelKey);
  authorize(actor, "read", addressed);
  const { model, isListed } = await listed(context, addressed, request);
  const { filter, sort, limit } = checkListRequest(context, model, request);
  refuseUnknownPast(context, model, {
    filter,
    reads: ({ id, key }) => (request.fields?.includes(key) ?? true) || sort.some(({ by }) => by === id),
  });
  const where = (select: Select): Sql =>
    allOf([
      isListed(select),
      filter ? select.condition(filter) : sql`true`,
      searchCondition(context.catalog, select, model, request.search ?? ""),
    ]);
  const project = (projection: Projection, select: Select): Reader<RecordData> =>
    projectRecord(context, projection, select, model, {
      keys: request.fields,
      excerpt: request.excerpt,
      mostLinks: request.mostLinks,
    });
  const [page, count] = await Promise.all([
    readPage(context, { model, where, sort, limit, cursor: request.cursor, project }),
    request.count && countRows(context, model, where, request.count),
  ]);
  return { ...page, count };
}

export async function listRecords(
  actor: Actor,
  modelKey: string,
  request: ListRequest = {},
): Promise<RecordList> {
  const context = await readingAsOf(actor, request.asOf);
  try {
    return await readList(context, modelKey, request);
  } catch (error) {
    const trouble = await explainedTrouble(error);
    const [notice] = trouble instanceof Refusal ? trouble.problems : [];
    const { table } = context.catalog.model(modelKey);
    // A materialised view that has never been refreshed does have no rows.
    if (notice?.code !== "view_not_filled" || notice.params?.table !== (table && fullName(table))) {
      throw trouble;
    }
    const count = request.count && { value: 0, exact: true };
    return { items: [], next: null, previous: null, last: null, count, notice };
  }
}

/** Undefined where counting could take long or fail: for a view, a linked table, or a table that has gone. */
export async function countRecords(actor: Actor, modelKey: string): Promise<Count | undefined> {
  const context = await reading(actor);
  const model = context.catalog.model(modelKey);
  authorize(actor, "read", model);
  if (model.table && !isPhysical(model.table)) return undefined;
  return countRows(context, model, () => sql`true`, "fast").catch((error) =>
    model.table ? undefined : Promise.reject(error),
  );
}
