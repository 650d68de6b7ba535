import { FormulaError } from "@/lib/formula/error";
import { parseFormula } from "@/lib/formula/syntax/parse";
import type { Syntax } from "@/lib/formula/syntax";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { Path } from "./condition";
import { namesAfter, type Scope, variablesOf } from "./scope";

export function parsed(formula: string): Syntax | undefined {
  try {
    return parseFormula(formula);
  } catch (error) {
    if (error instanceof FormulaError) return undefined;
    throw error;
  }
}

/** A part's text without the brackets around it, or each edit would add another pair. */
export function textOf(formula: string, { start, end }: Syntax): string {
  const text = formula.slice(start, end);
  const inner = text.startsWith("(") && text.endsWith(")") ? text.slice(1, -1) : "";
  const syntax = inner && parsed(inner);
  return syntax ? textOf(inner, syntax) : text;
}

function stepsAfter(scope: Scope, step?: FieldView): FieldView[] {
  return Object.values(namesAfter(scope, step)).flat();
}

/** Undefined for anything but a field, a variable, or a chain of them that the scope knows. */
export function readPath(formula: string, syntax: Syntax | undefined, scope: Scope): Path | undefined {
  // An action's input is one variable with a dot in its name.
  const variable = syntax && scope.variables?.find(({ key }) => key === textOf(formula, syntax));
  if (variable) return [variable];
  if (syntax?.node === "member") {
    const start = readPath(formula, syntax.of, scope);
    const step = start && stepsAfter(scope, start.at(-1)).find(({ key }) => key === syntax.name.text);
    return step && [...start, step];
  }
  const text = syntax && textOf(formula, syntax);
  const first = [
    ...stepsAfter(scope),
    scope.vocabulary(scope.subject)?.self,
    // Where no other record is being edited, `$record` is the subject.
    ...variablesOf({ ...scope, edited: scope.edited ?? scope.subject }),
  ].find((step) => step?.key === text);
  return first && [first];
}
