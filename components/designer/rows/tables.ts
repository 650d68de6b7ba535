import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import type { Locale } from "@/lib/i18n/locale";
import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import { viewModel } from "@/lib/records/describe/model-view";
import type { RelationView } from "@/lib/records/describe/relation-view";

/** The relations that a model's form edits as rows. */
export function tablesOf(catalog: Catalog, model: Model, locale: Locale): RelationView[] {
  const { relations } = viewModel(rightsOf({ catalog, actor: operator }), model, locale);
  return relations.filter(({ inline }) => inline);
}

/** The models in whose forms a model's records are rows. */
export function ownersOf(catalog: Catalog, model: Model, locale: Locale): Model[] {
  const targets = new Set(model.fields.flatMap((field) => catalog.targetsOf(field)));
  return [...targets].filter(
    (owner) =>
      owner !== model && tablesOf(catalog, owner, locale).some(({ target }) => target.key === model.key),
  );
}
