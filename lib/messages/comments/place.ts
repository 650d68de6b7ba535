import type { Actor } from "../../access/actor";
import { readableModel } from "../../access/rights";
import { type Sql, sql } from "../../db/sql";
import { COMMENTS_CHANNEL, logModelChanges } from "../../events/model-changes";
import type { Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { recordLinksById } from "../../query/sample";
import { reading, writing } from "../../records/context";
import { noSuchRecord } from "../../records/read";
import { store } from "../../store";
import { isAbout } from "../../store/discussions";

/** A record that the actor may read, as the place of comments and followers. */
export interface Place extends Context {
  root: Model;
  id: string;
  /** Picks the comments or follows of the record, from a table called `kept`. */
  isHere: Sql;
  /** The `model_id`, `record_id` and `creation_stamp` of a new one. */
  here: Sql;
}

export interface Address {
  model: string;
  id: string;
}

async function locate({ db, catalog, actor }: Context, { model: key, id }: Address): Promise<Place> {
  const context = { db, catalog, actor };
  const model = readableModel(context, key);
  if (!store.isId(model, id) || (await recordLinksById(context, model, [id])).size === 0) {
    throw noSuchRecord(model);
  }
  const root = catalog.rootOf(model);
  return {
    ...{ ...context, root, id },
    isHere: sql`${isAbout(root.id, [id])} AND ${store.isKeptForRecord(root, sql`kept`)}`,
    here: sql`${root.id}::int, ${id}::text, ${store.creationStamp(root, sql`${id}::text`)}`,
  };
}

export async function readingAt(actor: Actor, address: Address): Promise<Place> {
  return locate(await reading(actor), address);
}

/** It waits only for a delete or a merge of the record, so nobody's comment waits for an import. */
export function writingAt<Result>(
  actor: Actor,
  address: Address,
  work: (place: Place) => Promise<Result>,
): Promise<Result> {
  return writing(
    actor,
    async (context) => {
      const model = readableModel(context, address.model);
      if (store.traits(model).hasTrash) await store.lock(context.db, model, [address.id], "refer");
      const result = await work(await locate(context, address));
      await logModelChanges(context.db, [COMMENTS_CHANNEL]);
      return result;
    },
    { model: address.model },
  );
}
