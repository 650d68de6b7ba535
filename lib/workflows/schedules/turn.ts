import type { Schedule } from "../../db/generated/client";
import type { Context } from "../../query/context";
import type { Timed } from "../../records/timers/moments";
import type { CheckedAutomation } from "../automations/checked";

/** One transaction's share of a schedule's work. It holds the schedule's row, which keeps other instances out. */
export interface Turn {
  context: Context;
  schedule: Schedule;
  checked: CheckedAutomation;
  /** Undefined for an `every`. */
  timed?: Timed;
  now: Date;
}
