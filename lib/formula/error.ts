import type { MessageParams, Problem, ProblemCode } from "../problems";
import { HOLE } from "./syntax";

export class FormulaError extends Error {
  constructor(
    readonly code: ProblemCode,
    readonly position: number,
    readonly params: MessageParams = {},
  ) {
    super(`${code} at ${position}`);
  }

  at(path: string): Problem {
    return { path, code: this.code, params: this.params, position: this.position };
  }
}

export function isUnfinished({ code, params }: Pick<Problem, "code" | "params">): boolean {
  return code === "formula_unexpected" && params?.found === HOLE;
}
