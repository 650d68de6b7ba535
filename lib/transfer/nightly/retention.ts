import { lstat } from "node:fs/promises";
import { database, type Db } from "../../db/client";
import type { Backup } from "../../db/generated/client";
import { databaseLocation } from "../../files/inherited";
import { archiveName, backupsFolder, placeOf } from "./places";

/** A site deletes only the archives that its own database lists and made, so it never touches another site's. */

async function ownBackups(): Promise<Backup[]> {
  const where = { storedBy: await databaseLocation(database()), place: { not: null } };
  return database().backup.findMany({ where, orderBy: { createdAt: "desc" } });
}

/** One that is out of this instance's reach is left for an instance that can reach it. */
async function drop(backup: Backup): Promise<void> {
  const place = await placeOf(backup);
  if (!place) return;
  await place.remove(archiveName(backup.id));
  await database().backup.deleteMany({ where: { id: backup.id } });
}

/** Removes what a failed or killed job left. */
export async function dropUnfinished(only?: string): Promise<void> {
  for (const backup of await ownBackups()) {
    if (backup.bytes === null && (!only || backup.id === only)) await drop(backup);
  }
}

/** "Back up now" never displaces a night's backup, and an archive that lacks files never displaces a whole one. */
export async function dropOld(keep: number): Promise<void> {
  const complete = (await ownBackups()).filter(({ bytes }) => bytes !== null);
  for (const [index, backup] of complete.entries()) {
    const successors = complete
      .slice(0, index)
      .filter(
        ({ kind, missingFiles }) => kind === backup.kind && (missingFiles === 0 || backup.missingFiles > 0),
      );
    if (successors.length >= keep) await drop(backup);
  }
}

/** For when the database has moved, and no other site uses its backups. */
export async function claimBackups(db: Db, where: { place?: "folder" } = {}): Promise<void> {
  await db.backup.updateMany({ where, data: { storedBy: await databaseLocation(db) } });
}

/** A copy of a data folder has its own copy of the backups in it, unless they are only linked or mounted there. */
export async function claimBackupsInFolder(db: Db): Promise<void> {
  const [folder, parent] = await Promise.all(
    [backupsFolder(), `${backupsFolder()}/..`].map((path) => lstat(path).catch(() => undefined)),
  );
  if (folder?.isDirectory() && folder.dev === parent?.dev) await claimBackups(db, { place: "folder" });
}
