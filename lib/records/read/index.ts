import type { Actor } from "../../access/actor";
import { visibleRelations } from "../../access/names";
import { readableModel, rightsOf } from "../../access/rights";
import { plainRows } from "../../db/plain-rows";
import { withReplica } from "../../db/replica";
import { allOf, type Sql, sql } from "../../db/sql";
import { root } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { parseSort } from "../../formula/sort-text";
import { named } from "../../i18n/text";
import { noteReading } from "../../indexes/uses";
import type { Field, Model, SortKey } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { fullName } from "../../models/tables";
import { type Problem, Refusal, refusal, refuseIfAny } from "../../problems";
import { asSeen, type Context } from "../../query/context";
import { type Count, type CountMode, countRows } from "../../query/count";
import { cursorShowing, type Page, readPage } from "../../query/page";
import { Projection, type Reader, type Row, toLink } from "../../query/projection";
import { selectFew } from "../../query/sample";
import type { Select } from "../../query/select";
import { isRelated, ownedBy } from "../../query/sets";
import { withUserValues } from "../../query/user-values";
import { store } from "../../store";
import { reading, readingAsOf } from "../context";
import { refuseUnknownPast } from "./past";
import { withLocks } from "../locked/shown";
import { projectRecord, type Shape } from "./project";
import type { RecordData } from "../record";
import {
  type CheckedSelection,
  checkLimit,
  checkSelection,
  parseParameter,
  type Selection,
} from "./selection";
import { explainTableError, rethrowTableError, viewFailure } from "../adopted/errors";

/** The read path. */

export const DEFAULT_PAGE_SIZE = 50;

export interface ListRequest extends Selection {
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
  /** Keeps to the records that the actor may also export. */
  purpose?: "export";
  /** Lists the records related to one record of the model, rather than the model's own. */
  relatedTo?: { id: string; relation: string };
}

export interface RecordList extends Page<RecordData> {
  count?: Count;
  /** Why the list is empty, if the reason is not simply that nothing matches. */
  notice?: Problem;
}

export function noSuchRecord(model: Model): Refusal {
  return refusal(404, "no_such_record", { model: named(model) });
}

async function queryRecords(
  context: Context,
  model: Model,
  ids: string[],
  shape?: Shape,
): Promise<RecordData[]> {
  if (ids.length === 0) return [];
  const select = selectFew(asSeen(context), model, ids);
  const projection = new Projection(context.catalog, select);
  const read = projectRecord(projection, select, shape);
  const rows = await plainRows<Row>(
    context.db,
    sql`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId(ids)}`,
  );
  return withLocks(context, model, rows.map(read));
}

/** Those of the records that exist and that the actor may read, by id. */
export async function findRecords(
  context: Context,
  model: Model,
  ids: string[],
  shape?: Shape,
): Promise<Map<string, RecordData>> {
  return new Map((await queryRecords(context, model, ids, shape)).map((record) => [record.id, record]));
}

export async function readRecord(
  context: Context,
  model: Model,
  id: string,
  shape?: Shape,
): Promise<RecordData> {
  const [record] = await queryRecords(context, model, [id], shape);
  if (!record) throw noSuchRecord(model);
  return record;
}

/** Reads a record that has just been saved. It has only its id if the actor may not read it, or an automation has deleted it. */
export async function readBack(
  context: Context,
  model: Model,
  id: string,
  shape?: Shape,
): Promise<RecordData> {
  const [record] = await queryRecords(context, model, [id], shape);
  return record ?? { ...toLink([id, model.key, null]), version: 1, values: {}, actions: [] };
}

export async function getRecord(
  actor: Actor,
  modelKey: string,
  id: string,
  { mostLinks, asOf }: Pick<ListRequest, "mostLinks" | "asOf"> = {},
): Promise<RecordData> {
  const context = await readingAsOf(actor, asOf);
  const model = readableModel(context, modelKey);
  refuseUnknownPast(context, model, { reads: () => true });
  const [record] = await queryRecords(context, model, [id], { mostLinks }).catch(rethrowTableError);
  if (record) return record;
  await store.forgetIfDeleted(context.db, model, id);
  throw noSuchRecord(model);
}

export async function checkListRequest(
  context: Context,
  model: Model,
  request: ListRequest,
): Promise<{ selection: CheckedSelection; sort: SortKey[]; limit: number }> {
  const { catalog } = context;
  const rights = rightsOf(context);
  const problems: Problem[] = [];
  const known = rights.visibleFields(model);
  // Subtypes may use the same key for fields of different types, which cannot be sorted together.
  const isShared = (field: Field): boolean =>
    model.fields.includes(field) ||
    Formulas.of(catalog).named(root("subject", model), field.key) !== undefined;
  const selection = await checkSelection(context, model, request, problems);
  const sort =
    parseParameter("sort", request.sort, (text) => parseSort(text, known.filter(isShared)), problems) ??
    rights.defaultSort(model);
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
  checkLimit(limit, problems);
  refuseIfAny(400, problems);
  return { selection, sort, limit };
}

