import type { Catalog } from "../../models/catalog";
import { type Field, type Model, rootId } from "../../models/definitions";

/** What a change of parents does to the models that were there before. */

/** A model's field whose values go to another: to its new parent's, or in an undo back to its own. */
export interface Merge {
  /** As it is before the change. */
  model: Model;
  from: Field;
  to: Field;
}

export function mergesBetween(before: Catalog, after: Catalog): Merge[] {
  const pairsOnlyIn = (one?: Model, other?: Model): number[][] =>
    Object.entries(one?.merged ?? {}).flatMap(([own, inherited]) =>
      other?.merged?.[Number(own)] ? [] : [[Number(own), inherited]],
    );
  return before.models.flatMap((model) => {
    const now = after.findModel(model.id);
    const pairs = [...pairsOnlyIn(now, model), ...pairsOnlyIn(model, now).map((pair) => pair.toReversed())];
    return pairs.flatMap(([fromId, toId]) => {
      const from = model.fields.find(({ id }) => id === fromId);
      const to = now?.fields.find(({ id }) => id === toId);
      return from && to ? { model, from, to } : [];
    });
  });
}

/** The ancestors that a model has in one catalog and not in the other. None if it is not in both. */
export function ancestorsOnlyIn(one: Catalog, other: Catalog, id: number): Model[] {
  const [own, counterpart] = [one.findModel(id), other.findModel(id)];
  if (!own || !counterpart) return [];
  const shared = other.lineage(counterpart).map((ancestor) => ancestor.id);
  return one.lineage(own).filter((ancestor) => !shared.includes(ancestor.id));
}

/** The ids of the subtypes that are no longer a model's afterwards. */
export function leavingSubtypes(before: Catalog, after: Catalog, model: Model): number[] {
  const leaves = ({ id }: Model): boolean =>
    ancestorsOnlyIn(before, after, id).some((lost) => lost.id === model.id);
  return before
    .family(model)
    .filter(leaves)
    .map(({ id }) => id);
}

/** The ids of the roots of the families in which some model gains or loses an ancestor. */
export function regroupedRoots(before: Catalog, after: Catalog): Set<number> {
  return new Set(
    before.models.flatMap(({ id }) =>
      [...ancestorsOnlyIn(before, after, id), ...ancestorsOnlyIn(after, before, id)].flatMap((ancestor) => [
        rootId(ancestor),
        rootId(after.modelById(id)),
      ]),
    ),
  );
}
