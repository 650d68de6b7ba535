import type { Db } from "../../db/client";
import { sql } from "../../db/sql";

/** For a row of `fieldhouse.schedule`: when it next has work, or null. It costs one look into an index. */
export const NEXT_WORK = sql`least(
  scan_at, (SELECT min(due_at) FROM fieldhouse.timer WHERE timer.schedule = schedule.id))`;

/** What schedules have yet to catch up on still runs, but its mail and webhooks are stored as skipped. */
export async function muteOverdue(db: Db): Promise<void> {
  await db.$executeRaw`UPDATE fieldhouse.schedule SET muted_until = now() WHERE ${NEXT_WORK} <= now()`;
}

/** A timer that is due within a minute may be an overdue one that was postponed. */
export async function unmuteIfCaughtUp(db: Db, id: number, now: Date): Promise<void> {
  await db.$executeRaw`
    UPDATE fieldhouse.schedule SET muted_until = NULL
    WHERE id = ${id}::int AND (${NEXT_WORK} <= ${now.toISOString()}::timestamptz + interval '1 minute') IS NOT TRUE`;
}
