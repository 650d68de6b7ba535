import { existsSync } from "node:fs";
import { chown, mkdir, mkdtemp, readFile, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { StartupError } from "../../settings";
import { canReach, chooseOwner, isRoot, openToAll, type Owner, SYSTEM_FOLDER } from "./owner";

/** The private folder that holds a cluster and its log. */
export interface Home {
  folder: string;
  owner: Owner | undefined;
  isOutsideDataDir: boolean;
}

const INSIDE = "postgres";
const NOTE = "postgres-location.txt";

export function hasHome(dataDir: string): boolean {
  return [INSIDE, NOTE].some((name) => existsSync(path.join(dataDir, name)));
}

async function createHome(inside: string, note: string): Promise<string> {
  const owner = isRoot() ? chooseOwner() : undefined;
  const fitsInside = !owner || canReach(owner, path.dirname(inside));
  if (fitsInside) await mkdir(inside, { mode: 0o700 });
  else if (await mkdir(SYSTEM_FOLDER, { recursive: true })) await openToAll(SYSTEM_FOLDER);
  const folder = fitsInside ? inside : await mkdtemp(path.join(SYSTEM_FOLDER, "site-"));
  if (owner) await chown(folder, owner.uid, owner.gid);
  if (!fitsInside) await writeFile(note, `${folder}\n`);
  return folder;
}

export async function findHome(dataDir: string): Promise<Home> {
  const inside = path.join(dataDir, INSIDE);
  const note = path.join(dataDir, NOTE);
  const known = existsSync(note)
    ? (await readFile(note, "utf8")).trim()
    : existsSync(inside)
      ? inside
      : undefined;
  if (known && !existsSync(known)) {
    throw new StartupError(`The database should be in ${known}, as ${note} says, but is not.`);
  }
  const folder = known ?? (await createHome(inside, note));
  const { uid, gid } = await stat(folder);
  const owner = isRoot() ? { uid, gid } : undefined;
  if (owner && (uid === 0 || !canReach(owner, folder))) {
    throw new StartupError(
      `PostgreSQL cannot run as root, so ${folder} must belong to, and be reachable by, another user.`,
    );
  }
  if (!owner && process.getuid && uid !== process.getuid()) {
    throw new StartupError(
      `The database in ${folder} belongs to another user, so start Fieldhouse as the one who made it.`,
    );
  }
  return { folder, owner, isOutsideDataDir: folder !== inside };
}
