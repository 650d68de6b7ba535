import { type Actor, onlyReads } from "../access/actor";
import { rightsOf } from "../access/rights";
import type { RecordLink } from "../problems";
import { recordLinksById } from "../query/sample";
import { store } from "../store";
import { reading } from "../records/context";
import { getRecord } from "../records/read";

/** What each user last opened. It is kept apart from the records, so opening one is no change to it. */

export interface Opened extends RecordLink {
  at: string;
}

const KEPT = 30;

export async function noteOpened(actor: Actor, modelKey: string, id: string): Promise<void> {
  await getRecord(actor, modelKey, id, { mostLinks: 1 });
  const { db, catalog } = await reading(actor);
  const { userId } = actor;
  const model = catalog.rootOf(catalog.model(modelKey));
  // Naming such a record again could keep the home page waiting.
  if (userId === null || onlyReads(actor) || store.traits(model).mayBeSlow) return;
  await db.$executeRaw`
    INSERT INTO fieldhouse.recent (user_id, record_id, model_id, opened_at)
    VALUES (${userId}, ${id}, ${model.id}, now())
    ON CONFLICT (user_id, model_id, record_id) DO UPDATE SET opened_at = excluded.opened_at`;
  await db.$executeRaw`
    DELETE FROM fieldhouse.recent WHERE user_id = ${userId} AND (model_id, record_id) IN (
      SELECT model_id, record_id FROM fieldhouse.recent WHERE user_id = ${userId} ORDER BY opened_at DESC OFFSET ${KEPT}
    )`;
}

/** Latest first, without those that have been deleted. */
export async function listOpened(actor: Actor): Promise<Opened[]> {
  const context = await reading(actor);
  const rows = await context.db.recent.findMany({
    where: { userId: actor.userId ?? "" },
    orderBy: { openedAt: "desc" },
  });
  const links = new Map<string, RecordLink>();
  for (const model of context.catalog.models.filter((candidate) => rightsOf(context).reaches(candidate))) {
    const ids = rows.filter(({ modelId }) => modelId === model.id).map(({ recordId }) => recordId);
    // A table that is gone, or a link that is down, must not take the home page with it.
    const found = await recordLinksById(context, model, ids).catch((error) =>
      store.traits(model).mayFail ? [] : Promise.reject(error),
    );
    for (const [id, link] of found) links.set(`${model.id} ${id}`, link);
  }
  return rows.flatMap(({ modelId, recordId, openedAt }) => {
    const link = links.get(`${modelId} ${recordId}`);
    return link ? { ...link, at: openedAt.toISOString() } : [];
  });
}
