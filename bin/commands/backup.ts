import { operator } from "../../lib/access/actor";
import type { FileFacts } from "../../lib/fields/file";
import { StartupError } from "../../lib/settings";
import { withArchive } from "../../lib/transfer/archive/read";
import { backup } from "../../lib/transfer/backup";
import { noteCommandBackup } from "../../lib/transfer/nightly/job";
import { migrationsFor, thisRelease } from "../../lib/transfer/release";
import { restore } from "../../lib/transfer/restore";
import { watchedFromTerminal } from "../progress";
import { typedPath, withSite } from "../terminal";
import { printUnreadableFactors } from "./copies";

function inUnits(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export async function backupCommand(file: string): Promise<void> {
  const watched = watchedFromTerminal();
  let missing = 0;
  const onMissing = ({ id, name }: FileFacts): void => {
    missing += 1;
    console.error(`The file ${name} (${id}) is missing from the storage.`);
  };
  async function write(): Promise<number> {
    const startedAt = new Date();
    const bytes = await backup(operator, typedPath(file), { ...watched, onMissing });
    // The database may be read-only, or from a release that has no list of backups.
    await noteCommandBackup(startedAt, bytes, missing).catch(() => undefined);
    return bytes;
  }
  // A wrong setting must not replace a good archive with that of a new, empty site.
  const size = await withSite(write, { asItIs: true });
  console.log(`Wrote ${file} (${inUnits(size)}).`);
  if (missing > 0) {
    throw new StartupError(
      `The archive lacks ${missing} of the site's files: check FIELDHOUSE_DATA_DIR and the FIELDHOUSE_S3_ settings.`,
    );
  }
}

export async function restoreCommand(file: string): Promise<void> {
  const watched = watchedFromTerminal();
  const release = await thisRelease();
  await withArchive(typedPath(file), watched, async (archive) => {
    // Asked first, so that an archive that is refused does not even create a database.
    migrationsFor(archive, release);
    await withSite(async () => {
      const { replacedUser, leftOut } = await restore(operator, archive, release, watched);
      console.log(`Restored the site as it was at ${archive.manifest.createdAt}.`);
      if (replacedUser) {
        console.log(`The account ${replacedUser} was replaced by the accounts in the archive.`);
      }
      for (const table of leftOut) {
        console.log(`The table ${table} was left out, because Fieldhouse did not make it.`);
      }
      await printUnreadableFactors();
    });
  });
}
