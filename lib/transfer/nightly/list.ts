import type { Readable } from "node:stream";
import { type Actor, requireAdministrator } from "../../access/actor";
import { database, type Db } from "../../db/client";
import type { Backup } from "../../db/generated/client";
import { databaseLocation } from "../../files/inherited";
import { bucketSettings } from "../../files/storage/settings";
import { getJob, type JobView } from "../../jobs/queue";
import { refusal } from "../../problems";
import { siteTimeZone } from "../../store/time-zone";
import { archiveName, type PlaceName, placeOf } from "./places";
import { type BackupPayload, nextBackupAt, openBackupJob, readSchedule, type Schedule } from "./schedule";

export interface BackupView {
  id: string;
  kind: BackupPayload["kind"];
  place: PlaceName;
  at: string;
  bytes: number;
  /** Uploads that were not in the storage, and so are not in the archive. */
  missingFiles: number;
  /** The database that this one was copied from made it, so this site never deletes it. */
  inherited: boolean;
  /** False if it is in another instance's folder, or in a bucket that the site no longer has. */
  reachable: boolean;
}

export interface Backups {
  schedule: Schedule;
  timeZone: string;
  places: PlaceName[];
  nextAt: string | null;
  /** The backup that is under way. */
  job: JobView | null;
  /** Newest first. */
  items: BackupView[];
}

const COMPLETE = { bytes: { not: null } };

/** This site's own newest backup, whether a job or the command made it. */
export async function lastBackup(db: Db, where: { missingFiles?: 0 } = {}): Promise<Backup | null> {
  return db.backup.findFirst({
    where: { ...COMPLETE, storedBy: await databaseLocation(db), ...where },
    orderBy: { createdAt: "desc" },
  });
}

export function lastGoodBackup(db: Db): Promise<Backup | null> {
  return lastBackup(db, { missingFiles: 0 });
}

export async function listBackups(actor: Actor): Promise<Backups> {
  requireAdministrator(actor);
  const db = database();
  // The job is read first, so that one which has ended has its archive in the list.
  const [job, location, next] = [await openBackupJob(db), await databaseLocation(db), await nextBackupAt(db)];
  const rows = await db.backup.findMany({
    where: { ...COMPLETE, place: { not: null } },
    orderBy: { createdAt: "desc" },
  });
  const items: BackupView[] = [];
  for (const row of rows) {
    items.push({
      id: row.id,
      kind: row.kind as BackupView["kind"],
      place: row.place as PlaceName,
      at: row.createdAt.toISOString(),
      bytes: row.bytes ?? 0,
      missingFiles: row.missingFiles,
      inherited: row.storedBy !== location,
      reachable: (await placeOf(row)) !== undefined,
    });
  }
  return {
    schedule: await readSchedule(db),
    timeZone: siteTimeZone(),
    places: bucketSettings() ? ["folder", "bucket"] : ["folder"],
    nextAt: next?.toISOString() ?? null,
    job: job === undefined ? null : await getJob(actor, String(job)),
    items,
  };
}

export interface OpenedBackup {
  name: string;
  size: number;
  digest: string;
  bytes: Readable;
}

export async function openBackup(actor: Actor, id: string): Promise<OpenedBackup> {
  requireAdministrator(actor);
  const row = /^[\w-]+$/.test(id) ? await database().backup.findUnique({ where: { id } }) : null;
  if (!row?.digest || !row.bytes) throw refusal(404, "no_such_backup");
  const name = archiveName(id);
  const bytes = await (await placeOf(row))?.open(name);
  if (!bytes) throw refusal(404, "backup_unreachable", { name });
  return { name, size: row.bytes, digest: row.digest, bytes };
}
