import type { Catalog } from "./catalog";
import type { Field, Model } from "./definitions";

/** Whether following a reference again and again can lead back to the record that it started from. */
export function pointsToOwnModel(catalog: Catalog, field: Field): boolean {
  const owner = catalog.findField(field.id)?.model;
  if (!owner || field.type !== "reference") return false;
  return catalog.targetsOf(field).some((target) => catalog.isA(target, owner) || catalog.isA(owner, target));
}

/** In a loop of cascades, deleting a record would also delete those that own it. */
export function refusesLoops(catalog: Catalog, field: Field): boolean {
  const { tree, onDelete } = field.settings;
  return Boolean(tree || onDelete === "cascade") && pointsToOwnModel(catalog, field);
}

/** The references that make a tree of a model's records. */
export function treesOf(catalog: Catalog, model: Model): Field[] {
  return model.fields.filter((field) => refusesLoops(catalog, field));
}
