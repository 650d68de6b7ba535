import { EmbeddedActionsParser, EOF, type IToken, type ParserMethod, type TokenType } from "chevrotain";
import { quotable } from "../../problems";
import { FormulaError } from "../error";
import { readPattern } from "./patterns";
import type { Name, Span, Syntax } from ".";
import { tokenize, tokens } from "./tokens";

type Rule = ParserMethod<[], Syntax>;

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

function spanOf({ startOffset, image }: IToken): Span {
  return { start: startOffset, end: startOffset + image.length };
}

function nameOf(token: IToken): Name {
  return { ...spanOf(token), text: token.image };
}

function unquote(image: string): string {
  return image.slice(1, -1).replace(/\\([\s\S])/g, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
}

function operator(token: IToken, args: Syntax[], end = args.at(-1)?.end ?? 0): Syntax {
  return {
    node: "operator",
    name: nameOf(token),
    args,
    start: Math.min(token.startOffset, args[0]?.start ?? 0),
    end,
  };
}

/** The grammar, loosest rule first. Chevrotain records each rule by running it once on dummy tokens. */
class Grammar extends EmbeddedActionsParser {
  readonly formula: Rule = this.chain("formula", () => this.conjunction, tokens.Or);
  private readonly conjunction: Rule = this.chain("conjunction", () => this.negation, tokens.And);
  private readonly negation: Rule = this.prefixed("negation", () => this.comparison, tokens.Not);

  private readonly comparison: Rule = this.RULE("comparison", () => {
    const left = this.SUBRULE(this.joined);
    const compare = (): Syntax => {
      const sign = this.CONSUME(tokens.Comparison);
      const right = this.SUBRULE2(this.joined);
      return this.ACTION(() => operator(sign, [left, right]));
    };
    const findIn = (): Syntax => {
      const word = this.CONSUME(tokens.In);
      this.CONSUME(tokens.OpenSquare);
      const items = this.SUBRULE(this.list);
      const close = this.CONSUME(tokens.CloseSquare);
      return this.ACTION(() => operator(word, [left, ...items], spanOf(close).end));
    };
    return this.OPTION(() => this.OR<Syntax>([{ ALT: compare }, { ALT: findIn }])) ?? left;
  });

  private readonly joined: Rule = this.chain("joined", () => this.sum, tokens.Join);
  private readonly sum: Rule = this.chain("sum", () => this.product, tokens.Plus, tokens.Minus);
  private readonly product: Rule = this.chain("product", () => this.signed, tokens.Product);
  private readonly signed: Rule = this.prefixed("signed", () => this.path, tokens.Minus);

  private readonly path: Rule = this.RULE("path", () => {
    let of = this.SUBRULE(this.atom);
    const member = (): Syntax => {
      this.CONSUME(tokens.Dot);
      const name = nameOf(this.CONSUME(tokens.Name));
      return { node: "member", of, name, start: of.start, end: name.end };
    };
    const subset = (): Syntax => {
      this.CONSUME(tokens.OpenSquare);
      const condition = this.SUBRULE(this.formula);
      return {
        node: "subset",
        of,
        condition,
        start: of.start,
        end: spanOf(this.CONSUME(tokens.CloseSquare)).end,
      };
    };
    this.MANY(() => (of = this.OR<Syntax>([{ ALT: member }, { ALT: subset }])));
    return of;
  });

  private readonly atom: Rule = this.RULE("atom", () => {
    const single = (type: TokenType, make: (name: Name, span: Span) => Syntax) => ({
      ALT: (): Syntax => {
        const token = this.CONSUME(type);
        return make(nameOf(token), spanOf(token));
      },
    });
    return this.OR<Syntax>([
      single(tokens.Number, ({ text }, span) => ({ node: "number", digits: text, ...span })),
      single(tokens.Text, ({ text }, span) => ({ node: "text", value: unquote(text), ...span })),
      single(tokens.True, (_, span) => ({ node: "boolean", value: true, ...span })),
      single(tokens.False, (_, span) => ({ node: "boolean", value: false, ...span })),
      single(tokens.Null, (_, span) => ({ node: "null", ...span })),
      single(tokens.Variable, (name, span) => ({ node: "variable", name, ...span })),
      single(tokens.All, (name, span) => ({ node: "all", name, ...span })),
      { ALT: () => this.SUBRULE(this.nameOrCall) },
      { ALT: () => this.SUBRULE(this.bracketed) },
    ]);
  });

  private readonly nameOrCall: Rule = this.RULE("nameOrCall", (): Syntax => {
    const name = nameOf(this.CONSUME(tokens.Name));
    const call = this.OPTION((): Syntax => {
      this.CONSUME(tokens.OpenRound);
      const args = this.SUBRULE(this.list);
      return {
        node: "call",
        name,
        args: this.ACTION(() => (name.text === "matches" ? this.withPattern(args) : args)),
        start: name.start,
        end: spanOf(this.CONSUME(tokens.CloseRound)).end,
      };
    });
    return call ?? { node: "name", name, start: name.start, end: name.end };
  });

  private readonly bracketed: Rule = this.RULE("bracketed", () => {
    const { start } = spanOf(this.CONSUME(tokens.OpenRound));
    const inner = this.SUBRULE(this.formula);
    return { ...inner, start, end: spanOf(this.CONSUME(tokens.CloseRound)).end };
  });

  private readonly list: ParserMethod<[], Syntax[]> = this.RULE("list", () => {
    const items: Syntax[] = [];
    this.MANY_SEP({ SEP: tokens.Comma, DEF: () => items.push(this.SUBRULE(this.formula)) });
    return items;
  });

  constructor() {
    super(Object.values(tokens), { maxLookahead: 1 });
    this.performSelfAnalysis();
  }

  private withPattern(args: Syntax[]): Syntax[] {
    return args.map((arg, index) => {
      if (index !== 1 || arg.node !== "text") return arg;
      const quoted = this.input.find(
        (token) => token.startOffset >= arg.start && token.tokenType === tokens.Text,
      );
      return { ...arg, value: readPattern(quoted?.image ?? "") };
    });
  }

  /** Operands with any of `signs` between them, grouped from the left. */
  private chain(name: string, operand: () => Rule, ...signs: TokenType[]): Rule {
    return this.RULE(name, () => {
      let left = this.SUBRULE(operand());
      this.MANY(() => {
        const sign = this.OR<IToken>(signs.map((type) => ({ ALT: () => this.CONSUME(type) })));
        const right = this.SUBRULE2(operand());
        left = this.ACTION(() => operator(sign, [left, right]));
      });
      return left;
    });
  }

  private prefixed(name: string, operand: () => Rule, prefix: TokenType): Rule {
    return this.RULE(name, () => {
      const prefixes: IToken[] = [];
      this.MANY(() => prefixes.push(this.CONSUME(prefix)));
      const inner = this.SUBRULE(operand());
      return this.ACTION(() => prefixes.reduceRight((result, token) => operator(token, [result]), inner));
    });
  }
}

const grammar = new Grammar();

/** Reads a formula. Throws `FormulaError`. */
export function parseFormula(text: string): Syntax {
  grammar.input = tokenize(text);
  const syntax = grammar.formula();
  const token = grammar.errors[0]?.token;
  if (!token) return syntax;
  if (token.tokenType === EOF) throw new FormulaError("formula_incomplete", text.length);
  throw new FormulaError("formula_unexpected", token.startOffset, { found: quotable(token.image) });
}
