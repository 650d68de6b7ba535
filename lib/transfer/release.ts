import project from "../../package.json";
import { type Migration, readMigrations } from "../db/migrate";
import { StartupError } from "../settings";
import type { Archive } from "./archive/read";

export interface Release {
  version: string;
  migrations: Migration[];
}

export const VERSION = project.version;

export async function thisRelease(): Promise<Release> {
  return { version: VERSION, migrations: await readMigrations() };
}

function isLater(version: string, than: string): boolean {
  const numbersOf = (text: string): string => text.replace(/[-+].*/, "");
  return numbersOf(version).localeCompare(numbersOf(than), "en", { numeric: true }) > 0;
}

/** The migrations that recreate the tables as they were when an archive was made. Refuses if this release lacks any. */
export function migrationsFor({ file, manifest }: Archive, { version, migrations }: Release): Migration[] {
  const found = manifest.migrations.flatMap(({ name }) => migrations.filter((known) => known.name === name));
  if (isLater(manifest.release, version) || found.length < manifest.migrations.length) {
    throw new StartupError(
      `${file} is from a newer release of Fieldhouse (${manifest.release}), so upgrade to restore it.`,
    );
  }
  const changed = found.find(({ checksum }, index) => checksum !== manifest.migrations[index]?.checksum);
  if (changed) {
    throw new StartupError(
      `The migration ${changed.name} has changed since ${file} was made, so put that migration back as it was.`,
    );
  }
  return found;
}
