import { type HookName, hookName, missingHooks, siteCode, type SiteFunction } from "../site-code";
import type { Catalog } from "./catalog";
import type { Model } from "./definitions";

export interface ModelHook {
  /** Such as `order.beforeSave`. */
  name: string;
  /** Absent if the site has the hook, but this process has not loaded it. */
  run?: SiteFunction;
}

const hasHooks = (): boolean => Boolean(siteCode()?.hooks.size) || missingHooks().length > 0;

/** The hooks that run for a model's records: its ancestors' from the root down, and then its own. */
export function hooksOf(catalog: Catalog, model: Model, hook: HookName): ModelHook[] {
  if (!hasHooks() || model.isLink) return [];
  const missing = missingHooks().filter((one) => one.hook === hook);
  return catalog
    .lineage(model)
    .toReversed()
    .flatMap(({ key }) => {
      const run = siteCode()?.hooks.get(key)?.[hook];
      return run || missing.some((one) => one.model === key) ? { name: hookName(key, hook), run } : [];
    });
}

export function modelsWithHook(catalog: Catalog, hook: HookName): Model[] {
  return hasHooks() ? catalog.models.filter((model) => hooksOf(catalog, model, hook).length > 0) : [];
}
