import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import { suggestKey } from "@/lib/models/keys";
import { firstWords } from "../editing/patches";

/** Totals and inline rows need a reverse's name, so a new reference starts with one. */
export function suggestReverse(
  catalog: Catalog,
  model: Pick<Model, "key" | "plural">,
  to: unknown,
  alsoTaken: string[] = [],
): string | undefined {
  const target = catalog.models.find(({ key }) => key === to);
  if (!target) return undefined;
  const taken = [
    ...catalog.familyFields(target),
    ...catalog.family(target).flatMap((member) => catalog.relationsOf(member)),
  ].map(({ key }) => key);
  return suggestKey(firstWords(model.plural) || model.key, [...taken, ...alsoTaken], "records");
}
