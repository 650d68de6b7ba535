/** Text as a search compares it. `fieldhouse.searchable` does the same in SQL, and a test holds the two together. */

/** Accents; Cyrillic, Hebrew, Arabic, Syriac and N'Ko points; the tatweel; Vedic accents; what is invisible. */
const OPTIONAL =
  /[\u0300-\u0337\u0339-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe20-\ufe2f\u0640\u07fa\u06e5\u06e6\u0951-\u0954\p{DI}]|(?=\p{M})[\u0483-\u074a\u07eb-\u07f3\u08d3-\u08ff]/u;

/** These marks make Cyrillic letters of their own, such as й, ї and ѓ. The ё is commonly typed as е. */
const KEPT = /[\u0400-\u0434\u0436-\u04ff][\u0304\u0306\u0308\u030b]|[гк]\u0301/u;

const MARKS = new RegExp(`(${KEPT.source})|${OPTIONAL.source}`, "gu");

/** Latin letters that Unicode does not split into a base and an accent. */
const PLAIN_LETTERS: Record<string, string> = {
  ł: "l",
  ø: "o",
  đ: "d",
  ð: "d",
  ħ: "h",
  ı: "i",
  ß: "ss",
  æ: "ae",
  œ: "oe",
  þ: "th",
};

/** With the final sigma, alef wasla, and the Persian yeh and kaf. */
const VARIANTS: Record<string, string> = {
  ...PLAIN_LETTERS,
  ς: "σ",
  "\u0671": "\u0627",
  "\u06cc": "\u064a",
  "\u06a9": "\u0643",
};

/** Unicode keeps each script's digits together, from 0 to 9. */
function latinDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(code - before - 1))) before += 1;
  return String(before % 10);
}

/** Without case, optional marks, or variants of width, digits and spaces. Letters that differ stay apart. */
export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(MARKS, "$1")
    .normalize()
    .replace(/[^ -~]/gu, (sign) => VARIANTS[sign] ?? (/\p{Nd}/u.test(sign) ? latinDigit(sign) : sign));
}

/** Lower case without Latin accents. Unlike `fold` it keeps the marks of other scripts, so the result can be shown. */
export function foldLatin(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, "")
    .replace(/\p{Script=Latin}/gu, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize();
}

export function foldedWords(text: string): string[] {
  return fold(text).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

/** Also without spaces and punctuation, for a name that people write in many ways. */
export function foldedName(text: string): string {
  return foldedWords(text).join("");
}
