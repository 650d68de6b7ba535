import type { Rights } from "../../access/rights";
import { kindOf } from "../../fields/traits";
import type { Field, Model } from "../../models/definitions";
import { isKeyField } from "../../models/tables";

/** Whether `links` is an adopted table that holds no more than the ends, ids and stamps of a field that `model` shows. */
export function repeatsField(rights: Rights, model: Model, links: Model): boolean {
  const isShown = model.fields.some(
    (field) => field.settings.through === links.id && rights.showing(model, field) !== false,
  );
  const ends = links.fields.filter(({ type }) => type === "reference");
  const isBare = (field: Field): boolean =>
    ends.includes(field) ||
    isKeyField(links, field) ||
    (kindOf(field.type) === "datetime" && field.columns !== undefined);
  return isShown && links.table !== undefined && ends.length === 2 && links.fields.every(isBare);
}
