import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import type { Field, Model } from "../../models/definitions";
import type { Draft } from "../draft";

/** Reports the fields that a definition of a model names, and that the model loses with a parent or a subtype. */
export function checkReach(
  draft: Draft,
  catalog: Catalog,
  { owner, path }: { owner: Model; path: string },
  ids: unknown[],
  fieldsOf = (_catalog: Catalog, model: Model): Field[] => model.fields,
): void {
  const old = draft.before.findModel(owner.id);
  const kept = new Set(fieldsOf(catalog, catalog.modelById(owner.id)).map(({ id }) => id));
  for (const field of old ? fieldsOf(draft.before, old) : []) {
    // One that is removed altogether is reported as in use.
    if (kept.has(field.id) || !ids.includes(field.id) || !catalog.findField(field.id)) continue;
    draft.report(path, "field_left", { field: named(field), model: named(owner) });
  }
}
