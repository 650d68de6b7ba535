import type { Applied } from "@/lib/schema/apply";
import type { Step } from "@/lib/schema/plan/steps";
import type { Worded } from "@/lib/schema/plan/word-step";
import type { Api } from "../api";

export type ChangeRequest = { blueprint: unknown } | { undoes: string };

/** An undo has no `left`. */
export type ChangeAnswer = Worded<Applied> & { left?: string[] };

export interface SendOptions {
  dryRun?: boolean;
  allowLoss?: boolean;
  exact?: boolean;
  /** How the texts that become numbers or dates are written. */
  locale?: string;
}

export function sendChange(
  api: Api,
  request: ChangeRequest,
  options: SendOptions & { basedOn?: number } = {},
): Promise<ChangeAnswer> {
  const given = Object.entries(options).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  const query = given.length > 0 ? `?${new URLSearchParams(given)}` : "";
  return "undoes" in request
    ? api("POST", `schema/changes/${encodeURIComponent(request.undoes)}/undo${query}`)
    : api("POST", `schema/apply${query}`, request.blueprint);
}

const REVIEWED: Step["action"][] = ["clearField", "relaxField", "mergeField", "moveField", "extendRole"];

/** A tighter limit that every value fits is also listed as a conversion, but needs no review. */
export function needsReview(steps: Step[]): boolean {
  const changesType = steps.some(({ properties }) => properties?.includes("type"));
  return steps.some(({ action, lost, records }) =>
    action === "convertField"
      ? changesType || lost
      : REVIEWED.includes(action) || (action === "changeModel" && records),
  );
}

export function countLost(steps: Step[]): number {
  return steps.reduce((sum, { lost = 0 }) => sum + lost, 0);
}
