import { type Sql, sql } from "../../db/sql";
import { limits } from "../../limits";
import type { Turn } from "./turn";

/** What running a schedule does to its timers. Only `takeDue` filters by `due_at`, so the others can only use the primary key. */

export interface DueTimer {
  record: string;
  value: string | null;
  /** It was due while the site was a restored copy, whose administrator then chose to send nothing from that time. */
  isMuted: boolean;
}

const ofRecords = ({ schedule }: Turn, ids: string[]): Sql =>
  sql`schedule = ${schedule.id}::int AND record = ANY (${ids}::text[])`;

/** Locks the timers that have waited longest. One that a write is changing is left for later. */
export function takeDue({ context, schedule, now }: Turn, count: number): Promise<DueTimer[]> {
  return context.db.$queryRaw`
    SELECT record, value, (moment <= ${schedule.mutedUntil?.toISOString() ?? null}::timestamptz) IS TRUE AS "isMuted"
    FROM fieldhouse.timer WHERE schedule = ${schedule.id}::int AND due_at <= ${now.toISOString()}::timestamptz
    ORDER BY due_at LIMIT ${count} FOR UPDATE SKIP LOCKED`;
}

/** An `at` remembers the value, so that it does not fire again if it is changed away and back. */
export async function spend(turn: Turn, ids: string[]): Promise<void> {
  const { db } = turn.context;
  await (turn.timed
    ? db.$executeRaw`
        UPDATE fieldhouse.timer
        SET due_at = NULL, spent_moment = moment, spent = (value || spent)[:${limits.spentMoments}::int]
        WHERE ${ofRecords(turn, ids)}`
    : db.$executeRaw`DELETE FROM fieldhouse.timer WHERE ${ofRecords(turn, ids)}`);
}

/** They come back at different times, so that a record which stays busy parts from the others in its batch. */
export async function postpone(turn: Turn, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  await turn.context.db.$executeRaw`
    UPDATE fieldhouse.timer SET due_at = ${turn.now.toISOString()}::timestamptz + make_interval(secs => 1 + 3 * random())
    WHERE ${ofRecords(turn, ids)}`;
}

/**
 * For records whose own run may have moved their moment. One that has moved on fires however late it is, or downtime
 * would end a series such as `next_at + days(1)`. One that has hardly moved, such as `_updated_at`, would never end.
 */
export async function followOwnMoves(turn: Turn, ids: string[]): Promise<void> {
  await turn.context.db.$executeRaw`
    UPDATE fieldhouse.timer
    SET due_at = CASE WHEN moment > clock_timestamp() OR moment >= spent_moment + interval '1 minute' THEN moment END
    WHERE ${ofRecords(turn, ids)} AND value <> ALL (spent)`;
}
