import { type Sql, sql } from "../db/sql";
import type { Model } from "../models/definitions";
import type { RecordLink } from "../problems";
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
  return (select) => sql`${select.id} = ANY (${ids}::bigint[])`;
}

/** Those of the records that exist, by id. */
export async function linksTo(
  context: Context,
  model: Model,
  ids: string[],
): Promise<Map<string, RecordLink>> {
  if (ids.length === 0) return new Map();
  const select = new Select(context, model);
  const projection = new Projection(context.catalog, select);
  const readLink = projection.link(model);
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${withIds(ids)(select)}`;
  return new Map(rows.map(readLink).map((link) => [link.id, link]));
}
