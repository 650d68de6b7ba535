import type { Text } from "../i18n/text";
import type { SavedFormula } from "./saved-names";
import type { StepBlueprint, WorkflowStep } from "./steps";

export const automationEvents = ["create", "update", "delete", "match"] as const;

export type AutomationEvent = (typeof automationEvents)[number];

/** What a run was set off by. */
export type Trigger = AutomationEvent | "at" | "every";

/** Steps that run by themselves. It has exactly one of `on`, `at` and `every`. */
export interface Automation {
  id: number;
  key: string;
  label?: Text;
  on?: AutomationEvent[];
  /** A date or a datetime of each record. */
  at?: SavedFormula;
  /** A cron line of five parts, in the site's time zone. */
  every?: string;
  when?: SavedFormula;
  steps: WorkflowStep[];
  /** Absent unless it is paused. */
  enabled?: false;
}

export interface AutomationBlueprint {
  key: string;
  label?: Text;
  on?: AutomationEvent[];
  at?: string;
  every?: string;
  when?: string;
  steps: StepBlueprint[];
  enabled?: boolean;
}

export const isEnabled = ({ enabled }: Automation): boolean => enabled !== false;

export const firesOn = ({ on }: Automation, event: AutomationEvent): boolean => on?.includes(event) ?? false;
