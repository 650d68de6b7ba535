import { allOf, joined, sql } from "../../db/sql";
import type { Model } from "../../models/definitions";
import { idParts } from "../../models/tables";
import type { Context } from "../../query/context";
import { selectFew, selectIds } from "../../query/sample";
import { Select } from "../../query/select";
import { setTimers } from "../../records/timers/set";
import { store } from "../../store";
import { idType, splitId } from "../../store/ids";
import { nextTick } from "./ticks";
import type { Turn } from "./turn";

/** A scan goes through a model's records to give them timers: once for an `at`, and at each tick of an `every`. */

const PAGE = 2_000;

/** A formula that has to be polled is read again after this long for each page, so a large table is read less often. */
const POLL_PAUSE_MS = 3_000;

async function pageAfter(context: Context, model: Model, cursor: string | null): Promise<string[]> {
  const select = new Select(context, model);
  const parts = store.idOrder(model, select.source.alias);
  const key = parts.length > 0 ? parts : [{ value: select.id, type: idType(idParts(model)) }];
  const order = joined(key.map(({ value }) => value));
  const texts = cursor === null ? [] : parts.length > 0 ? splitId(idParts(model), cursor) : [cursor];
  const last = joined(key.map(({ type }, index) => sql`${texts[index]}::text::${type}`));
  const rows = await context.db.$queryRaw<{ record: string }[]>`
    SELECT ${select.id}::text AS record FROM ${select.from}
    WHERE ${cursor === null ? sql`true` : sql`(${order}) > (${last})`} ORDER BY ${order} LIMIT ${PAGE}`;
  return rows.map(({ record }) => record);
}

/** A record that is still waiting for the last tick runs once for both. */
async function setTickTimers({ context, schedule, checked }: Turn, ids: string[]): Promise<void> {
  const select = selectFew(context, checked.model, ids);
  const when = checked.when ? [select.condition(checked.when)] : [];
  const meeting = await selectIds(select, allOf([select.hasId(ids), select.isFinished, ...when]));
  await context.db.$executeRaw`
    INSERT INTO fieldhouse.timer (schedule, revision, record, moment, due_at)
    SELECT id, revision, record, scan_at, scan_at FROM fieldhouse.schedule, unnest(${meeting}::text[]) AS record
    WHERE id = ${schedule.id}::int ON CONFLICT DO NOTHING`;
}

function nextScan({ schedule, timed, now }: Turn): Date | null {
  if (!timed) return nextTick(schedule.signature, schedule.timeZone, now);
  return timed.isPolled ? new Date(now.getTime() + POLL_PAUSE_MS * (schedule.pages + 1)) : null;
}

export async function scanPage(turn: Turn): Promise<void> {
  const { context, schedule, checked, timed } = turn;
  const ids = await pageAfter(context, checked.model, schedule.cursor);
  // What a poll gets wrong in a race with a write, the next one puts right.
  const options = { writtenAt: schedule.scannedAt, yieldsToWrites: !timed?.isPolled };
  await (timed ? setTimers(context, timed, schedule, ids, options) : setTickTimers(turn, ids));
  await context.db.schedule.update({
    where: { id: schedule.id },
    data:
      ids.length < PAGE
        ? { cursor: null, pages: 0, scanAt: nextScan(turn), scannedAt: schedule.scanAt ?? undefined }
        : { cursor: ids.at(-1), pages: schedule.pages + 1 },
  });
}
