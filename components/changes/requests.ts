import type { Applied } from "@/lib/schema/apply";
import type { Step } from "@/lib/schema/steps";
import type { Api } from "../api";

export type ChangeRequest = { blueprint: unknown } | { undoes: string };

export function sendChange(
  api: Api,
  request: ChangeRequest,
  flag?: "dryRun" | "allowLoss",
): Promise<Applied> {
  const query = flag ? `?${flag}=true` : "";
  return "undoes" in request
    ? api("POST", `schema/changes/${encodeURIComponent(request.undoes)}/undo${query}`)
    : api("POST", `schema/apply${query}`, request.blueprint);
}

export function touchesValues({ action }: Step): boolean {
  return action === "convertField" || action === "clearField";
}

export function countLost(steps: Step[]): number {
  return steps.reduce((sum, { lost = 0 }) => sum + lost, 0);
}
