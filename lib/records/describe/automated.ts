import { relatedModels } from "../../formula/related-models";
import { isEnabled } from "../../models/automations";
import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";

const cache = new WeakMap<Catalog, Set<number>>();

/** Whether a write to the model may set off an automation: its own, or a related model's through a cascade or a total. */
export function mayBeAutomated(catalog: Catalog, { id }: Model): boolean {
  const owners = catalog.allAutomations.filter(({ automation }) => automation.on && isEnabled(automation));
  if (owners.length === 0) return false;
  if (!cache.has(catalog)) {
    cache.set(
      catalog,
      relatedModels(
        [catalog],
        owners.map(({ model }) => model.id),
      ),
    );
  }
  return cache.get(catalog)?.has(id) ?? false;
}
