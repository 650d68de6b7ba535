import { Cron } from "croner";
import { localDateAndTime, toInstant } from "../../fields/datetime";

/** When a cron line is due. */

/** Its hours are `*` or a step, so it names no time of day. */
const RUNS_ALL_DAY = /^(@hourly|\S+\s+\S*[*?/])/i;

/** When the clocks change, a time of day runs once, and a line with `*` or a step follows the time that passes. */
export function nextTick(line: string, timeZone: string, after: Date): Date | null {
  return new Cron(line, { mode: "5-part", timezone: timeZone, fixedTimeRule: "no-wildcard" }).nextRun(after);
}

/** The coming tick keeps its day and its time on the clock, so a day neither gains a run nor loses one. */
export function tickInNewZone(
  line: string,
  tick: Date,
  { from, to }: { from: string; to: string },
  now: Date,
): Date | null {
  if (tick <= now) return tick;
  const moved =
    !RUNS_ALL_DAY.test(line) && toInstant(localDateAndTime(tick.toISOString(), from).join("T"), to);
  return moved ? new Date(moved) : nextTick(line, to, now);
}
