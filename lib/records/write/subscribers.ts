import { liveScreens } from "../../events/live-screens";
import type { Subscriber } from "../../events/subscriber";
import { treeLoops } from "../checks/loops";
import { relatedChecks } from "../checks/related";
import type { FinishContext, WriteContext } from "../context";
import { keyWrites } from "../history/key-writes";
import { lockedFromAfar } from "../locked/races";
import { recordTimers } from "../timers";
import { storedTotals } from "../totals";
import { followers } from "./followers";
import { modelsWithHook } from "../../models/hooks";

/** In the order in which they get a batch. A loop is refused first. The totals come next, because the others read them. */
export const subscribers: Subscriber<FinishContext>[] = [
  treeLoops,
  storedTotals,
  lockedFromAfar,
  relatedChecks,
  recordTimers,
  followers,
  keyWrites,
  liveScreens,
];

/** Automations come last, so they hear only of changes that have passed. A change of definitions fires none. */
export function subscribersOf({ automator, catalog, operation }: WriteContext): Subscriber<FinishContext>[] {
  const isWatched = catalog.allAutomations.length + modelsWithHook(catalog, "afterCommit").length > 0;
  if (operation.source === "definitions" || !isWatched) return subscribers;
  if (!automator) {
    throw new Error("This site has automations or hooks, so a writer must come through `withAutomations`.");
  }
  return [...subscribers, ...automator.subscribers];
}
