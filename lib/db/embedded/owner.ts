import { spawnSync } from "node:child_process";
import { chmod, readdir } from "node:fs/promises";
import path from "node:path";

/** PostgreSQL refuses to run as root, so under root it runs as another user. */
export interface Owner {
  uid: number;
  gid: number;
}

/** Holds what that user could not reach where it would otherwise be. */
export const SYSTEM_FOLDER = "/var/lib/fieldhouse";

const NOBODY: Owner = { uid: 65534, gid: 65534 };

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** `postgres` where the system has that user, since other services run as `nobody` too. */
export function chooseOwner(): Owner {
  const [uid, gid] = ["-u", "-g"].map((flag) =>
    Number(spawnSync("id", [flag, "postgres"]).stdout?.toString()),
  );
  return uid && gid ? { uid, gid } : NOBODY;
}

export function canReach(owner: Owner, file: string): boolean {
  return spawnSync("test", ["-x", file], { ...owner, cwd: "/" }).status === 0;
}

/** Undoes a strict umask. Only for folders that Fieldhouse has just made. */
export async function openToAll(folder: string): Promise<void> {
  await chmod(folder, 0o755);
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) await openToAll(file);
    else if (entry.isFile()) await chmod(file, 0o755);
  }
}
