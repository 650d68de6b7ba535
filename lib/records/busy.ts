import { rightsOf } from "../access/rights";
import { type LongWork, longWorkUnderWay } from "../db/locks/long-work";
import { relatedModels } from "../formula/related-models";
import { word } from "../i18n/messages";
import { pluralOf } from "../i18n/text";
import type { Locale } from "../i18n/locale";
import type { Model } from "../models/definitions";
import { type Refusal, refusal } from "../problems";
import type { Context } from "../query/context";

/** A sentence such as "An import into Orders is running." */
export function wordLongWork(locale: Locale, kind: LongWork["kind"] | "other", model?: Model): string {
  return word(locale, "problems", "long_work", { kind, model: model ? pluralOf(model, locale) : "_" });
}

/** The refusal of a write that gave up waiting for a lock. It names the long work that most likely holds it. */
export async function busyRefusal(context: Context, modelKey: string | undefined): Promise<Refusal> {
  const { db, catalog } = context;
  const own = catalog.models.filter(({ key }) => key === modelKey).map(({ id }) => id);
  const related = relatedModels([catalog], own);
  const running = await longWorkUnderWay(db);
  const work =
    running.find(({ model }) => own.includes(model)) ??
    running.find(({ model }) => related.has(model) || own.length === 0) ??
    running.find(({ kind }) => kind === "change");
  const model = catalog.findModel(work?.model);
  const named = model && rightsOf(context).reaches(model) ? model : undefined;
  return refusal(409, "busy", { cause: (locale) => wordLongWork(locale, work?.kind ?? "other", named) });
}
