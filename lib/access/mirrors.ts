import type { Catalog } from "../models/catalog";
import type { Field } from "../models/definitions";
import type { Relation } from "../models/relations";

/**
 * The other side's field, if both sides declare a many-to-many over the same links. Showing either one reveals the
 * other.
 */
export function mirrorOf(catalog: Catalog, { link, target, isReverse }: Relation): Field | undefined {
  if (!link || isReverse) return undefined;
  return catalog
    .manyToManysIn(link.model)
    .find(
      ({ model, link: { near, far } }) =>
        near === link.far && far === link.near && catalog.isA(target, model),
    )?.field;
}
