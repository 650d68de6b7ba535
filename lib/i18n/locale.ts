import { digitsIn, withDigits } from "./digits";
import { cachedByArguments } from "./intl";

/** No header carries a browser's time zone, so it sends this cookie. */
export const TIME_ZONE_COOKIE = "fieldhouse.zone";

/** The languages of the product's own words, each under its own name. */
export const productLanguages = {
  en: "English",
  pl: "Polski",
  de: "Deutsch",
  es: "Español",
  fr: "Français",
  ar: "العربية",
} as const;

export type ProductLanguage = keyof typeof productLanguages;

export interface Locale {
  /** How numbers and dates are written, such as `en-GB`. */
  tag: string;
  /** The language of the product's own words. */
  language: ProductLanguage;
  /** The languages to look for in a label, best first. The site's language is always among them. */
  fallbacks: string[];
  timeZone: string;
}

export function isProductLanguage(tag: string): tag is ProductLanguage {
  return Object.hasOwn(productLanguages, tag);
}

export function canonicalTag(tag: string): string | undefined {
  try {
    return new Intl.Locale(tag).baseName;
  } catch {
    return undefined;
  }
}

/** The tags of an Accept-Language header, best first. What is malformed is passed over. */
export function acceptedLanguages(header: string | null): string[] {
  return (header?.split(",", 20) ?? [])
    .map((entry) => {
      const [tag = "", quality = "1"] = entry.split(/;\s*q=/i);
      return { tag: canonicalTag(tag.trim()), quality: Number(quality) };
    })
    .filter(({ quality }) => quality > 0)
    .sort((a, b) => b.quality - a.quality)
    .flatMap(({ tag }) => tag ?? []);
}

/** `zh-Hant-TW`, `zh-Hant`, `zh`. */
function withParents(tag: string): string[] {
  const parts = tag.split("-");
  return parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join("-"));
}

const firstSupported = cachedByArguments((tags: string[]): string =>
  withDigits(Intl.DateTimeFormat.supportedLocalesOf(tags)[0] ?? "en"),
);

export function localeFor(wanted: string[], siteLanguage: string, timeZone: string): Locale {
  const fallbacks = [...new Set([...wanted, siteLanguage].flatMap(withParents))];
  return {
    tag: firstSupported(fallbacks),
    language: fallbacks.find(isProductLanguage) ?? "en",
    fallbacks,
    timeZone,
  };
}

/** A chosen language, in the browser's regional form when it has one: `en` and `en-GB` give `en-GB`. */
export function preferring(chosen: string, accepted: string[]): string[] {
  return [accepted.find((tag) => withParents(tag).includes(chosen)) ?? chosen];
}

/** The tag that messages are worded with: their language for plurals, and the reader's region for numbers. */
export function wordingTag({ tag, language }: Locale): string {
  const [region = language] = withParents(tag).includes(language) ? tag.split("-u-") : [];
  return `${region}-u-nu-${digitsIn(tag)}`;
}
