import type { Schedule } from "../../db/generated/client";
import type { Context } from "../../query/context";
import { type Moment, readMoments, type Timed } from "./moments";

export interface SetOptions {
  writtenAt?: Date;
  /** The records are not locked, so a timer that a write has set may be newer than what is read here. */
  yieldsToWrites?: boolean;
  /** Only moments after this get a timer. */
  after?: Date;
}

/**
 * Makes the records' timers agree with their formula, and gives their moments. A timer that is waiting for the same
 * value goes on waiting, however late it is. A value that has been spent gets none.
 */
export async function setTimers(
  context: Context,
  timed: Timed,
  schedule: Schedule,
  ids: string[],
  { writtenAt, yieldsToWrites = false, after = schedule.since }: SetOptions = {},
): Promise<Map<string, Moment>> {
  const { db } = context;
  const moments = await readMoments(context, timed, ids, { since: after, writtenAt });
  const rows = await db.$queryRaw<{ record: string; value: string | null; revision: number }[]>`
    SELECT record, value, revision FROM fieldhouse.timer
    WHERE schedule = ${schedule.id}::int AND record = ANY (${ids}::text[])`;
  const timers = new Map(rows.map((row) => [row.record, row]));
  const changed = [...new Set(ids)].flatMap((record) => {
    const [timer, moment] = [timers.get(record), moments.get(record)];
    const isChanged = timer
      ? timer.revision !== schedule.revision || timer.value !== (moment?.value ?? null)
      : moment?.isTimely;
    return isChanged ? (moment ?? { record }) : [];
  });
  if (changed.length === 0) return moments;
  await db.$executeRaw`
    INSERT INTO fieldhouse.timer (schedule, revision, record, value, moment, due_at)
    SELECT ${schedule.id}::int, ${schedule.revision}::int, record, value, moment, CASE WHEN "isTimely" THEN moment END
    FROM json_to_recordset(${JSON.stringify(changed)}::json)
      AS given (record text, value text, moment timestamptz, "isTimely" boolean)
    ON CONFLICT (schedule, record) DO UPDATE
    SET revision = excluded.revision, value = excluded.value, moment = excluded.moment, due_at = CASE
      WHEN excluded.value = ANY (timer.spent) THEN NULL
      WHEN excluded.value = timer.value AND timer.due_at IS NOT NULL THEN excluded.moment
      ELSE excluded.due_at
    END
    WHERE timer.revision < excluded.revision OR NOT ${yieldsToWrites}::boolean`;
  return moments;
}
