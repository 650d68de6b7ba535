import type { LucideIcon } from "lucide-react";
import type { ComponentType, ReactNode } from "react";
import type { Model } from "@/lib/models/definitions";
import type { StepBlueprint } from "@/lib/models/steps";
import type { WordedProblem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";

export type StepOf<Name extends string> = Extract<StepBlueprint, Record<Name, unknown>>;

/** What a step's formulas can name. */
export interface StepScope {
  /** The model that bare names belong to. */
  subject: Model;
  /** The model of `$record`, where it is another. */
  edited?: Model;
  /** Such as `$input.reason` and `$created`. */
  variables: FieldView[];
}

export interface ControlsProps<Value> {
  scope: StepScope;
  value: Value;
  /** Their paths start at the value. */
  problems: WordedProblem[];
  onChange(value: Value): void;
}

/** Puts what a step names into labels. */
export interface StepNames {
  /** A formula that gives records or recipients. */
  records(formula: string): ReactNode;
  model(key: string): string;
  /** Some fields of the records that a formula gives. */
  fields(keys: string[], records?: string): string;
}

/** All that the editor knows about one type of step. */
export interface StepType<Step> {
  icon: LucideIcon;
  blank: Step;
  /** The properties whose problems its controls show. */
  properties: string[];
  Controls: ComponentType<ControlsProps<Step>>;
  /** What it acts on, which completes its part of a sentence. */
  objectOf(step: Step, names: StepNames): ReactNode;
}

/** The scope in which bare names are those of related records. */
export function scopeOfEach(scope: StepScope, subject: Model): StepScope {
  return { ...scope, subject, edited: scope.edited ?? scope.subject };
}
