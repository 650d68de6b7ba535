import { randomBytes } from "node:crypto";
import { createReadStream } from "node:fs";
import { statfs } from "node:fs/promises";
import path from "node:path";
import { addAbortSignal } from "node:stream";
import { operator } from "../../access/actor";
import { database } from "../../db/client";
import { isOutage } from "../../db/outages";
import { databaseLocation } from "../../files/inherited";
import { digestOf } from "../../files/spool";
import { storageFailed } from "../../files/storage";
import { JobRefused, Postponed, type RunningJob } from "../../jobs/running";
import { log } from "../../log";
import { StartupError } from "../../settings";
import { withArchive } from "../archive/read";
import { backup } from "../backup";
import { lastBackup } from "./list";
import { archiveName, type Place, placeNamed } from "./places";
import { dropOld, dropUnfinished } from "./retention";
import { type BackupPayload, readSchedule } from "./schedule";

/** The result of a backup job that failed. */
export interface BackupFailure {
  reason: string;
}

const SPARE_BYTES = 100e6;

/** It sorts by time, and the random part keeps sites that share a bucket apart. */
function newId(at: Date): string {
  return `${at.toISOString().slice(0, 19).replace("T", "-").replaceAll(":", "")}-${randomBytes(6).toString("hex")}`;
}

/** The database may be on the same disk, and stops if that fills up. */
async function checkRoom(folder: string): Promise<void> {
  const { bavail, bsize } = await statfs(folder);
  const needed = ((await lastBackup(database()))?.bytes ?? 0) + SPARE_BYTES;
  if (bavail * bsize < needed) {
    throw new StartupError(
      `A backup needs about ${Math.ceil(needed / 1e6)} MB in ${folder}, and less is free.`,
    );
  }
}

/** Checks the checksum and unpacks every entry, as a restore would. Gives the digest of the whole file. */
async function readThrough(file: string, signal: AbortSignal): Promise<string> {
  await withArchive(file, { signal }, async ({ entries }) => {
    const reader = entries[Symbol.asyncIterator]();
    while (!(await reader.next()).done) signal.throwIfAborted();
  });
  return digestOf(createReadStream(file, { signal }));
}

async function checkStored(place: Place, name: string, digest: string, signal: AbortSignal): Promise<void> {
  const stored = await place.open(name);
  if (!stored || (await digestOf(addAbortSignal(signal, stored)).catch(storageFailed)) !== digest) {
    throw new StartupError(`${name} was not the same when it was read back.`);
  }
}

async function makeBackup({ payload, report }: RunningJob, id: string, signal: AbortSignal): Promise<void> {
  const [db, name] = [database(), archiveName(id)];
  const { place: placeName } = await readSchedule(db);
  const place = placeNamed(placeName);
  if (!place) throw new StartupError("Backups are set to go to the bucket, but the site has none.");
  const folder = await place.prepare();
  await dropUnfinished().catch(() => undefined);
  await checkRoom(folder);
  // Noted first, so that the next job finds what this one leaves if it is killed.
  const { kind } = payload as BackupPayload;
  await db.backup.create({ data: { id, kind, place: placeName, placeId: await place.id() } });

  let missingFiles = 0;
  const file = path.join(folder, name);
  await report(0.1);
  const bytes = await backup(operator, file, { signal, onMissing: () => (missingFiles += 1) });
  await report(0.6);
  const digest = await readThrough(file, signal);
  await report(0.7);
  await place.put(name, file, bytes);
  await report(0.9);
  await checkStored(place, name, digest, signal);
  await db.backup.update({ where: { id }, data: { bytes, digest, missingFiles } });
}

/** Older archives are dropped only after the new one has been read back from where it is kept. */
export async function runBackup(job: RunningJob, stopping: AbortSignal): Promise<void> {
  const id = newId(new Date());
  try {
    await makeBackup(job, id, stopping);
    await dropOld((await readSchedule(database())).keep);
  } catch (error) {
    await dropUnfinished(id).catch(() => undefined);
    if (stopping.aborted) throw new Postponed();
    if (!(error instanceof StartupError) && isOutage(error)) throw error;
    log.error({ err: error }, "A backup failed");
    throw new JobRefused({ reason: (error as Error).message } satisfies BackupFailure);
  }
}

/** Lets the System page count the backups of a site that makes them from cron. Only the last is remembered. */
export async function noteCommandBackup(createdAt: Date, bytes: number, missingFiles: number): Promise<void> {
  const db = database();
  const data = { kind: "command", createdAt, bytes, missingFiles, storedBy: await databaseLocation(db) };
  await db.backup.upsert({ where: { id: "command" }, create: { id: "command", ...data }, update: data });
}
