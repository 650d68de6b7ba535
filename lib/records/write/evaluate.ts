import { sql } from "../../db/sql";
import type { Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { Select } from "../../query/select";
import { store } from "../../store";
import type { Patch } from "../../store/store";

/** Asks PostgreSQL about records as they would be after their patches, in one query for them all. */
export async function evaluate<Item extends Patch, Result>(
  context: Context,
  model: Model,
  batch: Item[],
  project: (projection: Projection, select: Select) => (row: Row, item: Item) => Result,
): Promise<[Item, Result][]> {
  if (batch.length === 0) return [];
  const select = new Select(context, model, store.unsaved(model, batch, context.actor.userId)).expectFew();
  const projection = new Projection(context.catalog, select);
  const read = project(projection, select);
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} ORDER BY ${sql`${select.source.alias}.place`}`;
  return batch.map((item, index) => [item, read(rows[index] ?? {}, item)]);
}
