import type { OwnedField } from "../models/catalog";
import type { Model } from "../models/definitions";
import { crossings } from "../models/relations";
import { siteWideId } from "../models/tables";
import { store } from "../store";
import type { Patch } from "../store/store";
import type { WriteContext } from "./context";
import { noteChange } from "./stale";

/**
 * A many-to-many is a value of the record that has the field. So whichever way one of its links comes or goes,
 * that record gets a new version, which history, revert and the merging of edits all rely on.
 */

/** For each many-to-many that a model holds the links of, the records whose links are about to be patched or removed. */
export async function findLinkOwners(
  { db, catalog }: WriteContext,
  model: Model,
  patches: Patch[],
  removed: string[] = [],
): Promise<(OwnedField & { ids: string[] })[]> {
  const found = [];
  for (const { model: owner, field, link } of catalog.linksIn(model)) {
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
export async function holdLinkOwners(
  context: WriteContext,
  model: Model,
  patches: Patch[],
  removed: string[] = [],
): Promise<void> {
  const { db, catalog, linkOwners } = context;
  for (const { model: owner, ids } of await findLinkOwners(context, model, patches, removed)) {
    const unheld = ids.filter((id) => !linkOwners.has(siteWideId(owner, id)));
    if (unheld.length === 0) continue;
    for (const [id, subtype] of await store.lock(db, owner, unheld, "update")) {
      linkOwners.set(siteWideId(owner, id), { id, model: catalog.modelById(subtype) });
    }
  }
}

/** Gives a new version to each of those records that has not had one in this operation. */
export async function touchLinkOwners(context: WriteContext): Promise<void> {
  const versioned = new Set(
    context.written.flatMap(({ table, ids }) =>
      ids.map((id) => siteWideId(context.catalog.findModel(table), id)),
    ),
  );
  const waiting = [...context.linkOwners].flatMap(([id, owner]) => (versioned.has(id) ? [] : owner));
  context.linkOwners.clear();
  for (const model of new Set(waiting.map((owner) => owner.model))) {
    const ids = waiting.filter((owner) => owner.model === model).map(({ id }) => id);
    await noteChange(context, model, ids, new Set());
    const patches = ids.map((id) => ({ model, id, isNew: false, values: new Map() }));
    await store.update(context, model, patches, { mayTrade: false });
  }
}
