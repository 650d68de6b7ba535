import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { StartupError } from "../../settings";
import type { Home } from "./home";
import { canReach, type Owner } from "./owner";

const PROGRAMS = ["initdb", "postgres", "pg_ctl"];
const SUFFIX = process.platform === "win32" ? ".exe" : "";

/** The folder that FIELDHOUSE_POSTGRES_BIN names, if it is set. */
export function otherBuild(owner: Owner | undefined): string | undefined {
  const setting = process.env.FIELDHOUSE_POSTGRES_BIN;
  if (!setting) return undefined;
  const folder = path.resolve(/* turbopackIgnore: true */ setting);
  const missing = PROGRAMS.filter((name) => !existsSync(path.join(folder, name + SUFFIX)));
  if (missing.length > 0) {
    throw new StartupError(
      `FIELDHOUSE_POSTGRES_BIN must be a folder of PostgreSQL's programs, but ${folder} lacks ${missing.join(", ")}.`,
    );
  }
  if (owner && !canReach(owner, path.join(folder, "pg_ctl"))) {
    throw new StartupError(
      `PostgreSQL cannot run as root, so other users must be able to run the programs in ${folder}.`,
    );
  }
  return folder;
}

/** A server refuses the files of another major version, but says so only in its log. */
export async function checkVersion(binaries: string, home: Home): Promise<void> {
  const kept = (await readFile(path.join(home.folder, "data/PG_VERSION"), "utf8").catch(() => "")).trim();
  if (!kept) return;
  const { stdout } = await promisify(execFile)(path.join(binaries, "pg_ctl"), ["--version"]).catch(
    (error: Error) => {
      throw new StartupError(`The programs in ${binaries} do not run: ${error.message.trim()}`);
    },
  );
  const major = /\d+/.exec(stdout)?.[0];
  if (major !== kept) {
    throw new StartupError(
      `The database in ${home.folder} is of PostgreSQL ${kept}, but the programs in ${binaries} are of ${major}, so set FIELDHOUSE_POSTGRES_BIN to those of ${kept}, and to move to ${major} make a backup with them and restore it into a new data folder without them.`,
    );
  }
}
