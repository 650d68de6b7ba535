import { foldedWords } from "../../i18n/fold";

/** Ranks names against typed text. It is pure, so the browser can rank commands the way the server ranks records. */

/** From 4 for an exact match down to 0 when a typed word is missing. Ignores case, accents and punctuation. */
export function closeness(name: string, typed: string): number {
  const [words, wanted] = [foldedWords(name), foldedWords(typed)];
  const [whole, start] = [words.join(" "), wanted.join(" ")];
  if (wanted.length === 0 || !wanted.every((word) => whole.includes(word))) return 0;
  if (whole.startsWith(start)) return whole === start ? 4 : 3;
  return wanted.every((part) => words.some((word) => word.startsWith(part))) ? 2 : 1;
}

/** Those that are equally close keep their order. */
export function closestFirst<Item>(items: Item[], closenessOf: (item: Item) => number): Item[] {
  return items
    .map((item) => ({ item, score: closenessOf(item) }))
    .sort((a, b) => b.score - a.score)
    .map(({ item }) => item);
}
