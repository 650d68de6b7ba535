import type { Catalog } from "./catalog";
import type { Field, Model } from "./definitions";
import { leadsToOwner } from "./ownership";

/** The models whose forms show all of a model's records: as the links of a many-to-many, or as lines. */
export function shownWithin(catalog: Catalog, model: Model): Model[] {
  const isLine = (field: Field, owner: Model): boolean =>
    // Many applications cascade from users to everything, so adopting says which tables are lines.
    !model.table &&
    field.required === true &&
    leadsToOwner(catalog, field) &&
    (owner.form?.inlines?.some(({ reverse }) => reverse === field.id) ?? true);
  const isLinked = ({ fields }: Model): boolean =>
    fields.some(({ settings }) => settings.through === model.id);
  return model.fields.flatMap((field) =>
    field.type === "reference"
      ? catalog
          .targetsOf(field)
          .filter((owner) => owner.id !== model.id && (isLinked(owner) || isLine(field, owner)))
      : [],
  );
}
