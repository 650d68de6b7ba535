import type { StepBlueprint } from "@/lib/models/steps";
import { callStep } from "./call-step";
import { createStep } from "./create-step";
import { deleteStep } from "./delete-step";
import { mailStep } from "./mail-step";
import { notifyStep } from "./notify-step";
import { setStep } from "./set-step";
import type { StepType } from "./step-type";
import { webhookStep } from "./webhook-step";

/** Each by the property that a step of its type has. */
const stepTypes = {
  set: setStep,
  create: createStep,
  delete: deleteStep,
  notify: notifyStep,
  mail: mailStep,
  webhook: webhookStep,
  call: callStep,
};

export type StepName = keyof typeof stepTypes;

export const stepNames = Object.keys(stepTypes) as StepName[];

export function nameOfStep(step: StepBlueprint): StepName {
  return stepNames.find((name) => name in step) ?? "set";
}

/** Its controls may be given only a step that has this name. */
export function stepType(name: StepName): StepType<StepBlueprint> {
  return stepTypes[name] as StepType<StepBlueprint>;
}
