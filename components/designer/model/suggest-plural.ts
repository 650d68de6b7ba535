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

/** Only regular English is guessed. */
export function suggestPlural(label: string): string {
  const [head, tail] = splitAtNoun(label);
  if (!/[a-z]$/.test(head)) return "";
  if (/(ss|us|x|z|ch|sh)$/.test(head)) return `${head}es${tail}`;
  if (/[^aeiou]y$/.test(head)) return `${head.slice(0, -1)}ies${tail}`;
  return `${head}${head.endsWith("s") ? "" : "s"}${tail}`;
}

export function suggestSingular(plural: string): string {
  const [head, tail] = splitAtNoun(plural);
  return head.replace(/ies$/, "y").replace(/(?<=ss|x|ch|sh)es$|(?<![su])s$/, "") + tail;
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
