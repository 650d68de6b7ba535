import { visibleNames } from "../../access/names";
import { rightsOf } from "../../access/rights";
import { allOf, sql } from "../../db/sql";
import { checkFilter } from "../../formula/check";
import { FormulaError } from "../../formula/error";
import { conjunctsOf, type Expression } from "../../formula/expression";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import type { Problem } from "../../problems";
import { type Context, readersZone } from "../../query/context";
import { searchCondition } from "../../query/search";
import type { Where } from "../../query/select";
import { usesWindow } from "../../query/windows";

/** Which of a model's records a request is about. Lists, summaries and bulk changes all read it alike. */
export interface Selection {
  filter?: string;
  search?: string;
  /** Only these records. */
  ids?: string[];
  /** Not these records. */
  except?: string[];
}

export interface CheckedSelection {
  filter?: Expression;
  where: Where;
}

/** Parses a parameter in formula syntax. An error is added to `problems`, so that all are reported together. */
export function parseParameter<Result>(
  path: string,
  text: string | undefined,
  parse: (text: string) => Result,
  problems: Problem[],
): Result | undefined {
  try {
    return text?.trim() ? parse(text) : undefined;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    problems.push(error.at(path));
    return undefined;
  }
}

export async function checkSelection(
  context: Context,
  model: Model,
  { filter: text, search = "", ids, except }: Selection,
  problems: Problem[],
): Promise<CheckedSelection> {
  const names = visibleNames(rightsOf(context));
  const filter = parseParameter(
    "filter",
    text,
    (formula) => checkFilter(names, model, formula, readersZone(context)),
    problems,
  );
  const matches = await searchCondition(context, model, search);
  // The plain conditions come first, so that a rank is worked out only for the records that they leave.
  const parts = filter ? conjunctsOf(filter) : [];
  const [plain, ranked] = [parts.filter((part) => !usesWindow(part)), parts.filter(usesWindow)];
  const where: Where = (select) => {
    const isCandidate = allOf([
      ...plain.map((part) => select.condition(part)),
      matches(select),
      ...(ids ? [select.hasId(ids)] : []),
      ...(except ? [sql`(${select.hasId(except)}) IS NOT TRUE`] : []),
    ]);
    return allOf([select.expectAll(isCandidate), ...ranked.map((part) => select.condition(part))]);
  };
  return { filter, where };
}

export function checkLimit(limit: number, problems: Problem[]): void {
  if (!Number.isInteger(limit) || limit < 1 || limit > limits.pageSize) {
    problems.push({ path: "limit", code: "bad_limit", params: { max: limits.pageSize } });
  }
}
