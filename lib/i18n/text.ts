import type { Locale } from "./locale";

/** Words written by users: one string for everybody, or a map from language tag to string. */
export type Text = string | Record<string, string>;

export interface Labelled {
  key: string;
  label?: Text;
}

export function translationsOf(text: Text | undefined, siteLanguage: string): Record<string, string> {
  return typeof text === "string" ? { [siteLanguage]: text } : (text ?? {});
}

function bestTranslation(text: Text | undefined, locale: Locale): string | undefined {
  if (typeof text !== "object") return text;
  const entries = Object.entries(text);
  for (const wanted of locale.fallbacks) {
    const found =
      entries.find(([tag]) => tag === wanted) ?? entries.find(([tag]) => tag.startsWith(`${wanted}-`));
    if (found) return found[1];
  }
  return undefined;
}

/** For help and groups, where words in any language are better than none. */
export function translate(text: Text | undefined, locale: Locale): string | undefined {
  return bestTranslation(text, locale) ?? (typeof text === "object" ? Object.values(text)[0] : undefined);
}

export function humanize(key: string): string {
  const words = key.replaceAll("_", " ").trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function labelOf({ key, label }: Labelled, locale: Locale): string {
  return bestTranslation(label, locale) ?? humanize(key);
}

/** A label as a message's parameter, to be worded when the reader is known. */
export function named(item: Labelled): (locale: Locale) => string {
  return (locale) => labelOf(item, locale);
}

/** Plurals are never guessed. Without one in the reader's language, the label in that language is used. */
export function pluralOf(item: Labelled & { plural?: Text }, locale: Locale): string {
  for (const tag of locale.fallbacks) {
    const only = { ...locale, fallbacks: [tag] };
    const label = typeof item.label === "object" ? item.label : undefined;
    const found = bestTranslation(item.plural, only) ?? bestTranslation(label, only);
    if (found) return found;
  }
  return labelOf(item, locale);
}

const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}]/u;

/** An arrow keeps its direction among right-to-left words, where "›" is mirrored with them. */
export function arrowAmong(labels: string[]): string {
  return RIGHT_TO_LEFT.test(labels.join()) ? " › " : " → ";
}

/** The labels of a path through references, such as "Order → Customer". */
export function joinSteps(labels: string[]): string {
  return labels.join(arrowAmong(labels));
}
