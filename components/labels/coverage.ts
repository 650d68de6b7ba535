import { fold } from "@/lib/i18n/fold";
import type { Translatable } from "./texts";

export interface TextFilter {
  model: string;
  search: string;
  /** Keeps only the texts that one of these languages lacks. */
  missingIn?: string[];
}

const baseOf = (tag: string): string | undefined => tag.split("-")[0];

/** What a reader of a language gets without falling back on another: `pt-BR` and `pt` stand in for each other. */
export function wordsIn(
  { words, standIn }: Translatable,
  tag: string,
  siteLanguage: string,
): string | undefined {
  const related = Object.keys(words).find((other) => baseOf(other) === baseOf(tag));
  return (
    words[tag] ?? (related && words[related]) ?? (baseOf(tag) === baseOf(siteLanguage) ? standIn : undefined)
  );
}

export function countMissing(texts: Translatable[], tag: string, siteLanguage: string): number {
  return texts.filter((text) => wordsIn(text, tag, siteLanguage) === undefined).length;
}

/** The built-in model comes in languages that the site may have no use for, so it does not count. */
export function languagesInUse(texts: Translatable[]): string[] {
  return [...new Set(texts.flatMap(({ model, words }) => (model === "user" ? [] : Object.keys(words))))];
}

export function filterTexts(
  texts: Translatable[],
  { model, search, missingIn }: TextFilter,
  siteLanguage: string,
): Translatable[] {
  const terms = fold(search).split(/\s+/).filter(Boolean);
  const isFound = ({ keys, words, standIn = "" }: Translatable): boolean => {
    const all = fold([...keys, standIn, ...Object.values(words)].join(" "));
    return terms.every((term) => all.includes(term));
  };
  return texts.filter(
    (text) =>
      (!model || text.model === model) &&
      (!missingIn || missingIn.some((tag) => wordsIn(text, tag, siteLanguage) === undefined)) &&
      isFound(text),
  );
}
