import { localeFor } from "@/lib/i18n/locale";
import { type Labelled, labelOf } from "@/lib/i18n/text";
import type { Catalog } from "@/lib/models/catalog";
import { toBlueprint } from "@/lib/schema/export";
import { languagesInUse } from "../../../labels/coverage";
import { listTexts } from "../../../labels/texts";

/** The labels that templates write into the definitions. */
export const phrases = [
  ...["status", "draft", "sent", "approved", "rejected"],
  ...["send", "approve", "reject", "revise", "reason", "rejectionReason", "locked", "make"],
  ...["tell", "told", "remind", "reminded", "webhook"],
] as const;

export type Phrase = (typeof phrases)[number];

/** By language. */
export type Phrasebook = Record<string, Record<Phrase, string>>;

/** Gives a phrase in each of the site's languages. The model's label takes the place of `{model}`. */
export type Say = (phrase: Phrase, model?: Labelled) => Record<string, string>;

/** These write a noun in lower case inside a phrase. "VAT return" keeps its capitals. */
const LOWER_CASE_NOUNS = ["en", "fr", "es"];

export function sayingFor(catalog: Catalog, siteLanguage: string, phrasebook: Phrasebook): Say {
  const tags = [siteLanguage, ...languagesInUse(listTexts(toBlueprint(catalog), siteLanguage))];
  const known = [...new Set(tags.map((tag) => new Intl.Locale(tag).language))].filter(
    (tag) => phrasebook[tag],
  );
  const nounIn = (language: string, model: Labelled): string => {
    const label = labelOf(model, localeFor([language], siteLanguage, catalog.timeZone));
    return LOWER_CASE_NOUNS.includes(language)
      ? label.replace(/^\p{Lu}(?=\P{Lu}*$)/u, (first) => first.toLowerCase())
      : label;
  };
  return (phrase, model) =>
    Object.fromEntries(
      (known.length > 0 ? known : ["en"]).map((language) => [
        language,
        String(phrasebook[language]?.[phrase]).replace("{model}", () =>
          model ? nounIn(language, model) : "",
        ),
      ]),
    );
}
