import { HOLE } from "@/lib/formula/syntax";
import type { AutomationBlueprint } from "@/lib/models/automations";
import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import { modelChange, type Patch } from "../editing/patches";
import { MONDAY_MORNING, writeSchedule } from "./schedule";

export type Trigger = Pick<AutomationBlueprint, "on" | "at" | "every">;

/** What each kind of trigger starts as. */
export const triggers = {
  write: { on: ["create"] },
  match: { on: ["match"] },
  at: { at: HOLE },
  every: { every: writeSchedule(MONDAY_MORNING) },
} satisfies Record<string, Trigger>;

export type TriggerName = keyof typeof triggers;

export function nameOfTrigger({ on, at, every }: Trigger): TriggerName {
  if (at !== undefined) return "at";
  if (every !== undefined) return "every";
  return on?.length === 1 && on[0] === "match" ? "match" : "write";
}

export function takenAutomationKeys(catalog: Catalog, model: Model): string[] {
  return catalog.familyAutomations(model).map(({ automation }) => automation.key);
}

export function automationsChange(model: Model, automations: Patch[]): Patch {
  return modelChange({ key: model.key, automations });
}
