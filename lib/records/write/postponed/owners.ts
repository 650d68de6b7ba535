import { sql } from "../../../db/sql";
import { limits } from "../../../limits";
import type { Catalog } from "../../../models/catalog";
import type { Field, Model } from "../../../models/definitions";
import { ownedRelations } from "../../../models/ownership";
import { crossings } from "../../../models/relations";
import { siteWideId } from "../../../models/tables";
import { instant } from "../../../query/from";
import { selectIds } from "../../../query/sample";
import { Select } from "../../../query/select";
import { store } from "../../../store";
import { beginOperation, type WriteContext } from "../../context";
import { idsByModel, type Owner } from "../../owned/owners";
import { touchOwners } from "../../owned/touch-owners";
import { touchRecords } from "../store-writes";

/**
 * Gives a version to the owners of an import's children and links. History and reverts go by timestamps, so where
 * someone has edited an owner since the import began, the version and those children are dated after that edit.
 */

type Move = { from: string; to: string };

/** The models whose records are part of this model's, each with its reference to them. */
function ownedModels(catalog: Catalog, model: Model): [Model, Field][] {
  const links = catalog.familyFields(model).flatMap((field) => catalog.linkOf(field) ?? []);
  return [
    ...ownedRelations(catalog, model).map(({ target, field }): [Model, Field] => [target, field]),
    ...links.flatMap((link) => crossings(link).map(([near]): [Model, Field] => [link.model, near])),
  ].filter(([part]) => store.traits(part).hasTrash);
}

async function redateParts(
  context: WriteContext,
  model: Model,
  ids: string[],
  move: Move,
  depth = 0,
): Promise<void> {
  if (ids.length === 0 || depth >= limits.childDepth) return;
  for (const [part, field] of ownedModels(context.catalog, model)) {
    const select = new Select({ ...context, withTrash: true }, part, store.versions(part));
    const { alias } = select.source;
    const isOurs = sql`${instant(move.from)} IN (${store.stamp("_updated_at", alias)}, ${alias}.ended_at)`;
    const written = [...new Set(await selectIds(select, sql`${select.refersTo(field, ids)} AND ${isOurs}`))];
    if (written.length > 0) await store.redate(context.db, part, written, move);
    await redateParts(context, part, written, move, depth + 1);
  }
}

export async function touchPostponedOwners(context: WriteContext, noted: Owner[]): Promise<void> {
  const { db, catalog, operation, owners, changes } = context;
  for (const [model, given] of idsByModel(noted)) {
    const locked = await store.lock(db, model, [...new Set(given)], "update");
    const [from, select] = [await operation.timestamp(db), new Select(context, model)];
    const isEdited = sql`${store.stamp("_updated_at", select.source.alias)} > ${instant(from)}`;
    const edited = await selectIds(select, sql`${select.hasId([...locked.keys()])} AND ${isEdited}`);
    if (edited.length > 0) {
      const later = { ...beginOperation(context, operation.source), changes };
      await touchRecords(later, model, edited);
      await redateParts(context, model, edited, { from, to: await later.operation.timestamp(db) });
    }
    for (const [id, subtype] of locked) {
      owners.set(siteWideId(model, id), { id, model: catalog.modelById(subtype) });
    }
  }
  await touchOwners(context);
}
