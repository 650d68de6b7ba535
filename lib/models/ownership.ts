import type { Catalog } from "./catalog";
import { type Field, isStored, type Model } from "./definitions";
import type { Relation } from "./relations";
import { readOnlyCause } from "./tables";

/**
 * Whether a reference makes its record a part of its target, as a line is of an order: the record is deleted with
 * the target, and the target has a name for such records or edits them inline.
 */
export function leadsToOwner(catalog: Catalog, field: Field): boolean {
  const { onDelete, reverse } = field.settings;
  if (field.type !== "reference" || onDelete !== "cascade" || !isStored(field)) return false;
  const isInline = ({ form }: Model): boolean =>
    form?.inlines?.some((inline) => inline.reverse === field.id) ?? false;
  return (reverse !== undefined || catalog.models.some(isInline)) && !readOnlyCause(catalog.ownerOf(field));
}

/** The references by which the records of a model or its subtypes are owned. */
export function ownerFields(catalog: Catalog, model: Model): Field[] {
  return catalog.familyFields(model).filter((field) => leadsToOwner(catalog, field));
}

/** The relations to the children that the records of a model or its subtypes own. */
export function ownedRelations(catalog: Catalog, model: Model): Relation[] {
  const owned = catalog
    .family(model)
    .flatMap((member) => catalog.relationsOf(member))
    .filter(({ field, isReverse }) => isReverse && leadsToOwner(catalog, field));
  return [...new Map(owned.map((relation) => [relation.field, relation])).values()];
}
