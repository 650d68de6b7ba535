import { createToken, type IToken, Lexer, type TokenType } from "chevrotain";
import { isStorable } from "../../fields/text";
import { limits } from "../../limits";
import { FormulaError } from "../error";

const Name = createToken({ name: "Name", pattern: /[A-Za-z_][A-Za-z0-9_]*/ });

function keyword(word: string): TokenType {
  return createToken({ name: word, pattern: word, longer_alt: Name });
}

function symbol(name: string, pattern: string | RegExp): TokenType {
  return createToken({ name, pattern });
}

// The lexer tries these in order.
export const tokens = {
  Space: createToken({ name: "Space", pattern: /[ \t\r\n\u00a0]+/, group: Lexer.SKIPPED }),
  Or: keyword("or"),
  And: keyword("and"),
  Not: keyword("not"),
  In: keyword("in"),
  True: keyword("true"),
  False: keyword("false"),
  Null: keyword("null"),
  Name,
  Variable: symbol("Variable", /\$[A-Za-z_]+/),
  All: symbol("All", /@[a-z][a-z0-9_]*/),
  Number: symbol("Number", /\d+(?:\.\d+)?/),
  Text: symbol("Text", /"(?:[^"\\]|\\[\s\S])*"|'(?:[^'\\]|\\[\s\S])*'/),
  Comparison: symbol("Comparison", /!=|<=|>=|=|<|>/),
  Join: symbol("Join", "&"),
  Plus: symbol("Plus", "+"),
  Minus: symbol("Minus", "-"),
  Product: symbol("Product", /[*/]/),
  Dot: symbol("Dot", "."),
  Comma: symbol("Comma", ","),
  OpenRound: symbol("OpenRound", "("),
  CloseRound: symbol("CloseRound", ")"),
  OpenSquare: symbol("OpenSquare", "["),
  CloseSquare: symbol("CloseSquare", "]"),
};

const lexer = new Lexer(Object.values(tokens), { positionTracking: "onlyOffset", recoveryEnabled: false });

/** Measured before parsing, because the parser would recurse once for each level. */
function checkNesting(found: IToken[]): void {
  const outer: number[] = [];
  let depth = 0;
  let prefixes = 0;
  for (const { image, startOffset } of found) {
    if (image === "(" || image === "[") {
      outer.push(depth);
      depth += Math.max(prefixes, 1);
    } else if (image === ")" || image === "]") depth = outer.pop() ?? 0;
    prefixes = image === "not" || image === "-" ? prefixes + 1 : 0;
    if (depth + Math.max(prefixes - 1, 0) > limits.formulaDepth) {
      throw new FormulaError("formula_too_deep", startOffset, { max: limits.formulaDepth });
    }
  }
}

export function tokenize(text: string): IToken[] {
  if (text.length > limits.formulaLength) {
    throw new FormulaError("formula_too_long", limits.formulaLength, { max: limits.formulaLength });
  }
  if (!isStorable(text)) throw new FormulaError("formula_unstorable", text.search(/\0|\p{Surrogate}/u));
  const { tokens: found, errors } = lexer.tokenize(text);
  checkNesting(found);
  if (errors[0]) {
    const { offset } = errors[0];
    const [character = ""] = text.slice(offset);
    const code = `"'`.includes(character) ? "formula_unclosed_text" : "formula_unexpected";
    throw new FormulaError(code, offset, { found: character });
  }
  return found;
}
