import { isKey, suggestKey } from "../../models/keys";

/** Keys from the names that a database has. */

/** `OrderID` and `order_id` as the same two words. */
export function snakeCase(name: string): string {
  return name
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1_$2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1_$2")
    .replace(/[\s-]+/g, "_")
    .toLowerCase();
}

export function keyFor(name: string, fallback: string): string {
  return isKey(name) ? name : suggestKey(snakeCase(name), [], fallback);
}

/** Takes a key that is not taken yet: the first of the names that makes one, or else the last with a number. */
export function takeKey(taken: Set<string>, names: string[], fallback: string): string {
  const keys = names.map((name) => keyFor(name, fallback));
  const key =
    keys.find((candidate) => !taken.has(candidate)) ?? suggestKey(keys.at(-1) ?? "", [...taken], fallback);
  taken.add(key);
  return key;
}

/** What a foreign key's column calls its target: `billing_address` for `billing_address_id`. */
export function withoutIdSuffix(name: string): string {
  return name.replace(/(?<=.)(?:[_ ](?:id|ID|Id|fk|uuid)|(?<=\p{Ll})(?:ID|Id))$/u, "");
}

/** By English rules, as most tables are named. One that is plural already stays. */
export function plural(name: string): string {
  if (/[^su]s$|^(people|staff|children|media|data)$/.test(name)) return name;
  if (/[^aeiou]y$/.test(name)) return `${name.slice(0, -1)}ies`;
  return /(s|x|z|ch|sh)$/.test(name) ? `${name}es` : `${name}s`;
}
