import type { Catalog } from "../../models/catalog";
import type { Table } from "../../models/tables";
import type { Problem } from "../../problems";
import { checkDefinitions } from "../check";
import { checkFormulas } from "../check/formulas";
import { checkTables } from "../check/tables";
import { checkUsable } from "../check/usable";
import { Draft } from "../draft";
import { mergeBlueprint } from "../merge";
import { type Step, stepsBetween } from "./steps";

export interface Plan {
  /** The definitions afterwards. They can be used only when there are no problems. */
  after: Catalog;
  steps: Step[];
  problems: Problem[];
}

export function checkedPlan(draft: Draft, after: Catalog): Plan {
  checkDefinitions(draft, after);
  checkTables(draft, after);
  checkFormulas(draft, after);
  return {
    after,
    steps: stepsBetween(draft.before, after),
    problems: draft.problems,
  };
}

/** What a blueprint would change. It looks at no record, so the designer also runs it as one types. */
export function planChange(
  before: Catalog,
  blueprint: unknown,
  siteLanguage: string,
  tables?: Table[],
): Plan {
  const draft = new Draft(before, siteLanguage, tables);
  const plan = checkedPlan(draft, mergeBlueprint(draft, blueprint));
  // Not asked of an undo, which only brings back what the site has had.
  if (plan.problems.length === 0) checkUsable(draft, plan.after);
  return plan;
}
