import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FormulaError } from "../error";
import { parseFormula } from "./parse";
import { quoteText, type Syntax } from ".";

/** Writes a tree with every bracket, so that its shape shows. */
function show(syntax: Syntax): string {
  switch (syntax.node) {
    case "number":
      return syntax.digits;
    case "text":
      return quoteText(syntax.value);
    case "boolean":
      return String(syntax.value);
    case "null":
      return "null";
    case "member":
      return `${show(syntax.of)}.${syntax.name.text}`;
    case "subset":
      return `${show(syntax.of)}[${show(syntax.condition)}]`;
    case "call":
      return `${syntax.name.text}(${syntax.args.map(show).join(", ")})`;
    case "operator": {
      const [left, ...rest] = syntax.args.map(show);
      if (syntax.name.text === "in") return `(${left} in [${rest.join(", ")}])`;
      return rest.length === 0 ? `(${syntax.name.text} ${left})` : `(${left} ${syntax.name.text} ${rest[0]})`;
    }
    default:
      return syntax.name.text;
  }
}

function faultOf(text: string) {
  try {
    return parseFormula(text) && undefined;
  } catch (error) {
    if (error instanceof FormulaError) return [error.code, error.position];
    throw error;
  }
}

it.each([
  ["a or b and not c = 1", "(a or (b and (not (c = 1))))"],
  ["1 - 2 - 3 * -4 / 5", "((1 - 2) - ((3 * (- 4)) / 5))"],
  ["a & 1 + 2 = b", "((a & (1 + 2)) = b)"],
  ["not a in [1, 'x']", '(not (a in [1, "x"]))'],
  ["order.index or android", "(order.index or android)"],
  ["sum(@order[a = $record.b].lines, x)", "sum(@order[(a = $record.b)].lines, x)"],
  ["'it\\'s\\n'", '"it\'s\n"'],
])("reads %s", (text, shape) => {
  expect(show(parseFormula(text))).toBe(shape);
});

it.each([
  ["", "formula_incomplete", 0],
  ["a +", "formula_incomplete", 3],
  ["(a", "formula_incomplete", 2],
  ["a b", "formula_unexpected", 2],
  ["a < b < c", "formula_unexpected", 6],
  ["a == 1", "formula_unexpected", 3],
  ["a; drop table x", "formula_unexpected", 1],
  ['a = "b', "formula_unclosed_text", 4],
  ['"a\u0000"', "formula_unstorable", 2],
  ["(".repeat(900), "formula_too_deep", 40],
  [`${"-".repeat(900)}1`, "formula_too_deep", 41],
  ["x".repeat(4001), "formula_too_long", 4000],
])("refuses %#, and says where", (text, code, position) => {
  expect(faultOf(text)).toEqual([code, position]);
});

it("takes forty levels of nesting", () => {
  expect(show(parseFormula(`${"(".repeat(40)}1${")".repeat(40)}`))).toBe("1");
});

describe("for any input", () => {
  const LEVELS = [["or"], ["and"], ["=", "!=", "<", "<=", ">", ">="], ["&"], ["+", "-"], ["*", "/"]];
  const text = fc.string({ unit: "grapheme" }).filter((value) => !value.includes("\u0000"));
  const leaf = fc.oneof(
    fc.constantFrom("a", "notes", "$user", "null", "true", "1.50", "b.c"),
    text.map(quoteText),
  );

  // Each formula is made twice: with every bracket, and with only those that precedence needs.
  type Written = { full: string; bare: string; level: number };
  const { formula } = fc.letrec<{ formula: Written }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 5 },
      leaf.map((written) => ({ full: written, bare: written, level: 9 })),
      fc
        .tuple(tie("formula"), fc.constantFrom(...LEVELS.flat()), tie("formula"))
        .map(([left, sign, right]) => {
          const level = LEVELS.findIndex((signs) => signs.includes(sign));
          const atLeast = (side: Written, lowest: number) =>
            side.level < lowest ? `(${side.bare})` : side.bare;
          const bare = `${atLeast(left, level === 2 ? 3 : level)} ${sign} ${atLeast(right, level + 1)}`;
          return { full: `(${left.full} ${sign} ${right.full})`, bare, level };
        }),
    ),
  }));

  it("groups operators as their precedence says", () => {
    fc.assert(
      fc.property(formula, ({ full, bare }) => void expect(show(parseFormula(bare))).toBe(full)),
      { numRuns: 500 },
    );
  });

  it("gives a tree or a fault inside the text, and never anything else", () => {
    const piece = fc.constantFrom(..."()[],.'\"\\@$-+*&=<! 1a", "not ", " in ", " and ");
    fc.assert(
      fc.property(fc.oneof(fc.string({ unit: piece }), fc.string({ unit: "binary" })), (input) => {
        expect(faultOf(input)?.[1] ?? 0).toSatisfy(
          (position: number) => position >= 0 && position <= input.length,
        );
      }),
      { numRuns: 2000 },
    );
  });
});
