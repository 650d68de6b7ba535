/**
 * Keeps a spreadsheet from running a CSV file's text as a formula, by apostrophes that an import removes again. A
 * reader that expects another separator ignores the quotes, so a cell may start in the middle of a text as well.
 */

const SIGN = String.raw`[=+\-@＝＋－＠]`;
const PADDING = String.raw`[" \v\f\u00a0\u2000-\u200a\u202f\u3000\ufeff]`;

const AT_START = new RegExp(String.raw`^'*(?:${SIGN}|[\t\r])`);

// Inside a text the guard is a pair of apostrophes, since other files have single ones there: `IN ('a', '-b')`.
// Dashes and plus signs between words are prose, so after a mere space only an equals sign is guarded.
const INSIDE = new RegExp(
  String.raw`([,;|\t\r\n]${PADDING}*|^${PADDING}+)((?:'')*${SIGN})|( "*)((?:'')*[=＝](?=\S))`,
  "g",
);

function changeInside(text: string, change: (guarded: string) => string): string {
  return text.replace(
    INSIDE,
    (_, separator?: string, sign?: string, space = "", equals = "") =>
      (separator ?? space) + change(sign ?? equals),
  );
}

export function guardFormula(text: string): string {
  return (AT_START.test(text) ? "'" : "") + changeInside(text, (sign) => `''${sign}`);
}

export function unguardFormula(text: string): string {
  if (!text.includes("'")) return text;
  const bare = text.startsWith("'") && AT_START.test(text) ? text.slice(1) : text;
  return changeInside(bare, (guarded) => guarded.replace("''", ""));
}
