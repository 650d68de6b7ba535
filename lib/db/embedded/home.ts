import { existsSync } from "node:fs";
import { chown, lstat, mkdir, mkdtemp, rename, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { StartupError } from "../../settings";
import { claimHome, copyCluster, homeOf, INSIDE, isHomeOfAnother, NOTE } from "./copies";
import { canReach, chooseOwner, isRoot, openToAll, type Owner, SYSTEM_FOLDER } from "./owner";

/** The private folder that holds a cluster and its log. */
export interface Home {
  folder: string;
  owner: Owner | undefined;
  isOutsideDataDir: boolean;
}

export function hasHome(dataDir: string): boolean {
  return [INSIDE, NOTE].some((name) => existsSync(path.join(dataDir, name)));
}

/** Makes an empty home, or one with a copy of another's cluster. The data folder leads to it once it is complete. */
async function createHome(dataDir: string, original?: string): Promise<string> {
  const [inside, note] = [path.join(dataDir, INSIDE), path.join(dataDir, NOTE)];
  const owner = isRoot() ? (original ? await stat(original) : chooseOwner()) : undefined;
  const fitsInside = !owner || canReach({ uid: owner.uid, gid: owner.gid }, dataDir);
  if (!fitsInside && (await mkdir(SYSTEM_FOLDER, { recursive: true }))) await openToAll(SYSTEM_FOLDER);
  const folder = await mkdtemp(fitsInside ? `${inside}-` : path.join(SYSTEM_FOLDER, "site-"));
  if (owner) await chown(folder, owner.uid, owner.gid);
  try {
    if (original) await copyCluster(original, folder, dataDir);
  } catch (error) {
    await rm(folder, { recursive: true });
    throw error;
  }
  if (!fitsInside) await claimHome(dataDir, folder);
  if (original && (await lstat(inside).catch(() => undefined))?.isSymbolicLink()) await rm(inside);
  if (fitsInside) await rename(folder, inside);
  else await writeFile(`${note}.new`, `${folder}\n`, { flush: true });
  await (fitsInside ? rm(note, { force: true }) : rename(`${note}.new`, note));
  return fitsInside ? inside : folder;
}

async function ownHome(dataDir: string, say: (line: string) => void): Promise<string> {
  const known = await homeOf(dataDir);
  if (!known) return createHome(dataDir);
  if (!existsSync(known)) {
    throw new StartupError(`The database of ${dataDir} should be in ${known}, but is not.`);
  }
  if (known === path.join(dataDir, INSIDE)) return known;
  if (await isHomeOfAnother(dataDir, known)) {
    const folder = await createHome(dataDir, known);
    say(
      `${dataDir} is a copy of another data folder, so it has got its own copy of the database in ${known}.`,
    );
    return folder;
  }
  await claimHome(dataDir, known);
  return known;
}

export async function findHome(
  dataDir: string,
  say: (line: string) => void = () => undefined,
): Promise<Home> {
  const folder = await ownHome(dataDir, say);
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
  return { folder, owner, isOutsideDataDir: existsSync(path.join(dataDir, NOTE)) };
}
