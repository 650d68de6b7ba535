import { isDatabaseUnreachable } from "../../db/errors";
import { isLockFailure } from "../../db/locks/waits";
import { withoutSending } from "../../events/outbox";
import { groupBy } from "../../group-by";
import { log } from "../../log";
import { type Problem, Refusal } from "../../problems";
import { beginOperation } from "../../records/context";
import { lockOwners } from "../../records/owned/owners";
import { setTimers } from "../../records/timers/set";
import { store } from "../../store";
import { AutomationRefused } from "../automations/refusals";
import { runAutomation } from "../automations/run";
import { logRun } from "../automations/run-log";
import { type DueTimer, followOwnMoves, postpone, spend } from "./timers";
import type { Turn } from "./turn";

/** Runs an automation for timers that are due, and spends them in the same transaction. */

/** How long a turn should hold its records. A save waits about as long before it tries again. */
export const TURN_MS = 250;

const idsOf = (timers: DueTimer[]): string[] => timers.map(({ record }) => record);

/** Locks the records, and leaves until later those that someone else is writing. Gives the others, even if deleted. */
async function lockRecords(turn: Turn, due: DueTimer[]): Promise<DueTimer[]> {
  const [{ db }, { model }] = [turn.context, turn.checked];
  const locked = await store.lock(db, model, idsOf(due), "updateIfFree");
  const others = idsOf(due).filter((id) => !locked.has(id));
  if (others.length === 0) return due;
  const busy = await store.lock(db, model, others, "find");
  await postpone(turn, [...busy.keys()]);
  return due.filter(({ record }) => !busy.has(record));
}

/** A timer may be out of date, as when the formula has changed or another program has written the row. */
async function stillDue(turn: Turn, due: DueTimer[]): Promise<DueTimer[]> {
  const { context, timed, schedule, now } = turn;
  if (!timed) return due;
  const moments = await setTimers(context, timed, schedule, idsOf(due));
  return due.filter(({ record, value }) => {
    const current = moments.get(record);
    return current?.value === value && new Date(current.moment) <= now;
  });
}

async function run(turn: Turn, timers: DueTimer[]): Promise<void> {
  const { checked, timed } = turn;
  const [context, ids] = [beginOperation(turn.context, "automation"), idsOf(timers)];
  if (checked.writes) await lockOwners(context, checked.model, { ids });
  // First, since the steps may set these timers again.
  await spend(turn, ids);
  const steps = (): Promise<string[]> => runAutomation(context, checked, ids);
  const ran = await (timers[0]?.isMuted ? withoutSending(context.db, steps) : steps());
  if (timed && checked.writes && ran.length > 0) await followOwnMoves(turn, ran);
}

/** Gives the error that stopped the run, whose writes have then been taken back. */
async function tryRun(turn: Turn, timers: DueTimer[]): Promise<{ error: unknown } | undefined> {
  const { db } = turn.context;
  await db.$executeRaw`SAVEPOINT timers`;
  const failure = await run(turn, timers).then(
    () => undefined,
    async (error: unknown) => {
      if (isDatabaseUnreachable(error)) throw error;
      await db.$executeRaw`ROLLBACK TO timers`;
      return { error };
    },
  );
  await db.$executeRaw`RELEASE timers`;
  return failure;
}

function problemsOf(error: unknown): Problem[] {
  if (error instanceof AutomationRefused) return error.causes;
  if (error instanceof Refusal) return error.problems;
  log.error({ err: error }, "A scheduled automation failed");
  return [{ path: "", code: "internal" }];
}

async function fail(turn: Turn, ids: string[], error: unknown): Promise<void> {
  const { context, checked, timed } = turn;
  await spend(turn, ids);
  await logRun(context.db, { ...checked, trigger: timed ? "at" : "every", ids }, problemsOf(error));
}

/** A batch that fails is halved until the records at fault are alone. What the turn has no time for stays due. */
export async function fire(turn: Turn, due: DueTimer[]): Promise<void> {
  const deadline = performance.now() + TURN_MS;
  const ready = await stillDue(turn, await lockRecords(turn, due));
  const batches = [...groupBy(ready, ({ isMuted }) => isMuted).values()];
  for (let batch = batches.shift(); batch; batch = batches.shift()) {
    const failure = await tryRun(turn, batch);
    if (failure && isLockFailure(failure.error)) await postpone(turn, idsOf(batch));
    else if (failure && batch.length === 1) await fail(turn, idsOf(batch), failure.error);
    else if (failure) {
      const half = Math.ceil(batch.length / 2);
      batches.unshift(batch.slice(0, half), batch.slice(half));
      continue;
    }
    if (performance.now() > deadline) return;
  }
}
