import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { settingsPages } from "./settings-pages";

/** Whoever may import finds their own imports under Jobs. The other pages are for administrators. */
export function offeredSettings(
  isAdministrator: boolean,
  models: ModelSummary[],
): (typeof settingsPages)[number][] {
  const mayImport = models.some(({ actions }) => actions.includes("import"));
  return settingsPages.filter(({ name }) => isAdministrator || (name === "jobs" && mayImport));
}
