import { isAdministrator } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { type Sql, sql } from "../../db/sql";
import { NO_MODEL } from "../../events/inbox";
import type { Model } from "../../models/definitions";
import { idParts } from "../../models/tables";
import type { Context } from "../../query/context";
import { Select } from "../../query/select";
import { store } from "../../store";
import { readId } from "../../store/ids";

/** Which of a user's messages they may see now. The query decides that, so a count and a page agree. */

/** The messages about one root model, or those about no record. */
export interface Shelf {
  model?: Model;
  /** Selects from them, as `message`. More conditions can follow. */
  from: Sql;
}

function isReadable(context: Context, model: Model): Sql {
  const exists = (reader: Context): Sql => {
    const select = new Select(reader, model);
    const isOwn = select.hasId(readId(idParts(model), sql`message.record_id`));
    // The OFFSET keeps it a lookup for each message. As a join it could read the whole table.
    const fence = store.traits(model).mayBeSlow ? sql`` : sql`OFFSET 0`;
    return sql`EXISTS (SELECT FROM ${select.from} WHERE ${isOwn} ${fence})`;
  };
  // An adopted row leaves nothing to judge by. It was judged when the message was written.
  const wasReadable = store.traits(model).hasTrash ? exists({ ...context, withTrash: true }) : sql`true`;
  return sql`CASE WHEN is_of_deleted THEN ${wasReadable}
    ELSE ${exists(context)} AND ${store.isKeptForRecord(model, sql`message`)} END`;
}

/** It skips through the index from one model to the next, however many messages each has. */
export async function shelvesOf(context: Context): Promise<Shelf[]> {
  const { db, catalog, actor } = context;
  const own = sql`fieldhouse.message WHERE user_id = ${actor.userId}`;
  const rows = await db.$queryRaw<{ id: number }[]>`
    WITH RECURSIVE shelf (id) AS (
      SELECT min(model_id) FROM ${own}
      UNION ALL
      SELECT (SELECT min(model_id) FROM ${own} AND model_id > shelf.id) FROM shelf WHERE id IS NOT NULL
    )
    SELECT id FROM shelf WHERE id IS NOT NULL`;
  return rows.flatMap(({ id }): Shelf[] => {
    const from = sql`${own} AND model_id = ${id}::int`;
    if (id === NO_MODEL) return isAdministrator(actor) ? [{ from }] : [];
    const model = catalog.findModel(id);
    if (!model || !rightsOf(context).reaches(model)) return [];
    return [{ model, from: sql`${from} AND ${isReadable(context, model)}` }];
  });
}

/** A table that is gone, or a link that is down, must not take the inbox with it. */
export async function fromEach<Item>(
  shelves: Shelf[],
  read: (shelf: Shelf) => Promise<Item[]>,
): Promise<Item[]> {
  const items: Item[] = [];
  for (const shelf of shelves) {
    const mayFail = shelf.model && store.traits(shelf.model).mayFail;
    items.push(...(await read(shelf).catch((error) => (mayFail ? [] : Promise.reject(error)))));
  }
  return items;
}
