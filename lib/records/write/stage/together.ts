import { groupBy } from "../../../group-by";
import type { Catalog } from "../../../models/catalog";
import type { Model } from "../../../models/definitions";
import type { Context } from "../../../query/context";
import { type RecordInput, valueOf } from "../../record";
import type { PendingRecord } from "../pending";
import { Changeset } from "./changeset";
import { storedLinksOfEach } from "./links";

/** At most how many ids some inputs need, for new records, children and links. */
function idsNeeded(catalog: Catalog, model: Model, inputs: RecordInput[]): number {
  const relations = catalog.relationsOf(model);
  const counts = inputs.flatMap(({ id, values, children = {} }) => [
    Number(id === undefined),
    ...relations.map(({ key, link, target }) => {
      const given = link ? valueOf(values, key) : valueOf(children, key)?.create;
      if (!Array.isArray(given)) return 0;
      return link ? given.length : idsNeeded(catalog, target, given);
    }),
  ]);
  return counts.reduce((sum, count) => sum + count, 0);
}

/** Stages many records that have children or links, with no query for each. The caller has locked the stored ones. */
export async function stageTogether(
  context: Context,
  model: Model,
  inputs: RecordInput[],
): Promise<{ changeset: Changeset; staged: PendingRecord[] }> {
  const changeset = new Changeset(context, "save");
  if (inputs.length > 1) {
    await changeset.reserveIds(idsNeeded(context.catalog, model, inputs));
    for (const { key, link, field, isReverse } of context.catalog.relationsOf(model)) {
      const ids = inputs.flatMap(({ id, values }) =>
        id !== undefined && Object.hasOwn(values, key) ? id : [],
      );
      if (!link || isReverse || link.symmetrical || ids.length === 0) continue;
      changeset.knownLinks.set(field, await storedLinksOfEach(context, link, ids));
    }
  }
  const staged = await changeset.stage(model, inputs, (index) => ({ path: "", index }));
  // Each removal costs queries of its own.
  for (const [target, removals] of groupBy(changeset.removals.splice(0), (removal) => removal.model)) {
    changeset.removals.push({ model: target, ids: removals.flatMap(({ ids }) => ids) });
  }
  return { changeset, staged };
}
