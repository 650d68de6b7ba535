import { namesIn } from "@/lib/formula/saved";
import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import { documentsOf } from "@/lib/models/documents";
import { formulasOf } from "@/lib/schema/kinds/documents";

/** The singletons that a model's documents print, such as the company with its logo. A reader needs a grant on them too. */
export function letterheadsOf(catalog: Catalog, model: Model): Model[] {
  const names = catalog
    .family(model)
    .flatMap((member) => documentsOf(catalog.lineage(member)))
    .flatMap(({ document }) => formulasOf(catalog, document))
    .flatMap(({ held }) => namesIn(held.formula));
  return catalog.models.filter(
    ({ id, singleton }) => singleton && names.some((name) => "model" in name && name.model === id),
  );
}
