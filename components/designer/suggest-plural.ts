import { type Text, translationsOf } from "@/lib/i18n/text";

/** Only regular English is guessed. In "Bill of lading" it is not the last word that changes. */
export function suggestPlural(label: string): string {
  const [, head = "", tail = ""] = /^(.*?)( (?:of|in|for|to) .*)?$/.exec(label.trim()) ?? [];
  if (!/[a-z]$/.test(head)) return "";
  if (/(ss|us|x|z|ch|sh)$/.test(head)) return `${head}es${tail}`;
  if (/[^aeiou]y$/.test(head)) return `${head.slice(0, -1)}ies${tail}`;
  return `${head}${head.endsWith("s") ? "" : "s"}${tail}`;
}

/** A plural follows the English label for as long as it is the one suggested. */
export function followLabel(
  { label, plural }: { label?: Text; plural?: Text },
  newLabel: Text | undefined,
  siteLanguage: string,
): Text | undefined {
  const tag = siteLanguage.startsWith("en-") ? siteLanguage : "en";
  const suggestedBy = (text: Text | undefined): string =>
    suggestPlural(translationsOf(text, siteLanguage)[tag] ?? "");
  const { [tag]: english = "", ...others } = translationsOf(plural, siteLanguage);
  if (english !== suggestedBy(label)) return plural;
  const followed = suggestedBy(newLabel) ? { [tag]: suggestedBy(newLabel), ...others } : others;
  return Object.keys(followed).length > 0 ? followed : undefined;
}
