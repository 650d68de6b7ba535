import { isPlainObject, parseJson, stringifyJson } from "../../json";

/** Parses booleans, placeholders and lists in users' files. */

const YES = "true yes y tak prawda ja wahr oui vrai sí si verdadero sim vero waar ano да evet نعم ✓ ✔ ☑ ✅";
const NO = "false no n nie fałsz nein falsch non faux falso não nee onwaar nej ne нет hayır لا ✗ ✘ ☐ ❌";

const answers = (words: string, answer: boolean): [string, boolean][] =>
  words.split(" ").map((word) => [word, answer]);

const PLAIN_ANSWERS = new Map([...answers(YES, true), ...answers(NO, false)]);
const TERSE_ANSWERS = new Map([
  ...answers("1 t j x on checked", true),
  ...answers("0 f off unchecked", false),
]);

/** `isExpected` says that the column holds booleans, and then short forms such as `x` and `0` count too. */
export function readYesOrNo(text: string, isExpected = false): boolean | undefined {
  const word = text.length > 12 ? "" : text.normalize().trim().toLowerCase();
  return PLAIN_ANSWERS.get(word) ?? (isExpected ? TERSE_ANSWERS.get(word) : undefined);
}

/** Whether a text such as `n/a` stands for a missing number or date. Text columns keep it as it is. */
export function isPlaceholder(text: string): boolean {
  return /^\s*([-–—.…?]{0,3}|:|#?n\/?a|n\.a\.|null|none|nan|\\N|k\.a\.|b\/d)\s*$/i.test(text);
}

function jsonList(text: string): unknown[] | undefined {
  try {
    const list = text.startsWith("[") && parseJson(text, 10);
    return Array.isArray(list) ? list : undefined;
  } catch {
    return undefined;
  }
}

/** Several values in one cell: a JSON list, or else separated by line breaks, semicolons or commas. */
export function readList(text: string): unknown[] {
  const separator = [/\r?\n/, /;/].find((candidate) => candidate.test(text)) ?? ",";
  return (
    jsonList(text) ??
    text
      .split(separator)
      .map((item) => item.trim())
      .filter(Boolean)
  );
}

/** Joins the items with commas if `readList` would read them back unchanged, and otherwise writes JSON. */
export function writeList(items: unknown[]): string {
  const plain = items.some(isPlainObject) ? "" : items.join(", ");
  return stringifyJson(readList(plain)) === stringifyJson(items) ? plain : stringifyJson(items);
}
