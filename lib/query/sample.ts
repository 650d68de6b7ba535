import { rightsOf } from "../access/rights";
import { type Sql, sql } from "../db/sql";
import type { Model } from "../models/definitions";
import type { Problem, RecordLink } from "../problems";
import { idParts } from "../models/tables";
import { store } from "../store";
import { idType } from "../store/ids";
import { asSeen, type Context, unrestricted } from "./context";
import { Projection, type Row } from "./projection";
import { Select, type Where } from "./select";

/** How many records that the actor may read meet a condition, and the first few, so that a message can say which. */
export interface Sample {
  count: number;
  records: RecordLink[];
}

export const SAMPLE_SIZE = 10;

export async function sampleRecords(context: Context, model: Model, where: Where): Promise<Sample> {
  const select = new Select(asSeen(context), model);
  const condition = where(select);
  const projection = new Projection(context.catalog, select);
  const readLink = projection.link(model);
  const readCount = projection.text(sql`(count(*) OVER ())`);
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${condition} ORDER BY ${select.id} LIMIT ${SAMPLE_SIZE}`;
  return { count: rows[0] ? Number(readCount(rows[0])) : 0, records: rows.map(readLink) };
}

/** For records that stand in the way whether or not the actor may read them. Undefined if there is none at all. */
export async function sampleObstacles(
  context: Context,
  model: Model,
  where: Where,
): Promise<Sample | undefined> {
  const sample = await sampleRecords(context, model, where);
  if (sample.count > 0) return sample;
  if (rightsOf(asSeen(context)).areFull) return undefined;
  const select = new Select(unrestricted(context), model);
  const condition = where(select);
  const found = await context.db.$queryRaw<Row[]>`SELECT 1 FROM ${select.from} WHERE ${condition} LIMIT 1`;
  return found.length > 0 ? sample : undefined;
}

/** Where the actor may read none of the records in the way, the problem says only that there are some. */
export function obstacle({ count }: Sample, problem: Problem): Problem {
  return count > 0 ? problem : { path: "", code: "unseen_obstacle" };
}

export function withIds(ids: string[]): Where {
  return (select) => select.hasId(ids);
}

/** For a query that will ask `withIds`. */
export function selectFew(context: Context, model: Model, ids: string[]): Select {
  const valid = ids.filter((id) => store.isId(model, id));
  return new Select(context, model).expectFew(
    sql`SELECT unnest(${valid}::text[]::${idType(idParts(model))}[])`,
  );
}

/** Those of the records that exist and may be read, by id. */
export async function recordLinksById(
  context: Context,
  model: Model,
  ids: string[],
): Promise<Map<string, RecordLink>> {
  if (ids.length === 0) return new Map();
  const select = selectFew(asSeen(context), model, ids);
  const projection = new Projection(context.catalog, select);
  const readLink = projection.link(model);
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${withIds(ids)(select)}`;
  return new Map(rows.map(readLink).map((link) => [link.id, link]));
}

/** The ids of a SELECT's rows that meet a condition. */
export async function selectIds(select: Select, condition: Sql): Promise<string[]> {
  const rows = await select.context.db.$queryRaw<{ id: string }[]>`
    SELECT ${select.id}::text AS id FROM ${select.from} WHERE ${condition}`;
  return rows.map(({ id }) => id);
}
