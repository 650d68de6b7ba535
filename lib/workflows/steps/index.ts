import type { Scope } from "../../formula/check";
import type { Expression } from "../../formula/expression";
import { writeFormula } from "../../formula/saved";
import type { Catalog } from "../../models/catalog";
import type { Model, SavedFormula, SavedName } from "../../models/definitions";
import type { StepBlueprint, WorkflowStep } from "../../models/steps";
import type { Problem } from "../../problems";
import { callStep } from "./call";
import { type StepFormula, StepChecker } from "./checker";
import { createStep } from "./create";
import { deleteStep } from "./delete";
import type { Footprint } from "./footprint";
import { mailStep } from "./mail";
import { notifyStep } from "./notify";
import { setStep } from "./set";
import type { Batch, StepType } from "./step-type";
import { webhookStep } from "./webhook";

export const stepTypes: Record<WorkflowStep["type"], StepType> = {
  set: setStep,
  create: createStep,
  delete: deleteStep,
  notify: notifyStep,
  mail: mailStep,
  webhook: webhookStep,
  call: callStep,
};

export function exportStep(step: WorkflowStep, catalog: Catalog): StepBlueprint {
  const written = stepTypes[step.type].export(step, catalog);
  return step.if ? { ...written, if: writeFormula(step.if, catalog) } : written;
}

export function formulasOfStep(step: WorkflowStep): SavedFormula[] {
  return [step.if, ...stepTypes[step.type].formulas(step)].filter((formula) => formula !== undefined);
}

export function needsOfStep(step: WorkflowStep): SavedName[] {
  return stepTypes[step.type].needs?.(step) ?? [];
}

/** A list of steps after checking. */
export interface CheckedSteps {
  model: Model;
  /** Undefined if any has a fault. */
  steps?: { condition?: Expression; sends?: true; run(batch: Batch): Promise<void> }[];
  /** Paths start at the step's number, here and in `problems`. */
  formulas: StepFormula[];
  /** The faults other than those in formulas. */
  problems: Problem[];
  /** The parts of formulas that read `$old`, and so are worked out before the first step. */
  oldParts: Expression[];
  footprint: Footprint;
}

/** Checks steps that run on records of `model`. `inputs` are what their formulas know as `$input`. */
export function checkSteps(
  catalog: Catalog,
  model: Model,
  steps: WorkflowStep[],
  inputs?: Scope["inputs"],
  { mayBeDeleted = false } = {},
): CheckedSteps {
  const checker = new StepChecker(catalog, model, inputs, mayBeDeleted);
  const checked = steps.flatMap((step, index) => {
    checker.begin(index);
    const condition = step.if && checker.condition("if", step.if);
    const type = stepTypes[step.type];
    const run = type.check(step, checker);
    return run ? { condition, sends: type.sends, run } : [];
  });
  const { formulas, problems, oldParts, footprint } = checker;
  const isSound = checked.length === steps.length && !checker.hasFault;
  return { model, steps: isSound ? checked : undefined, formulas, problems, oldParts, footprint };
}
