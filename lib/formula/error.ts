import type { MessageParams, Problem, ProblemCode } from "../problems";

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