async function listed(
  context: Context,
  owner: Model,
  { relatedTo }: ListRequest,
): Promise<{ model: Model; isListed(select: Select): Sql }> {
  if (!relatedTo) return { model: owner, isListed: () => sql`true` };
  const { model } = await readRecord(context, owner, relatedTo.id, { keys: [] });
  const relations = visibleRelations(rightsOf(context), context.catalog.model(model));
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
  return {
    model: relation.target,
    isListed: (select) => isRelated(select, relation, ownedBy([relatedTo.id])),
  };
}

async function readList(context: Context, modelKey: string, request: ListRequest): Promise<RecordList> {
  const addressed = readableModel(context, modelKey);
  const { model, isListed } = await listed(context, addressed, request);
  const { selection, sort, limit } = await checkListRequest(context, model, request);
  refuseUnknownPast(context, model, {
    filter: selection.filter,
    reads: ({ id, key }) => (request.fields?.includes(key) ?? true) || sort.some(({ by }) => by === id),
  });
  const where = (select: Select): Sql =>
    allOf([
      select.expectAll(isListed(select)),
      (request.purpose && select.test(rightsOf(context).rows(request.purpose, model))) ?? sql`true`,
      selection.where(select),
    ]);
  const project = (projection: Projection, select: Select): Reader<RecordData> =>
    projectRecord(projection, select, {
      keys: request.fields,
      excerpt: request.excerpt,
      mostLinks: request.mostLinks,
    });
  const search = request.search?.trim() ? "search" : undefined;
  const isFiltered = Boolean(selection.filter ?? search ?? request.ids ?? request.except);
  const isWhole = !isFiltered && !request.relatedTo && !request.purpose;
  if (!request.relatedTo) noteReading(context, model, { sort, filter: selection.filter, search });
  const informed = await withUserValues(context, model, selection.filter, request.purpose);
  const [page, count] = await Promise.all([
    readPage(informed, { model, where, sort, limit, cursor: request.cursor, project }),
    request.count && countRows(informed, model, where, request.count, { isFiltered, isWhole }),
  ]);
  const items = request.purpose === "export" ? page.items : await withLocks(context, model, page.items);
  return { ...page, items, count };
}

export async function listRecords(
  actor: Actor,
  modelKey: string,
  request: ListRequest = {},
): Promise<RecordList> {
  return listIn(await withReplica(await readingAsOf(actor, request.asOf)), modelKey, request);
}

/** For a caller that reads several pages in one transaction. The context has the request's `asOf`. */
export async function listIn(context: Context, modelKey: string, request: ListRequest): Promise<RecordList> {
  try {
    return await readList(context, modelKey, request);
  } catch (error) {
    const trouble = await explainTableError(error);
    const [notice] = trouble instanceof Refusal ? trouble.problems : [];
    const model = context.catalog.model(modelKey);
    const { table } = model;
    // A materialised view that has never been refreshed does have no rows.
    if (notice?.code !== "view_not_filled" || notice.params?.table !== (table && fullName(table))) {
      throw viewFailure(context, model, trouble) ?? trouble;
    }
    const count = request.count && { value: 0, exact: true };
    return { items: [], next: null, previous: null, last: null, count, notice };
  }
}

/** The cursor of a page of this list that has the record. Null stands for the first page. */
export async function findCursor(
  actor: Actor,
  modelKey: string,
  request: Pick<ListRequest, "filter" | "search" | "sort" | "limit" | "asOf">,
  id: string,
): Promise<string | null> {
  const context = await readingAsOf(actor, request.asOf);
  const model = readableModel(context, modelKey);
  const { selection, sort, limit } = await checkListRequest(context, model, request);
  return withUserValues(context, model, selection.filter)
    .then((informed) => cursorShowing(informed, { model, where: selection.where, sort, limit }, id))
    .catch(rethrowTableError);
}

/** A grant may let someone export fewer records than they read. */
export async function countExportable(
  actor: Actor,
  modelKey: string,
  { filter, search, ids, except, asOf, count }: ListRequest,
): Promise<Count | undefined> {
  const selection = { filter, search, ids, except, asOf };
  const request: ListRequest = { ...selection, count, purpose: "export", fields: [], limit: 1 };
  return (await listRecords(actor, modelKey, request)).count;
}

/** Undefined where counting could take long or fail: for a view, a linked table, or a table that has gone. */
export async function countRecords(actor: Actor, modelKey: string): Promise<Count | undefined> {
  const context = await reading(actor);
  const model = readableModel(context, modelKey);
  if (store.traits(model).mayBeSlow) return undefined;
  return withUserValues(context, model)
    .then((informed) => countRows(informed, model, () => sql`true`, "fast", { isWhole: true }))
    .catch((error) => (store.traits(model).mayFail ? undefined : Promise.reject(error)));
}
