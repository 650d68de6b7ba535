import { checkFormula } from "@/lib/formula/check";
import { FormulaError } from "@/lib/formula/error";
import { literal, referenceTo, type ValueType } from "@/lib/formula/expression";
import { BrokenDependency, Formulas } from "@/lib/formula/formulas";
import { fieldTypes } from "@/lib/fields";
import type { Catalog } from "@/lib/models/catalog";
import type { Scope } from "../scope";
import { callOf, type Chain, chainOf, type Operand, type Sign, signs, writeValue } from "./value";

/** The builder uses the formula language's own type checker, so the two cannot disagree. */

/** Undefined for a formula that is wrong or unfinished. */
export type TypeOf = (formula: string) => ValueType | undefined;

export const INPUT = "$input.";

export function typesIn(catalog: Catalog, scope: Omit<Scope, "vocabulary">): TypeOf {
  const variables = new Map(
    scope.variables?.map(({ key, valueType, targets }) => {
      const models = targets.map((target) => catalog.model(target.key));
      const type =
        models.length > 0 ? referenceTo(models) : { kind: fieldTypes[valueType].kind ?? ("null" as const) };
      return [key, literal(null, type)];
    }),
  );
  const inputs = [...variables].flatMap(([key, expression]) =>
    key.startsWith(INPUT) ? [[key.slice(INPUT.length), { expression, name: { field: 0 } }] as const] : [],
  );
  const known = {
    subject: catalog.model(scope.subject),
    edited: scope.edited ? catalog.model(scope.edited) : undefined,
    typed: variables.get("$value"),
    created: variables.get("$created"),
    inputs: new Map(inputs),
    allowsUser: true,
    allowsOld: scope.offersOld,
    allowsRandom: scope.offersRandom,
    saved: false,
  };
  return (formula) => {
    try {
      return checkFormula(formula, Formulas.of(catalog), known).expression.type;
    } catch (error) {
      if (error instanceof FormulaError || error instanceof BrokenDependency) return undefined;
      throw error;
    }
  };
}

/** A sample value of each kind that can follow an operator. */
const SAMPLES = ["1", "days(1)", "today()", "now()"];

/** The signs that can follow some terms, the likeliest first. */
export function signsAfter(typeOf: TypeOf, terms: Chain["terms"]): Sign[] {
  const before = writeValue({ kind: "chain", terms });
  const last = writeValue({ kind: "chain", terms: terms.slice(-1) });
  if (!typeOf(before)) return [...signs];
  const fitting = signs.filter((sign) =>
    [...SAMPLES, last].some((next) => typeOf(`${before} ${sign} ${next}`)),
  );
  return typeOf(before)?.kind === "text" ? ["&", ...fitting.filter((sign) => sign !== "&")] : fitting;
}

/** A duration times a price would be a duration, but a user who multiplies them means an hourly rate. */
export function withHourlyRates(typeOf: TypeOf, chain: Chain): Chain {
  const typeAt = (index: number): ValueType | undefined => {
    const term = chain.terms[index];
    return term && typeOf(writeValue(chainOf(term.operand)));
  };
  const isMoney = (index: number): boolean => typeAt(index)?.source?.settings.currency !== undefined;
  const isProduct = (index: number): boolean => index > 0 && chain.terms[index]?.sign === "*";
  const inHours = (operand: Operand): Operand => callOf("in_hours", [chainOf(operand)]);
  const terms = chain.terms.map((term, index) => {
    const isPriced = (isProduct(index) && isMoney(index - 1)) || (isProduct(index + 1) && isMoney(index + 1));
    return isPriced && typeAt(index)?.kind === "duration"
      ? { ...term, operand: inHours(term.operand) }
      : term;
  });
  return { ...chain, terms };
}
