/**
 * JSON that keeps every digit. JSON.parse rounds long numbers, and Node 20 cannot show a reviver their
 * source, so they are carried as `ExactNumber`. It is a plain object, to pass from server to browser.
 */

// No stored text may hold U+0000, so no user's key can be mistaken for this one.
const DIGITS = "\u0000number";
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
const WRITTEN_MARKER = /(?<!\\)\{\s*"\\u0000number":\s*"([-+.\deE]+)"\s*\}/g;

export interface ExactNumber {
  [DIGITS]: string;
}

export class JsonTooDeep extends Error {}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !isExactNumber(value);
}

export function isExactNumber(value: unknown): value is ExactNumber {
  if (typeof value !== "object" || value === null || !(DIGITS in value)) return false;
  return typeof value[DIGITS] === "string" && NUMBER.test(value[DIGITS]) && Object.keys(value).length === 1;
}

/** The digits of a number of either kind, or undefined for any other value. */
export function digitsOf(value: unknown): string | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : undefined;
  return isExactNumber(value) ? value[DIGITS] : undefined;
}

export function numberFrom(digits: string): number | ExactNumber {
  return survivesParsing(digits) ? Number(digits) : { [DIGITS]: digits };
}

function significantDigits(digits: string): string {
  return digits
    .replace(/[eE].*|[-.]/g, "")
    .replace(/^0+/, "")
    .replace(/(?<!0)0+$/, "");
}

function survivesParsing(digits: string): boolean {
  // A double keeps any 15 digits.
  if (digits.length <= 15 && /^-?\d+(\.\d+)?$/.test(digits)) return true;
  const parsed = Number(digits);
  return Number.isFinite(parsed) && significantDigits(String(parsed)) === significantDigits(digits);
}

function endOfString(text: string, opening: number): number {
  let index = opening + 1;
  while (index < text.length && text[index] !== '"') index += text[index] === "\\" ? 2 : 1;
  return index + 1;
}

/** How many lists and objects a text has. Each takes far more memory than its two characters. */
export function countContainers(text: string): number {
  const token = /["[{]/g;
  let count = 0;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === '"') token.lastIndex = endOfString(text, match.index);
    else count += 1;
  }
  return count;
}

export function parseJson(text: string, maxDepth = Infinity): unknown {
  const token = /["[\]{}]|-?\d[-+.\deE]*/g;
  let marked = "";
  let copied = 0;
  let depth = 0;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [found] = match;
    if (found === '"') token.lastIndex = endOfString(text, match.index);
    else if (found === "[" || found === "{") depth += 1;
    else if (found === "]" || found === "}") depth -= 1;
    else if (!survivesParsing(found) && NUMBER.test(found)) {
      marked += text.slice(copied, match.index) + JSON.stringify({ [DIGITS]: found });
      copied = token.lastIndex;
    }
    if (depth > maxDepth) throw new JsonTooDeep();
  }
  return JSON.parse(marked + text.slice(copied));
}

export function stringifyJson(value: unknown, indent?: number): string {
  const text = JSON.stringify(value, null, indent);
  if (!text.includes("\\u0000")) return text;
  return text.replace(WRITTEN_MARKER, (marker, digits: string) => (NUMBER.test(digits) ? digits : marker));
}

/** Deep equality of JSON values, in which the order of keys and undefined properties do not count. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => sameJson(item, b[index]));
  }
  if (Array.isArray(a) || Array.isArray(b)) return false;
  const left = new Map(Object.entries(a));
  const right = new Map(Object.entries(b));
  return [...new Set([...left.keys(), ...right.keys()])].every((key) =>
    sameJson(left.get(key), right.get(key)),
  );
}
