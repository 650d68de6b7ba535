import type { Catalog } from "../../models/catalog";
import type { Table } from "../../models/tables";
import type { Problem } from "../../problems";
import { checkDefinitions } from "../check";
import { checkFormulas } from "../check/formulas";
import { checkTables } from "../check/tables";
import { checkUsable } from "../check/usable";
import { assign, Draft } from "../draft";
import { hasLearntKeys, traceKeys } from "../keys/trace";
import { mergeBlueprint } from "../merge";
import { hasLearntMoves, traceMoves } from "../subtypes/moves";
import { type Step, stepsBetween } from "./steps";
import { checkCalls, checkCode } from "../check/code";

export interface Plan {
  /** The definitions afterwards. They can be used only when there are no problems. */
  after: Catalog;
  steps: Step[];
  problems: Problem[];
  isExact: boolean;
}

export function checkedPlan(draft: Draft, after: Catalog, { isUndo = false } = {}): Plan {
  const { before, statedHistories: copied, isExact, problems } = draft;
  checkDefinitions(draft, after);
  checkTables(draft, after);
  checkFormulas(draft, after);
  if (problems.length === 0) checkCode(draft, after);
  assign(
    after.definitions,
    "keys",
    traceKeys(before.definitions, after.definitions, { copied, isUndo, isExact }) ?? null,
  );
  assign(after.definitions, "moves", traceMoves(before, after.definitions, draft.statedMoves) ?? null);
  const steps = stepsBetween(before, after);
  const hasOtherKeys = isUndo
    ? after.definitions.keys?.copied
    : hasLearntKeys(before.definitions, after.definitions);
  const hasOtherMoves = isUndo ? after.definitions.moves?.copied : hasLearntMoves(before, after);
  if (steps.length === 0 && (hasOtherKeys || hasOtherMoves)) steps.push({ action: "updateFormerKeys" });
  return { after, steps, problems, isExact };
}

/** What a blueprint would change. It looks at no record, so the designer also runs it as one types. */
export function planChange(
  before: Catalog,
  blueprint: unknown,
  siteLanguage: string,
  tables?: Table[],
  { exact = false } = {},
): Plan {
  const draft = new Draft(before, siteLanguage, tables, exact);
  const plan = checkedPlan(draft, mergeBlueprint(draft, blueprint));
  // Not asked of an undo, which only brings back what the site has had.
  if (plan.problems.length === 0) checkUsable(draft, plan.after);
  checkCalls(draft, plan.after);
  return plan;
}
