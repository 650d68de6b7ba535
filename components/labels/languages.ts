import { fold } from "@/lib/i18n/fold";
import { canonicalTag } from "@/lib/i18n/locale";

export interface Language {
  tag: string;
  name: string;
}

const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const RIGHT_TO_LEFT_SCRIPTS = ["Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg", "Mand", "Samr"];

/** For any language, and not only those of the product. */
export function writingDirection(tag: string): "ltr" | "rtl" {
  return RIGHT_TO_LEFT_SCRIPTS.includes(new Intl.Locale(tag).maximize().script ?? "") ? "rtl" : "ltr";
}

export function languageName(tag: string, reader: string): string {
  return new Intl.DisplayNames(reader, { type: "language" }).of(tag) ?? tag;
}

/**
 * The languages whose name contains the typed text, or whose tag it is. `Intl` has no list, so every two-letter code is
 * tried.
 */
export function findLanguages(typed: string, reader: string): Language[] {
  const names = new Intl.DisplayNames(reader, { type: "language", fallback: "none" });
  const wanted = fold(typed.trim());
  const exact = /^[a-z]{2,3}(-|$)/.test(wanted) ? canonicalTag(wanted) : undefined;
  const byName = LETTERS.flatMap((first) => LETTERS.map((second) => first + second))
    .map((tag) => ({ tag, name: names.of(tag) ?? "" }))
    .filter(
      ({ tag, name }) => name && tag !== exact && canonicalTag(tag) === tag && fold(name).includes(wanted),
    )
    .sort(
      (a, b) =>
        fold(a.name).indexOf(wanted) - fold(b.name).indexOf(wanted) || a.name.localeCompare(b.name, reader),
    );
  if (!exact) return byName;
  const own = { tag: exact, name: names.of(exact) ?? exact };
  // Three letters are more often the start of a name than a tag.
  return wanted.length === 3 ? [...byName, own] : [own, ...byName];
}
