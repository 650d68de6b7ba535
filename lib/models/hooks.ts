import { type HookName, hookName, siteCode, type SiteFunction } from "../site-code";
import type { Catalog } from "./catalog";
import type { Model } from "./definitions";

export interface ModelHook {
  /** Such as `order.beforeSave`. */
  name: string;
  run: SiteFunction;
}

/** The hooks that run for a model's records: its ancestors' from the root down, and then its own. */
export function hooksOf(catalog: Catalog, model: Model, hook: HookName): ModelHook[] {
  const hooks = siteCode()?.hooks;
  if (!hooks?.size || model.isLink) return [];
  return catalog
    .lineage(model)
    .toReversed()
    .flatMap(({ key }) => {
      const run = hooks.get(key)?.[hook];
      return run ? { name: hookName(key, hook), run } : [];
    });
}

export function modelsWithHook(catalog: Catalog, hook: HookName): Model[] {
  return siteCode() ? catalog.models.filter((model) => hooksOf(catalog, model, hook).length > 0) : [];
}
