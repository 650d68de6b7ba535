import { rightsOf } from "../../access/rights";
import { USER_MODEL_ID } from "../../models/definitions";
import type { Reference } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById } from "../../query/sample";

/**
 * Returns a function that names a change's author. Users whom the actor may not read stay unnamed, except the actor.
 */
export async function authorsAmong(
  context: Context,
  ids: (string | null)[],
): Promise<(id: string | null) => Reference | null> {
  const { db, catalog, actor } = context;
  const model = catalog.modelById(USER_MODEL_ID);
  const links = await recordLinksById(
    context,
    model,
    ids.flatMap((id) => id ?? []),
  );
  if (rightsOf(context).areFull) return (id) => links.get(id ?? "") ?? null;
  const own = await db.user.findUnique({ where: { id: actor.userId ?? "" }, select: { name: true } });
  const unread = (id: string): Reference =>
    own && id === actor.userId
      ? { id, model: model.key, title: own.name }
      : { id, model: model.key, title: null };
  return (id) => (id === null ? null : (links.get(id) ?? unread(id)));
}
