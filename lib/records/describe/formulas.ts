import type { Actor } from "../../access/actor";
import { readableModel, rightsOf } from "../../access/rights";
import type { Locale } from "../../i18n/locale";
import { reading } from "../context";
import type { FieldView } from "./field-view";
import { type ModelNames, type Vocabulary, vocabularyOf } from "./vocabulary";

export interface DescribedNames extends ModelNames {
  key: string;
}

export async function loadVocabulary(actor: Actor, locale: Locale): Promise<Vocabulary> {
  return vocabularyOf(rightsOf(await reading(actor)), locale);
}

const targetsOf = (fields: FieldView[]): string[] =>
  fields.flatMap(({ targets }) => targets.map(({ key }) => key));

/** What a model's filter can name: the model, the models that refer to it, the user, and everything these refer to. */
export async function describeVocabulary(
  actor: Actor,
  modelKey: string,
  locale: Locale,
): Promise<DescribedNames[]> {
  const context = await reading(actor);
  const model = readableModel(context, modelKey);
  const vocabulary = vocabularyOf(rightsOf(context), locale);
  const keys = new Set([model.key, "$user", ...targetsOf(vocabulary(model.key)?.related ?? [])]);
  const found: DescribedNames[] = [];
  for (const key of keys) {
    const names = vocabulary(key);
    if (!names) continue;
    found.push({ key, ...names });
    for (const target of targetsOf([...names.fields, ...names.system])) keys.add(target);
  }
  return found;
}
