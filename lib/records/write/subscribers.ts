import { liveScreens } from "../../events/live-screens";
import type { Subscriber } from "../../events/subscriber";
import { relatedChecks } from "../checks/related";
import type { FinishContext } from "../context";
import { lockedFromAfar } from "../locked/races";
import { storedTotals } from "../totals";
import { followers } from "./followers";

/** In the order in which they get a batch. The totals come first, because the others read them. */
export const subscribers: Subscriber<FinishContext>[] = [
  storedTotals,
  lockedFromAfar,
  relatedChecks,
  followers,
  liveScreens,
];
