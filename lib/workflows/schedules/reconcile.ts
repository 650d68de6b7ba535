import { createHash } from "node:crypto";
import { operator } from "../../access/actor";
import type { Db } from "../../db/client";
import type { Schedule } from "../../db/generated/client";
import { isEnabled } from "../../models/automations";
import type { Catalog } from "../../models/catalog";
import { momentsQuery, timedAutomations } from "../../records/timers/moments";
import { databaseTime } from "../../store/operation";
import { nextTick, tickInNewZone } from "./ticks";

/** Gives each enabled `at` or `every` automation its row in `fieldhouse.schedule`. */

type Wanted = Pick<Schedule, "trigger" | "signature"> & { automation: number };

export function hasSchedules({ allAutomations }: Catalog): boolean {
  return allAutomations.some(({ automation }) => isEnabled(automation) && !automation.on);
}

/** An `at` is signed by its SQL, which a rename keeps, and which changes with a computed field or the time zone. */
function wantedSchedules(db: Db, catalog: Catalog): Wanted[] {
  const timed = timedAutomations(catalog).map((one): Wanted => {
    const { text, values } = momentsQuery({ db, catalog, actor: operator }, one, []);
    const signature = createHash("sha256")
      .update(JSON.stringify([text, values]))
      .digest("base64url");
    return { automation: one.automation.id, trigger: "at", signature };
  });
  const recurring = catalog.allAutomations.flatMap(({ automation }): Wanted[] =>
    automation.every && isEnabled(automation)
      ? [{ automation: automation.id, trigger: "every", signature: automation.every }]
      : [],
  );
  return [...timed, ...recurring];
}

/** A changed formula keeps its timers, so that a value which has fired does not fire again. */
function isFor(schedule: Schedule, { automation, trigger, signature }: Wanted): boolean {
  return (
    schedule.automation === automation &&
    schedule.trigger === trigger &&
    (trigger === "at" || schedule.signature === signature)
  );
}

/** Two instances may find the same difference, so each update names what it replaces. */
async function revise(
  db: Db,
  schedule: Schedule,
  signature: string,
  timeZone: string,
  now: Date,
): Promise<void> {
  const { id, revision, trigger, scanAt } = schedule;
  if (trigger === "at" && signature !== schedule.signature) {
    const restart = { since: now, scannedAt: now, scanAt: now, cursor: null, pages: 0 };
    await db.schedule.updateMany({
      where: { id, revision },
      data: { signature, timeZone, revision: revision + 1, ...restart },
    });
  } else if (trigger === "every" && timeZone !== schedule.timeZone) {
    const zones = { from: schedule.timeZone, to: timeZone };
    await db.schedule.updateMany({
      where: { id, timeZone: zones.from, scanAt },
      data: { timeZone, scanAt: scanAt && tickInNewZone(signature, scanAt, zones, now) },
    });
  }
}

/** Call it with the definitions held. Whatever starts or changes here fires for nothing that is already past. */
export async function reconcileSchedules(db: Db, catalog: Catalog, time?: Date): Promise<void> {
  const { timeZone } = catalog;
  const now = time ?? new Date(await databaseTime(db));
  const wanted = wantedSchedules(db, catalog);
  const stored = await db.schedule.findMany({ where: { automation: { not: null } } });
  for (const schedule of stored) {
    const kept = wanted.find((one) => isFor(schedule, one));
    if (kept) await revise(db, schedule, kept.signature, timeZone, now);
    else await db.schedule.updateMany({ where: { id: schedule.id }, data: { automation: null } });
  }
  for (const one of wanted.filter((other) => !stored.some((schedule) => isFor(schedule, other)))) {
    const scanAt = one.trigger === "at" ? now : nextTick(one.signature, timeZone, now);
    const data = { ...one, timeZone, scanAt, since: now, scannedAt: now };
    await db.schedule.createMany({ data, skipDuplicates: true });
  }
}
