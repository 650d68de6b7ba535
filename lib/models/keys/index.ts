import { slugify } from "../../fields/slug";
import { limits } from "../../limits";

const reservedWords = ["and", "or", "not", "in", "true", "false", "null"];

export const KEY_PATTERN = /^[a-z][a-z0-9_]*$/;

export function isKey(text: string): boolean {
  return KEY_PATTERN.test(text) && text.length <= limits.keyLength && !reservedWords.includes(text);
}

/** A valid key that resembles a label and is not among those taken. */
export function suggestKey(label: string, taken: string[], fallback: string): string {
  const plain = slugify(label)
    .replace(/[^a-z0-9]+/g, "_")
    .replace(/^_|_$/g, "");
  const stem = (/^[a-z]/.test(plain) ? plain : [fallback, plain].filter(Boolean).join("_")).slice(0, 58);
  let key = stem;
  for (let number = 2; taken.includes(key) || !isKey(key); number += 1) key = `${stem}_${number}`;
  return key;
}
