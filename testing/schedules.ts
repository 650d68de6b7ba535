import { database } from "../lib/db/client";
import { Scheduler } from "../lib/workflows/schedules/scheduler";

export const inHours = (hours: number) => new Date(Date.now() + hours * 3_600_000).toISOString();

/** Runs all that is due at a moment, as an instance that has just started would. */
export async function runSchedules(at: string = inHours(0), stopping = new AbortController()) {
  const scheduler = new Scheduler(stopping.signal, async () => new Date(at));
  await scheduler.poll();
  await scheduler.idle();
}

/** Makes it seem that the schedules have existed for years. */
export async function ageSchedules() {
  await runSchedules();
  await database().schedule.updateMany({ data: { since: new Date("2020-01-01") } });
}
