import { foldedWords } from "../../i18n/fold";

/** Ranks names by what was typed. It is pure, so that the browser ranks its commands as the server does records. */

/** From 4, for the very name, down to 0, for one that lacks a typed word. Case, accents and punctuation do not count. */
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
