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

/** A tighter limit that every value fits is listed as a conversion too, but changes nothing worth a look. */
export function needsReview(steps: Step[]): boolean {
  const changesType = steps.some(({ properties }) => properties?.includes("type"));
  return steps.some(({ action, lost }) =>
    action === "convertField" ? changesType || lost : action === "clearField" || action === "relaxField",
  );
}

export function countLost(steps: Step[]): number {
  return steps.reduce((sum, { lost = 0 }) => sum + lost, 0);
}
