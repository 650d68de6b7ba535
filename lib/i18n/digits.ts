/** Where a region writes Arabic-Indic digits, the server says so in the tag, so that no browser can disagree. */
const ARABIC_DIGITS = "-u-nu-arab";

export function withDigits(tag: string): string {
  const isArabic =
    tag.startsWith("ar-") && new Intl.NumberFormat(tag).resolvedOptions().numberingSystem === "arab";
  return isArabic ? tag + ARABIC_DIGITS : tag;
}

export function digitsIn(tag: string): "arab" | "latn" {
  return tag.endsWith(ARABIC_DIGITS) ? "arab" : "latn";
}

/** Latin digits as the tag's reader writes them. */
export function localDigits(digits: string, tag: string): string {
  if (digitsIn(tag) === "latn") return digits;
  return digits.replace(/\d/g, (digit) => String.fromCharCode(0x660 + Number(digit)));
}

/** What was typed or pasted, with Latin digits, a plain minus, no Arabic vowel signs and nothing invisible. */
export function plainTyping(text: string): string {
  return withoutDirectionMarks(text)
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[\u064b-\u0652]/g, "")
    .replaceAll("\u2212", "-")
    .trim();
}

/** Takes out the invisible marks that steer direction. They come along when right-to-left text is copied. */
function withoutDirectionMarks(text: string): string {
  return text.replace(/[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g, "");
}
