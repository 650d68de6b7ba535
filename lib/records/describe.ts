import type { Actor } from "../access/actor";
import { rightsOf } from "../access/rights";
import type { Locale } from "../i18n/locale";
import { reading } from "./context";
import { type ModelSummary, type ModelView, summarizeModel, viewModel } from "./model-view";

export async function describeModel(actor: Actor, modelKey: string, locale: Locale): Promise<ModelView> {
  const rights = rightsOf(await reading(actor));
  const model = rights.catalog.model(modelKey);
  rights.authorize("read", model);
  return viewModel(rights, model, locale);
}

/** The models that an actor may read. */
export async function describeModels(actor: Actor, locale: Locale): Promise<ModelSummary[]> {
  const rights = rightsOf(await reading(actor));
  return rights.catalog.models
    .filter((model) => rights.may("read", model))
    .map((model) => summarizeModel(rights, model, locale));
}
