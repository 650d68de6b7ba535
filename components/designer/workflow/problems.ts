import type { WordedProblem } from "@/lib/problems";

/** Each editor hands the problems of its parts down, with paths that start at the part. */

const headOf = ({ path }: WordedProblem): string => path.split(".", 1)[0] ?? "";

export function problemsIn(problems: WordedProblem[], part: string | number): WordedProblem[] {
  return problems
    .filter((problem) => headOf(problem) === String(part))
    .map((problem) => ({ ...problem, path: problem.path.slice(String(part).length + 1) }));
}

export function problemsOutside(problems: WordedProblem[], parts: (string | number)[]): WordedProblem[] {
  return problems.filter((problem) => !parts.map(String).includes(headOf(problem)));
}
