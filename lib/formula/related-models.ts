import type { Catalog } from "../models/catalog";
import { ownFields, USER_MODEL_ID } from "../models/definitions";
import { formulasOfSaves } from "./defined";
import { modelsOf, partsOf } from "./expression";
import { unlessBroken } from "./formulas";

/** Which models one save can read or write together: those joined by references, subtypes or formulas, however far. */

type Neighbours = Map<number, Set<number>>;

/** Pairs of a model and another that its definition names. */
function mentions(catalog: Catalog): [number, number][] {
  const byStructure = catalog.storedModels.flatMap((model) =>
    [
      catalog.rootOf(model),
      ...ownFields(model).flatMap((field) => [
        ...catalog.targetsOf(field),
        ...[catalog.linkOf(field)?.model ?? []].flat(),
      ]),
    ].map((other): [number, number] => [model.id, other.id]),
  );
  const byFormula = formulasOfSaves(catalog).flatMap(({ model, check }) => {
    const checked = unlessBroken(check);
    return (checked ? partsOf(checked.expression) : []).flatMap(({ part }) =>
      modelsOf(part.type).map((other): [number, number] => [model.id, other.id]),
    );
  });
  return [...byStructure, ...byFormula];
}

const cache = new WeakMap<Catalog, [number, number][]>();

/**
 * The ids of some models and of all that are related to them in any of the catalogs. Two models are not related merely
 * because each refers to `user`, which nearly all do.
 */
export function relatedModels(
  catalogs: Catalog[],
  ids: number[],
  morePairs: (catalog: Catalog) => [number, number][] = () => [],
): Set<number> {
  const neighbours: Neighbours = new Map();
  const join = (from: number, to: number): unknown =>
    neighbours.set(from, (neighbours.get(from) ?? new Set()).add(to));
  const referringToUser = new Set<number>();
  for (const catalog of catalogs) {
    if (!cache.has(catalog)) cache.set(catalog, mentions(catalog));
    for (const [from, to] of [...(cache.get(catalog) ?? []), ...morePairs(catalog)]) {
      join(to, from);
      if (to === USER_MODEL_ID) referringToUser.add(from);
      else join(from, to);
    }
  }
  const related = new Set(ids);
  for (const id of related) neighbours.get(id)?.forEach((other) => related.add(other));
  return [...related].some((id) => referringToUser.has(id)) ? related.add(USER_MODEL_ID) : related;
}
