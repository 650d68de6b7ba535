import { limits } from "../../limits";
import { quotable } from "../../problems";
import { FormulaError } from "../error";

/**
 * Checks the regular expressions of `matches`, with no database. They are PostgreSQL's, without what can make a match
 * slow. `fieldhouse.safe_pattern` applies the same rules to a pattern that comes from data.
 */

const TOKEN = /\[\^?\]?(?:\[:[a-z]+:\]|\\.|[^\]\\[]|\[(?!:))*\]|\\.|\(\?.|\{\d{1,3}(?:,\d{0,3})?\}|./gsu;
const IN_BRACKETS = /\[:[a-z]+:\]|\\u[\da-fA-F]{4}|\\.|./gsu;

const CLASS =
  /^(?:\\[dswDSW]|\[:(?:alnum|alpha|ascii|blank|cntrl|digit|graph|lower|print|punct|space|upper|word|xdigit):\])$/;
const CONTROLS: Record<string, string> = { "\\t": "\t", "\\n": "\n", "\\r": "\r", "\\f": "\f", "\\v": "\v" };

/** PostgreSQL's largest count in braces. */
const MAX_REPEATS = 255;

/** The time to compile a pattern grows steeply with its anchors and its parts that may be empty, so those count as more. */
const ANCHOR_SIZES = new Map([
  ...["^", "$", "\\A", "\\Z"].map((anchor) => [anchor, 100] as const),
  ...["\\m", "\\M", "\\y", "\\Y"].map((edge) => [edge, 150] as const),
]);
const OPTIONAL_SIZE = 5;

/** The one character that a token stands for, if it does. */
function characterOf(token: string): string | undefined {
  if (/^\\u[\da-f]{4}$/i.test(token)) return String.fromCharCode(parseInt(token.slice(2), 16));
  if (!token.startsWith("\\")) return [...token].length === 1 ? token : undefined;
  return CONTROLS[token] ?? (/^\\[^\p{L}\p{N}]$/u.test(token) ? token.slice(1) : undefined);
}

function isValidBracket(bracket: string): boolean {
  const items =
    bracket
      .replace(/^\[\^?/, "")
      .slice(0, -1)
      .match(IN_BRACKETS) ?? [];
  const codeOf = (item = ""): number => characterOf(item)?.codePointAt(0) ?? NaN;
  for (let at = 0; at < items.length; at += 1) {
    const item = items[at] ?? "";
    if (item === "[" && [".", "="].includes(items[at + 1] ?? "")) return false;
    if (item === "-" && at > 0 && at < items.length - 1) return false;
    const isRange = items[at + 1] === "-" && at + 2 < items.length;
    if (isRange ? !(codeOf(item) <= codeOf(items[(at += 2)])) : !CLASS.test(item) && !characterOf(item)) {
      return false;
    }
  }
  return items.length > 0;
}

/** Whether a token, followed by `rest`, matches one character. */
function isAtom(token: string, rest: string): boolean {
  if (token.startsWith("[")) return token.length > 1 && isValidBracket(token);
  if (token === "\\u") return /^[\da-f]{4}/i.test(rest);
  if (token === "{") return !/^\d/.test(rest);
  return CLASS.test(token) || characterOf(token) !== undefined;
}

/** How often a quantifier writes out what it follows. NaN for one that is not valid. */
function repeatsOf(token: string): number {
  const [least = 1, most = least] = token.match(/\d+/g)?.map(Number) ?? [];
  return least <= most && most <= MAX_REPEATS ? Math.max(most, 1) : NaN;
}

/** Throws a `FormulaError` at `position` for a pattern that is not valid, or could be slow. */
export function checkPattern(pattern: string, position: number): void {
  const tooLarge = new FormulaError("formula_pattern_too_large", position, { max: limits.patternLength });
  const invalid = (found: string): FormulaError =>
    new FormulaError("formula_bad_pattern", position, { found: quotable(found) });
  if ([...pattern].length > limits.patternLength) throw tooLarge;

  const body = pattern.replace(/^\(\?i\)/, "");
  const outerSizes: number[] = [];
  let [size, last] = [0, 0];
  let previous: "atom" | "quantifier" | "other" = "other";
  for (const { 0: token, index } of body.matchAll(TOKEN)) {
    if (token === "(" || token === "(?:") {
      outerSizes.push(size);
      [size, previous] = [0, "other"];
    } else if (token === ")") {
      const outer = outerSizes.pop();
      if (outer === undefined) throw invalid(token);
      [size, last, previous] = [outer + size + 1, size + 1, "atom"];
    } else if (/^(?:\(\?|\\[\dbB])/.test(token)) {
      throw new FormulaError("formula_pattern_unsupported", position, { found: token });
    } else if (token === "|" || (token === "?" && previous === "quantifier")) previous = "other";
    else if (/^(?:[*+?]|\{.)/.test(token)) {
      if (previous !== "atom" || Number.isNaN(repeatsOf(token))) throw invalid(token);
      [size, previous] = [size + last * (repeatsOf(token) - 1), "quantifier"];
    } else if (ANCHOR_SIZES.has(token)) [size, previous] = [size + (ANCHOR_SIZES.get(token) ?? 0), "other"];
    else if (isAtom(token, body.slice(index + token.length))) [size, last, previous] = [size + 1, 1, "atom"];
    else throw invalid(token);
    if (/^(?:[*?|]|\{0)/.test(token)) size += OPTIONAL_SIZE;
    if (size > limits.patternSize) throw tooLarge;
  }
  if (outerSizes.length > 0) throw invalid("(");
}

/** A pattern from a formula's text in quotes. Elsewhere `"\d"` is `d`, but here it keeps its backslash. */
export function readPattern(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\([\\"'])/g, "$1");
}
