import type { Actor } from "../../access/actor";
import { readableModel, rightsOf } from "../../access/rights";
import type { Locale } from "../../i18n/locale";
import { reading } from "../context";
import { type ModelSummary, summarizeModel } from "./model-summary";
import { type ModelView, viewModel } from "./model-view";

export async function describeModel(actor: Actor, modelKey: string, locale: Locale): Promise<ModelView> {
  const context = await reading(actor);
  return viewModel(rightsOf(context), readableModel(context, modelKey), locale);
}

/** The models that an actor may read. */
export async function describeModels(actor: Actor, locale: Locale): Promise<ModelSummary[]> {
  const rights = rightsOf(await reading(actor));
  return rights.catalog.models
    .filter((model) => rights.may("read", model))
    .map((model) => summarizeModel(rights, model, locale));
}
