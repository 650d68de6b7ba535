import { kindOf } from "../fields/traits";
import type { Catalog } from "./catalog";
import type { Field, Model } from "./definitions";

export function isListedByDefault({ type }: Field): boolean {
  return kindOf(type) !== "json";
}

/** The fields that a model's list shows until a user arranges their own, in the list's order. */
export function listedFields(catalog: Catalog, model: Model, fields = catalog.familyFields(model)): Field[] {
  const ids = model.list?.columns;
  if (!ids?.length) return fields.filter(isListedByDefault);
  // Subtypes may each have a field of one key, and these share a column.
  const keys = new Set(ids.map((id) => catalog.findField(id)?.field.key));
  return [...keys].flatMap((key) => fields.find((field) => field.key === key) ?? []);
}
