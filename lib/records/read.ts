import { type Actor, authorize } from "../access/actor";
import { allOf, type Sql, sql } from "../db/sql";
import { fieldTypes } from "../fields";
import { FormulaError } from "../formula/error";
import { apply, type Expression } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { parseSort } from "../formula/sort-text";
import { named } from "../i18n/text";
import { limits } from "../limits";
import { type Field, fieldByKey, type Model } from "../models/definitions";
import { unknownName } from "../models/nearest";
import { type Problem, type Refusal, refusal, refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { type Count, type CountMode, countRows } from "../query/count";
import { type Page, readPage } from "../query/page";
import { Projection, type Reader, type Row } from "../query/projection";
import { searchCondition } from "../query/search";
import { Select } from "../query/select";
import { store } from "../store";
import { reading } from "./context";
import type { RecordData, Values } from "./record";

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
  /** Fetches only this many characters of a long text, and marks the cut with an ellipsis. */
  excerpt?: number;
}

export interface RecordList extends Page<RecordData> {
  count?: Count;
}

export function noSuchRecord(model: Model): Refusal {
  return refusal(404, "no_such_record", { model: named(model) });
}

function shortened(value: Expression, length: number | undefined): Expression {
  const { kind, source } = value.type;
  const isLong = kind === "text" && source && fieldTypes[source.type].prose === "long";
  return length && isLong ? apply(`fieldhouse.excerpt($1, ${length})`, [value], value.type) : value;
}

export function projectValues(
  { catalog }: Context,
  projection: Projection,
  model: Model,
  { fields = model.fields, excerpt }: { fields?: Field[]; excerpt?: number } = {},
): Reader<Values> {
  const readers = fields.map((field) => ({
    key: field.key,
    read: projection.value(shortened(Formulas.of(catalog).value(model, field), excerpt)),
  }));
  return (row) => Object.fromEntries(readers.map(({ key, read }) => [key, read(row)]));
}

function projectRecord(
  projection: Projection,
  select: Select,
  model: Model,
  readValues: Reader<Values>,
): Reader<RecordData> {
  const readLink = projection.link(model);
  const readVersion = projection.text(sql`${select.source.alias}.version`);
  return (row) => {
    const { id, title } = readLink(row);
    return { id, model: model.key, version: Number(readVersion(row)), title, values: readValues(row) };
  };
}

export async function readRecord(context: Context, model: Model, id: string): Promise<RecordData> {
  if (!store.isId(id)) throw noSuchRecord(model);
  const select = new Select(context, model);
  const projection = new Projection(context.catalog, select);
  const read = projectRecord(projection, select, model, projectValues(context, projection, model));
  const [row] = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${select.id} = ${id}::bigint`;
  if (!row) throw noSuchRecord(model);
  return read(row);
}

export async function getRecord(actor: Actor, modelKey: string, id: string): Promise<RecordData> {
  const context = await reading(actor);
  const model = context.catalog.model(modelKey);
  authorize(actor, "read", model);
  return readRecord(context, model, id);
}

function checkListRequest({ catalog }: Context, model: Model, request: ListRequest) {
  const problems: Problem[] = [];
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
  const sort = parsed("sort", (text) => parseSort(text, model)) ?? model.list?.sort ?? [];
  const fields = request.fields && model.fields.filter(({ key }) => request.fields?.includes(key));
  for (const key of request.fields?.filter((wanted) => !fieldByKey(model, wanted)) ?? []) {
    problems.push({
      path: "fields",
      code: "unknown_field",
      params: unknownName(
        key,
        model.fields.map((field) => field.key),
      ),
    });
  }
  const { limit = DEFAULT_PAGE_SIZE } = request;
  if (!Number.isInteger(limit) || limit < 1 || limit > limits.pageSize) {
    problems.push({ path: "limit", code: "bad_limit", params: { max: limits.pageSize } });
  }
  refuseIfAny(400, problems);
  return { filter, sort, fields, limit };
}

export async function listRecords(
  actor: Actor,
  modelKey: string,
  request: ListRequest = {},
): Promise<RecordList> {
  const context = await reading(actor);
  const model = context.catalog.model(modelKey);
  authorize(actor, "read", model);
  const { filter, sort, fields, limit } = checkListRequest(context, model, request);
  const where = (select: Select): Sql =>
    allOf([
      filter ? select.condition(filter) : sql`true`,
      searchCondition(context.catalog, select, model, request.search ?? ""),
    ]);
  const project = (projection: Projection, select: Select): Reader<RecordData> =>
    projectRecord(
      projection,
      select,
      model,
      projectValues(context, projection, model, { fields, excerpt: request.excerpt }),
    );
  const [page, count] = await Promise.all([
    readPage(context, { model, where, sort, limit, cursor: request.cursor, project }),
    request.count && countRows(context, model, where, request.count),
  ]);
  return { ...page, count };
}

export async function countRecords(actor: Actor, modelKey: string): Promise<Count> {
  const context = await reading(actor);
  const model = context.catalog.model(modelKey);
  authorize(actor, "read", model);
  return countRows(context, model, () => sql`true`, "fast");
}
