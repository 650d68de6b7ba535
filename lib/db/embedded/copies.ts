import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { lstat, readFile, realpath, rename, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { StartupError } from "../../settings";

/** A database that is outside its data folder is not copied with it. This tells a copy from the folder that owns it. */

export const INSIDE = "postgres";
export const NOTE = "postgres-location.txt";

const CLAIM = "data-folder.json";

/** Kept in a home, about the data folder that last opened it. */
interface Claim {
  home: string;
  dataDir: string;
  identity: string;
}

/** Stays the same when a folder is moved within its file system, and differs for a copy. */
export async function folderIdentity(folder: string): Promise<string> {
  const { ino, birthtimeNs, ctimeNs } = await stat(folder, { bigint: true });
  // Where the system keeps no time of birth, Node gives that of the last change instead.
  return `${ino}-${birthtimeNs === ctimeNs ? 0 : birthtimeNs}`;
}

/** Where a data folder says that its database is. */
export async function homeOf(dataDir: string): Promise<string | undefined> {
  const [inside, note] = [path.join(dataDir, INSIDE), path.join(dataDir, NOTE)];
  if (existsSync(note)) return (await readFile(note, "utf8")).trim();
  if (!existsSync(inside)) return undefined;
  return (await lstat(inside)).isSymbolicLink() ? realpath(inside) : inside;
}

async function isSameFolder(one: string | undefined, other: string): Promise<boolean> {
  const [first, second] = await Promise.all([stat(one ?? "").catch(() => undefined), stat(other)]);
  return first?.dev === second.dev && first.ino === second.ino;
}

/** Earlier releases made no claim. They wrote the note before the cluster, so a note that is younger is a copy. */
async function hasCopiedNote(dataDir: string, home: string): Promise<boolean> {
  const [note, cluster] = await Promise.all(
    [path.join(dataDir, NOTE), path.join(home, "data/PG_VERSION")].map((file) =>
      stat(file).catch(() => undefined),
    ),
  );
  return note !== undefined && cluster !== undefined && note.birthtimeMs > cluster.birthtimeMs;
}

/** A folder that was moved to another disk counts as a copy, since its original may only have been moved as well. */
export async function isHomeOfAnother(dataDir: string, home: string): Promise<boolean> {
  const claim: Claim | null = JSON.parse(await readFile(path.join(home, CLAIM), "utf8").catch(() => "null"));
  if (!claim) return hasCopiedNote(dataDir, home);
  // Somebody has put the cluster in a new place, and has pointed this folder at it.
  if (claim.home !== (await realpath(home))) return false;
  if (await isSameFolder(claim.dataDir, dataDir)) return false;
  if (await isSameFolder(await homeOf(claim.dataDir).catch(() => undefined), home)) return true;
  return claim.identity !== (await folderIdentity(dataDir));
}

export async function claimHome(dataDir: string, home: string): Promise<void> {
  const claim: Claim = {
    home: await realpath(home),
    dataDir: await realpath(dataDir),
    identity: await folderIdentity(dataDir),
  };
  const file = path.join(home, CLAIM);
  await writeFile(`${file}.new`, JSON.stringify(claim), { flush: true });
  await rename(`${file}.new`, file);
}

async function isRunning(cluster: string): Promise<boolean> {
  const pid = parseInt(await readFile(path.join(cluster, "postmaster.pid"), "utf8").catch(() => ""));
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Only the files of a stopped server agree with each other. */
export async function copyCluster(original: string, home: string, dataDir: string): Promise<void> {
  const cluster = path.join(original, "data");
  if (!existsSync(cluster)) return;
  const control = (): Promise<Buffer> => readFile(path.join(cluster, "global/pg_control"));
  const before = await control();
  if (!(await isRunning(cluster))) {
    // Node's own copy would not keep the files' owner.
    await promisify(execFile)("cp", ["-Rp", cluster, home]).catch((error: Error) => {
      throw new StartupError(`The database in ${original} could not be copied: ${error.message.trim()}`);
    });
    if (before.equals(await control())) return;
  }
  throw new StartupError(
    `${dataDir} is a copy of a data folder whose database, in ${original}, is in use, so stop that site and try again, or restore a backup of it into a new folder.`,
  );
}
