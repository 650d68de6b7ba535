import type { Syntax } from "@/lib/formula/syntax";
import { allOf, asGroup } from "../condition";
import { readPart, readSet, type Source } from "../read-condition";
import { parsed, readPath, textOf } from "../read-path";
import { type Scope, scopeInside } from "../scope";
import { type Call, type CallName, calls, type Chain, chainOf, type Operand, signs, totals } from "./value";

/** The reverse of `writeValue`. */

function readCall(
  source: Source,
  { name: { text }, args }: Extract<Syntax, { node: "call" }>,
): Call | undefined {
  if (!Object.hasOwn(calls, text)) return undefined;
  const name = text as CallName;
  const [first, ...rest] = args;
  const isTotal = totals.includes(name);
  const values = isTotal || name === "if" ? rest : args;
  if (!first || values.length !== calls[name].length) return undefined;
  const set = isTotal ? readSet(source, first) : undefined;
  if (isTotal && !set) return undefined;
  const inner = set ? { ...source, scope: scopeInside(source.scope, set.path) } : source;
  return {
    kind: "call",
    name,
    set: set?.path,
    where: set?.where ?? (name === "if" ? asGroup(readPart(source, first)) : allOf([])),
    args: values.map((value) => readChain(inner, value)),
  };
}

function readOperand(source: Source, syntax: Syntax): Operand {
  const text = textOf(source.formula, syntax);
  if (/^-?\d+(\.\d+)?$/.test(text)) return { kind: "number", digits: text };
  if (syntax.node === "text") {
    return syntax.value === " " ? { kind: "space" } : { kind: "text", text: syntax.value };
  }
  if (text === "true" || text === "false" || text === "null") return { kind: "constant", name: text };
  if (syntax.node === "call" && syntax.name.text === "list") {
    const keys = syntax.args.flatMap((arg) => (arg.node === "text" ? arg.value : []));
    if (keys.length > 0 && keys.length === syntax.args.length) return { kind: "options", keys };
  }
  const path = readPath(source.formula, syntax, source.scope);
  if (path) return { kind: "path", path };
  return (syntax.node === "call" && readCall(source, syntax)) || { kind: "formula", text };
}

function readChain(source: Source, syntax: Syntax): Chain {
  const [left, right] = syntax.node === "operator" ? syntax.args : [];
  const sign = signs.find((known) => syntax.node === "operator" && known === syntax.name.text);
  if (!sign || !left || !right) return chainOf(readOperand(source, syntax));
  const termsOf = (part: Syntax): Chain["terms"] => {
    const chain = readChain(source, part);
    const isBracketed = textOf(source.formula, part).length < part.end - part.start;
    return isBracketed && chain.terms.length > 1 ? chainOf(chain).terms : chain.terms;
  };
  const after = termsOf(right).map((term, index) => (index === 0 ? { ...term, sign } : term));
  return { kind: "chain", terms: [...termsOf(left), ...after] };
}

/** Any text can be read: what the builder has no controls for stays a formula. */
export function readValue(formula: string, scope: Scope, timeZone: string): Chain {
  if (!formula.trim()) return chainOf();
  const syntax = parsed(formula);
  return syntax
    ? readChain({ formula, scope, timeZone }, syntax)
    : chainOf({ kind: "formula", text: formula });
}
