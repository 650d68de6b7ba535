import type { OwnedField } from "../../../models/catalog";
import type { Model } from "../../../models/definitions";
import { crossings } from "../../../models/relations";
import { siteWideId } from "../../../models/tables";
import { store } from "../../../store";
import type { Patch } from "../../../store/store";
import { lockRelated, type WriteContext } from "../../context";

/**
 * A many-to-many is a value of the record that has the field, so adding or removing a link in any way gives that record
 * a new version. History, revert and the merging of edits all rely on this.
 */

/** For each many-to-many whose links are stored in this model, finds the records whose links are about to change. */
export async function findLinkOwners(
  { db, catalog }: WriteContext,
  model: Model,
  patches: Patch[],
  removed: string[] = [],
): Promise<(OwnedField & { ids: string[] })[]> {
  const found = [];
  for (const { model: owner, field, link } of catalog.manyToManysIn(model)) {
    const moving = patches.filter(
      ({ values, draft }) => values.has(link.near) || values.has(link.far) || draft !== undefined,
    );
    const stored = [...removed, ...moving.flatMap(({ id, isNew }) => (isNew ? [] : String(id)))];
    for (const [end] of crossings(link)) {
      const former = stored.length > 0 ? await store.lockAndFollow(db, link.model, end, stored) : [];
      const targets = [...former, ...moving.map(({ values }) => values.get(end))];
      found.push({ model: owner, field, ids: targets.filter((id) => typeof id === "string") });
    }
  }
  return found;
}

/** Locks those records. Asking again for the same costs little. */
export async function lockLinkOwners(
  context: WriteContext,
  model: Model,
  patches: Patch[],
  removed: string[] = [],
): Promise<void> {
  const { catalog, owners } = context;
  for (const { model: owner, ids } of await findLinkOwners(context, model, patches, removed)) {
    const unheld = ids.filter((id) => !owners.has(siteWideId(owner, id)));
    if (unheld.length === 0) continue;
    for (const [id, subtype] of await lockRelated(context, owner, unheld, "update")) {
      owners.set(siteWideId(owner, id), { id, model: catalog.modelById(subtype) });
    }
  }
}
