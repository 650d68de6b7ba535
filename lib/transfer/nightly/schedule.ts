import { type Actor, requireAdministrator } from "../../access/actor";
import { lockForTransaction, locks } from "../../db/advisory-locks";
import { database, type Db } from "../../db/client";
import { transaction } from "../../db/transaction";
import { bucketSettings } from "../../files/storage/settings";
import { dispatch } from "../../jobs/queue";
import { createJob } from "../../jobs/running";
import { limits } from "../../limits";
import { type Problem, refuseIfAny } from "../../problems";
import { currentVersion } from "../../store/definitions";
import { siteTimeZone } from "../../store/time-zone";
import type { PlaceName } from "./places";

export interface Schedule {
  enabled: boolean;
  /** From 0 to 23, in the site's time zone. */
  hour: number;
  /** How many nightly backups are kept, and as many of those that were asked for. */
  keep: number;
  place: PlaceName;
}

export interface BackupPayload {
  kind: "nightly" | "manual";
}

export async function readSchedule(db: Db): Promise<Schedule> {
  const stored = await db.backupSchedule.findFirst({ omit: { id: true, dueAfter: true } });
  return (
    (stored as Schedule | null) ?? {
      enabled: false,
      hour: 3,
      keep: 7,
      place: bucketSettings() ? "bucket" : "folder",
    }
  );
}

function problemsOf({ hour, keep, place }: Partial<Schedule>): Problem[] {
  const outside = (path: string, value: number | undefined, min: number, max: number): Problem[] =>
    value === undefined || (Number.isInteger(value) && value >= min && value <= max)
      ? []
      : [{ path, code: "whole_number_between", params: { min, max } }];
  return [
    ...outside("hour", hour, 0, 23),
    ...outside("keep", keep, 1, limits.keptBackups),
    ...(place === "bucket" && !bucketSettings() ? [{ path: "place", code: "no_bucket" } as const] : []),
  ];
}

/** What is not given stays. A lower `keep` applies after the next good backup. */
export async function changeSchedule(actor: Actor, change: Partial<Schedule>): Promise<Schedule> {
  requireAdministrator(actor);
  refuseIfAny(422, problemsOf(change));
  return transaction(async (db) => {
    await lockForTransaction(db, locks.enqueueOnce);
    const before = await readSchedule(db);
    const after = { ...before, ...change };
    // An hour that had passed before it was chosen has not been missed.
    const started = { ...after, dueAfter: new Date() };
    const isSameTime = before.enabled && before.hour === after.hour;
    await db.backupSchedule.upsert({
      where: { id: true },
      create: started,
      update: isSameTime ? after : started,
    });
    return after;
  });
}

/** The backup job that is queued or running. There is at most one. */
export async function openBackupJob(db: Db): Promise<number | undefined> {
  const where = { kind: "backup", state: { in: ["queued", "running"] } };
  return (await db.job.findFirst({ where, select: { id: true } }))?.id;
}

async function queue(db: Db, payload: BackupPayload): Promise<number> {
  const id = await createJob(db, "backup", payload);
  await dispatch(db, id);
  return id;
}

/** Gives the id of the job, which is the one under way if there is one. */
export async function backUpNow(actor: Actor): Promise<string> {
  requireAdministrator(actor);
  return transaction(async (db) => {
    await lockForTransaction(db, locks.enqueueOnce);
    return String((await openBackupJob(db)) ?? (await queue(db, { kind: "manual" })));
  });
}

/** The first time after the last that the site's clocks show the hour. PostgreSQL settles one that is skipped or repeated. */
export async function nextBackupAt(db: Db): Promise<Date | undefined> {
  await currentVersion(db);
  const zone = siteTimeZone();
  const [{ at }] = await db.$queryRaw<[{ at: Date | null }]>`
    SELECT min(at) AS at FROM fieldhouse.backup_schedule, generate_series(0, 2) days,
      timezone(${zone}::text, timezone(${zone}::text, due_after)::date + make_interval(days => days, hours => hour)) at
    WHERE enabled AND at > due_after`;
  return at ?? undefined;
}

/** Every instance calls this. However many nights were missed, one of them queues one job. */
export async function queueDueBackup(now = new Date()): Promise<void> {
  const isDue = async (db: Db): Promise<boolean> =>
    ((await nextBackupAt(db))?.getTime() ?? Infinity) <= now.getTime();
  if (!(await isDue(database()))) return;
  await transaction(async (db) => {
    await lockForTransaction(db, locks.enqueueOnce);
    if (!(await isDue(db)) || (await openBackupJob(db))) return;
    await db.backupSchedule.updateMany({ data: { dueAfter: now } });
    await queue(db, { kind: "nightly" });
  });
}
