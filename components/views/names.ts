import type { Text } from "@/lib/i18n/text";

/** A view's name by language, as it is typed. */
export type Names = Record<string, string>;

/**
 * The label to send, in which a blank clears its language. Every reader falls back on the site's language, so a shared
 * view borrows a name for that if it has none.
 */
export function labelFrom(names: Names, siteLanguage: string, isShared: boolean): Text {
  const trimmed = Object.entries(names).map(([tag, name]) => [tag, name.trim()] as const);
  const given = trimmed.filter(([, name]) => name);
  const [, first = ""] = given[0] ?? [];
  if (given.every(([tag]) => tag === siteLanguage)) return first;
  const label = Object.fromEntries(trimmed);
  return isShared && !label[siteLanguage] ? { ...label, [siteLanguage]: first } : label;
}
