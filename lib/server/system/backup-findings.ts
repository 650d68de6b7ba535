import type { Db } from "../../db/client";
import type { Backup } from "../../db/generated/client";
import { bucketSettings } from "../../files/storage/settings";
import { currentVersion } from "../../store/definitions";
import type { BackupFailure } from "../../transfer/nightly/job";
import { lastBackup } from "../../transfer/nightly/list";
import { archiveName, placeOf } from "../../transfer/nightly/places";
import { nextBackupAt, readSchedule } from "../../transfer/nightly/schedule";
import { advice, type Finding, problem } from "./findings";

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

async function failure(db: Db): Promise<Finding[]> {
  const job = await db.job.findFirst({
    where: { kind: "backup", state: { in: ["done", "failed"] } },
    orderBy: { id: "desc" },
  });
  if (job?.state !== "failed") return [];
  const { reason = "" }: Partial<BackupFailure> = JSON.parse(job.result ?? "{}");
  return [problem("backup_failed", { reason })];
}

async function age(db: Db, last: Backup | null): Promise<Finding[]> {
  const next = await nextBackupAt(db);
  if (next) return next.getTime() < Date.now() - HOUR_MS ? [problem("backup_overdue")] : [];
  if (last && last.createdAt.getTime() > Date.now() - 2 * DAY_MS) {
    return last.kind === "command" ? [] : [advice("backups_off")];
  }
  // A site without models has nothing to lose yet.
  return [(await currentVersion(db)) > 1 ? problem("backups_off") : advice("backups_off")];
}

/** The bucket is not asked, since one that hangs would hold up the report. Each night's job finds that out. */
async function isGone(last: Backup): Promise<boolean> {
  if (!last.place) return false;
  const place = await placeOf(last);
  if (!place || last.place === "bucket") return !place;
  const bytes = await place.open(archiveName(last.id)).catch(() => undefined);
  bytes?.destroy();
  return !bytes;
}

export async function backupFindings(db: Db): Promise<Finding[]> {
  const [{ enabled, place }, last] = [await readSchedule(db), await lastBackup(db)];
  const found = [...(await failure(db)), ...(await age(db, last))];
  if (enabled && place === "bucket" && !bucketSettings()) found.push(problem("backup_no_bucket"));
  if (last?.missingFiles) found.push(problem("backup_lacks_files", { count: last.missingFiles }));
  if (last && (await isGone(last))) found.push(problem("backup_gone", { name: archiveName(last.id) }));
  return found;
}
