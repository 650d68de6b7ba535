import { type Actor, authorize, may } from "../access/actor";
import type { Locale } from "../i18n/locale";
import { reading } from "./context";
import { type ModelSummary, type ModelView, summarizeModel, viewModel } from "./model-view";

export async function describeModel(actor: Actor, modelKey: string, locale: Locale): Promise<ModelView> {
  const { catalog } = await reading(actor);
  const model = catalog.model(modelKey);
  authorize(actor, "read", model);
  return viewModel(actor, catalog, model, locale);
}

/** The models that an actor may read. */
export async function describeModels(actor: Actor, locale: Locale): Promise<ModelSummary[]> {
  const { catalog } = await reading(actor);
  return catalog.models
    .filter((model) => may(actor, "read", model))
    .map((model) => summarizeModel(actor, catalog, model, locale));
}
