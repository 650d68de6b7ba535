import Big from "big.js";
import { digitsIn, localDigits, plainTyping } from "./digits";
import type { Locale } from "./locale";
import { cachedByArguments, plainSpaces } from "./intl";

/** Numbers as people write them. All of it works on digit strings, because a float would round them. */

export interface NumberStyle {
  currency?: string;
  percent?: boolean;
}

export const numberFormat = cachedByArguments(
  (tag: string, options: Intl.NumberFormatOptions) =>
    new Intl.NumberFormat(tag, { numberingSystem: digitsIn(tag), ...options }),
);

/** A record's own currency is whatever was typed, and `Intl` throws for any but three letters. */
export function isCurrencyCode(text: string | undefined): boolean {
  return /^[A-Z]{3}$/.test(text ?? "");
}

/** Those that go with Latin digits, which inputs hold. Austria groups money in another way than other numbers. */
function separators(locale: Locale, currency?: string): { group: string; decimal: string } {
  const style = isCurrencyCode(currency) ? ({ style: "currency", currency } as const) : {};
  const parts = numberFormat(locale.tag, { ...style, numberingSystem: "latn" }).formatToParts(1234567.8);
  const find = (type: string): string | undefined => parts.find((part) => part.type === type)?.value;
  return { group: find("group") ?? ",", decimal: find("decimal") ?? "." };
}

export function placesOf(digits: string): number {
  const point = digits.indexOf(".");
  return point < 0 ? 0 : digits.length - point - 1;
}

function movePoint(digits: string, places: number): string {
  return new Big(digits).times(`1e${places}`).toFixed(Math.max(placesOf(digits) - places, 0));
}

/** Intl writes at most 20 places, so `withFraction` lays out one, which the real ones then replace. */
const layouts = cachedByArguments((tag: string, currency?: string, percent?: boolean) => {
  const style: Intl.NumberFormatOptions = percent
    ? { style: "unit", unit: "percent" }
    : isCurrencyCode(currency)
      ? { style: "currency", currency }
      : {};
  const withPlaces = (places: number): Intl.NumberFormat =>
    numberFormat(tag, { ...style, minimumFractionDigits: places, maximumFractionDigits: places });
  const { minimumFractionDigits: fewestPlaces = 0 } = numberFormat(tag, style).resolvedOptions();
  return { fewestPlaces, bare: withPlaces(0), withFraction: withPlaces(1), zero: localDigits("0", tag) };
});

export function formatNumber(
  digits: string,
  locale: Locale,
  { currency, percent }: NumberStyle = {},
): string {
  const { tag } = locale;
  if (currency && !isCurrencyCode(currency)) return `${formatNumber(digits, locale)} ${currency}`;
  const { fewestPlaces, bare, withFraction, zero } = layouts(tag, currency, percent);
  const [whole = "0", given = ""] = (percent ? movePoint(digits, 2) : digits).split(".");
  const fraction = given.padEnd(fewestPlaces, "0");
  // Intl is several times quicker with a float, which holds this many digits exactly.
  const exact = whole.length <= 15 ? Number(whole) : (whole as Intl.StringNumericLiteral);
  const written = (fraction ? withFraction : bare).format(exact);
  if (!fraction) return plainSpaces(written);
  // No sign or symbol has a digit in it, so the last zero is that one place.
  const place = written.lastIndexOf(zero);
  return plainSpaces(written.slice(0, place) + localDigits(fraction, tag) + written.slice(place + 1));
}

/** A mean comes with twenty places, also for whole numbers. */
export function roundMean(digits: string, { scale = 0, percent }: NumberStyle & { scale?: number }): string {
  return new Big(digits).toFixed(Math.max(scale, percent ? 3 : 2));
}

/** The decimal places of a currency's smallest coin: 2 for euros, and none for yen. */
export function centPlaces(currency: string): number {
  return layouts("en", currency).fewestPlaces;
}

/** Fills up a fraction that is shorter than the currency's, so that 4.5 euros read 4.50. */
export function withCents(digits: string, currency: string): string {
  const [whole, fraction] = digits.split(".");
  return fraction ? `${whole}.${fraction.padEnd(centPlaces(currency), "0")}` : digits;
}

/** A number as it stands in an input: no grouping and no symbol. */
export function numberToText(digits: string, locale: Locale, { percent }: NumberStyle = {}): string {
  return (percent ? movePoint(digits, 2) : digits).replace(".", separators(locale).decimal);
}

export function currencySymbol(currency: string, locale: Locale): string {
  if (!isCurrencyCode(currency)) return currency;
  const parts = numberFormat(locale.tag, { style: "currency", currency }).formatToParts(0);
  return parts.find((part) => part.type === "currency")?.value ?? currency;
}

/** Reads a typed number. A separator out of place is refused, since `1,5` must never become 15. */
export function numberFromText(text: string, locale: Locale, style: NumberStyle = {}): string | undefined {
  const { decimal } = separators(locale);
  const { group } = separators(locale, style.currency);
  const symbols = style.percent
    ? ["%", "٪"]
    : style.currency
      ? [plainTyping(currencySymbol(style.currency, locale)), style.currency]
      : [];
  const bare = symbols
    .reduce((rest, symbol) => rest.replace(symbol, ""), plainTyping(text))
    .replaceAll("٬", group)
    .replaceAll("٫", decimal)
    .trim()
    .replace(/\s/g, "_")
    .replaceAll(/['’]/.test(group) ? /['’]/g : group, "_")
    .replace(decimal, ".");
  const match = /^([+-]?)_?(\d*|[1-9]\d{0,2}(?:_\d{2,3})*_\d{3})(?:\.(\d*))?$/.exec(bare);
  if (!match || !(match[2] || match[3])) return undefined;
  const [, sign, whole = "", fraction] = match;
  const digits = `${sign === "-" ? "-" : ""}${whole.replaceAll("_", "") || "0"}${fraction ? `.${fraction}` : ""}`;
  return style.percent ? movePoint(digits, -2) : digits;
}
