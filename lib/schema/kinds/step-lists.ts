import type { DefinedFormula } from "../../formula/defined";
import { isFault } from "../../formula/formulas";
import type { WorkflowStep } from "../../models/steps";
import { type CheckedSteps, formulasOfStep } from "../../workflows/steps";
import type { FieldReplacer } from "../subtypes/field-replacer";

/** What actions and automations have in common. */

/** `holder` tells the definition that has the steps from all others, and `path` is that definition's. */
export function formulasOfSteps(
  { model, formulas }: CheckedSteps,
  holder: string,
  path: string,
): DefinedFormula[] {
  return formulas.map(({ path: at, saved, result }) => ({
    model,
    // The same text means another thing in another place, and must not pass for an old formula there.
    role: `${holder} ${at.split(".").slice(0, 2)}`,
    path: `${path}.steps.${at}`,
    saved: [...saved],
    check() {
      if (isFault(result)) throw result;
      return result;
    },
    replace: (parts) => saved.splice(0, Infinity, ...parts),
  }));
}

export function replaceFieldsInSteps(steps: WorkflowStep[], replacer: FieldReplacer): void {
  for (const formula of steps.flatMap(formulasOfStep)) {
    formula.splice(0, Infinity, ...replacer.formula(formula));
  }
  for (const step of steps) {
    for (const rows of ("children" in step && step.children) || []) replacer.ids(rows, ["reverse"]);
  }
}
