import { type Sql, sql } from "../db/sql";
import type { Model } from "../models/definitions";
import type { RecordLink } from "../problems";
import { idParts } from "../models/tables";
import { store } from "../store";
import { idType } from "../store/ids";
import type { Context } from "./context";
import { Projection, type Row } from "./projection";
import { Select } from "./select";

/** How many records meet a condition, and the first few, so that a message can say which. */
export interface Sample {
  count: number;
  records: RecordLink[];
}

export const SAMPLE_SIZE = 10;

export async function sampleRecords(
  context: Context,
  model: Model,
  where: (select: Select) => Sql,
): Promise<Sample> {
  const select = new Select(context, model);
  const condition = where(select);
  const projection = new Projection(context.catalog, select);
  const readLink = projection.link(model);
  const readCount = projection.text(sql`(count(*) OVER ())`);
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${condition} ORDER BY ${select.id} LIMIT ${SAMPLE_SIZE}`;
  return { count: rows[0] ? Number(readCount(rows[0])) : 0, records: rows.map(readLink) };
}

export function withIds(ids: string[]): (select: Select) => Sql {
  return (select) => select.hasId(ids);
}

/** For a query that will ask `withIds`. */
export function selectFew(context: Context, model: Model, ids: string[]): Select {
  const valid = ids.filter((id) => store.isId(model, id));
  return new Select(context, model).expectFew(
    sql`SELECT unnest(${valid}::text[]::${idType(idParts(model))}[])`,
  );
}

/** Those of the records that exist, by id. */
export async function linksTo(
  context: Context,
  model: Model,
  ids: string[],
): Promise<Map<string, RecordLink>> {
  if (ids.length === 0) return new Map();
  const select = selectFew(context, model, ids);
  const projection = new Projection(context.catalog, select);
  const readLink = projection.link(model);
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${withIds(ids)(select)}`;
  return new Map(rows.map(readLink).map((link) => [link.id, link]));
}
