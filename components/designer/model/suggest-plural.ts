import { type Text, translationsOf } from "@/lib/i18n/text";

interface Names {
  label?: Text;
  plural?: Text;
}

/** In "Bill of lading" it is not the last word that changes. */
function splitAtNoun(words: string): [head: string, tail: string] {
  const [, head = "", tail = ""] = /^(.*?)( (?:of|in|for|to) .*)?$/.exec(words.trim()) ?? [];
  return [head, tail];
}

/** Those that a model is likely to be named by. The first few are the same in the plural. */
const IRREGULAR: [singular: string, plural: string][] = [
  ["staff", "staff"],
  ["equipment", "equipment"],
  ["feedback", "feedback"],
  ["series", "series"],
  ["person", "people"],
  ["child", "children"],
  ["man", "men"],
  ["woman", "women"],
  ["shelf", "shelves"],
  ["analysis", "analyses"],
  ["diagnosis", "diagnoses"],
  ["criterion", "criteria"],
  ["quiz", "quizzes"],
];

/** The words with the last in its other form, if that is irregular. */
function irregular(words: string, from: 0 | 1): string | undefined {
  const last = words.split(" ").at(-1) ?? "";
  const other = IRREGULAR.find((forms) => forms[from] === last.toLowerCase())?.[1 - from];
  // Both forms have the same first letter, which keeps its case.
  return other && words.slice(0, 1 - last.length) + other.slice(1);
}

/** Only English is guessed. */
export function suggestPlural(label: string): string {
  const [head, tail] = splitAtNoun(label);
  if (!/[a-z]$/.test(head)) return "";
  const known = irregular(head, 0);
  if (known) return known + tail;
  if (/(ss|us|x|z|ch|sh)$/.test(head)) return `${head}es${tail}`;
  if (/[^aeiou]y$/.test(head)) return `${head.slice(0, -1)}ies${tail}`;
  return `${head}${head.endsWith("s") ? "" : "s"}${tail}`;
}

export function suggestSingular(plural: string): string {
  const [head, tail] = splitAtNoun(plural);
  const regular = head.replace(/ies$/, "y").replace(/(?<=ss|x|ch|sh)es$|(?<![su])s$/, "");
  return (irregular(head, 1) ?? regular) + tail;
}

/** One text follows another's English wording for as long as it still equals the suggestion. */
function follow(
  text: Text | undefined,
  [from, to]: (Text | undefined)[],
  suggest: (words: string) => string,
  siteLanguage: string,
): Text | undefined {
  const tag = siteLanguage.startsWith("en-") ? siteLanguage : "en";
  const suggestedBy = (source: Text | undefined): string =>
    suggest(translationsOf(source, siteLanguage)[tag] ?? "");
  const { [tag]: english = "", ...others } = translationsOf(text, siteLanguage);
  if (english !== suggestedBy(from)) return text;
  const followed = suggestedBy(to) ? { [tag]: suggestedBy(to), ...others } : others;
  return Object.keys(followed).length > 0 ? followed : undefined;
}

/** The plural that goes with a new label. */
export function followLabel(names: Names, label: Text | undefined, siteLanguage: string): Text | undefined {
  return follow(names.plural, [names.label, label], suggestPlural, siteLanguage);
}

/** The label that goes with a new plural. */
export function followPlural(names: Names, plural: Text | undefined, siteLanguage: string): Text | undefined {
  return follow(names.label, [names.plural, plural], suggestSingular, siteLanguage);
}
