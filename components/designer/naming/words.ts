import { type Text, translationsOf } from "@/lib/i18n/text";

export interface Words {
  /** In the language being edited. */
  own?: string;
  /** What its readers get while it has none. */
  fallback?: string;
  changedTo(words: string): Text;
}

/** A text stays a plain string until it is translated. */
export function wordsOf(text: Text | undefined, language: string, siteLanguage: string): Words {
  const all = translationsOf(text, siteLanguage);
  const isPlain = typeof text !== "object" && language === siteLanguage;
  return {
    own: all[language],
    fallback: all[siteLanguage] ?? Object.values(all)[0],
    changedTo: (words) => (isPlain ? words : { ...all, [language]: words }),
  };
}
