import { type Actor, requireAdministrator } from "../access/actor";
import { longTransaction } from "../db/long-transaction";
import { type AppliedMigration, appliedMigrations } from "../db/migrate";
import { withCleanupPaused } from "../files/clear";
import { StartupError } from "../settings";
import { dump, type DumpedTable } from "../store/physical/dump";
import type { Entry } from "./archive/format";
import { writeArchive } from "./archive/write";
import { type BackupOptions, fileEntries } from "./archived-files";
import type { Watched } from "./progress";
import { VERSION } from "./release";

function* tableEntries(tables: DumpedTable[], { progress }: Watched): Generator<Entry> {
  const total = tables.reduce((sum, { pages }) => sum + pages, 0);
  let done = 0;
  for (const { table, rows } of tables) {
    const content = rows((pages) => progress?.("Writing the archive", (done += pages) / total));
    yield { header: { kind: "table", ...table }, content };
  }
}

/** A snapshot does not isolate schema changes, so refuse a backup that an upgrade overlapped. */
async function checkNotUpgraded(before: AppliedMigration[]): Promise<void> {
  const now = await longTransaction({ mode: "snapshot" }, ({ connection }) => appliedMigrations(connection));
  if (now.length !== before.length) {
    throw new StartupError("The site was upgraded while it was being read, so try again.");
  }
}

function writeSnapshot(file: string, options: BackupOptions): Promise<number> {
  return longTransaction({ mode: "snapshot", signal: options.signal }, async ({ db, connection }) => {
    const createdAt = new Date().toISOString();
    const migrations = await appliedMigrations(connection);
    const { tables, sequences } = await dump(connection);
    async function* entries(): AsyncGenerator<Entry> {
      yield* tableEntries(tables, options);
      yield* fileEntries(db, options);
      await checkNotUpgraded(migrations);
    }
    return writeArchive(file, { release: VERSION, createdAt, migrations, sequences }, entries());
  });
}

/** Writes the site as it is at one moment, while others go on using it. Gives the archive's size in bytes. */
export async function backup(actor: Actor, file: string, options: BackupOptions = {}): Promise<number> {
  requireAdministrator(actor);
  return withCleanupPaused(options.signal, () => writeSnapshot(file, options));
}
