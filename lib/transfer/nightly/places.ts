import { createHash } from "node:crypto";
import { mkdir, open, readdir, readFile, rm } from "node:fs/promises";
import path from "node:path";
import type { Readable } from "node:stream";
import { keptSecret } from "../../data-dir";
import { storage } from "../../files/storage";
import { bucketSettings } from "../../files/storage/settings";
import { settings } from "../../settings";

/** Where the archives of backup jobs are kept: in `backups/` of the data folder, or of the bucket. */

export const PLACE_NAMES = ["folder", "bucket"] as const;

export type PlaceName = (typeof PLACE_NAMES)[number];

export interface Place {
  /** Tells this folder or bucket from others. Undefined for a folder that has never been used. */
  id(): Promise<string | undefined>;
  /** Makes it ready, and gives the local folder in which to write an archive. */
  prepare(): Promise<string>;
  /** Takes an archive that was written there. */
  put(name: string, file: string, size: number): Promise<void>;
  /** Undefined when it is not there. */
  open(name: string): Promise<Readable | undefined>;
  /** Also removes what an interrupted write left. */
  remove(name: string): Promise<void>;
}

const FOLDER_ID = ".folder-id";

export function archiveName(id: string): string {
  return `${id}.fieldhouse`;
}

export function backupsFolder(): string {
  return path.join(/* turbopackIgnore: true */ settings().dataDir, "backups");
}

const within = (folder: string, name: string): string => path.join(/* turbopackIgnore: true */ folder, name);

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "ENOENT" && error.code !== "ENOTDIR") throw error;
}

async function removeLocal(folder: string, name: string): Promise<void> {
  for (const found of (await readdir(folder).catch(unlessMissing)) ?? []) {
    const isPartial = found.startsWith(`${name}.`) && found.endsWith(".partial");
    if (found === name || isPartial) await rm(within(folder, found), { force: true });
  }
}

function folderPlace(folder: string): Place {
  return {
    id: () => readFile(within(folder, FOLDER_ID), "utf8").catch(() => undefined),
    async prepare() {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await keptSecret(folder, FOLDER_ID);
      return folder;
    },
    // It was written in its place.
    put: () => Promise.resolve(),
    open: (name) => open(within(folder, name)).then((handle) => handle.createReadStream(), unlessMissing),
    remove: (name) => removeLocal(folder, name),
  };
}

function bucketPlace(address: string[]): Place {
  const keyOf = (name: string): string => `backups/${name}`;
  return {
    id: async () => createHash("sha256").update(JSON.stringify(address)).digest("hex"),
    async prepare() {
      const { scratch } = await storage();
      await mkdir(scratch, { recursive: true, mode: 0o700 });
      return scratch;
    },
    async put(name, file, size) {
      await (await storage()).put(keyOf(name), file, size).finally(() => rm(file, { force: true }));
    },
    open: async (name) => (await storage()).open(keyOf(name)),
    async remove(name) {
      const { scratch, remove } = await storage();
      await removeLocal(scratch, name);
      await remove(keyOf(name));
    },
  };
}

/** Undefined for the bucket of a site that has none. */
export function placeNamed(name: string | null): Place | undefined {
  if (name === "folder") return folderPlace(backupsFolder());
  const bucket = name === "bucket" ? bucketSettings() : undefined;
  return bucket && bucketPlace([new URL(bucket.endpoint).href, bucket.bucket, bucket.prefix]);
}

/** Undefined if the archive is in another instance's folder, or in a bucket that the site no longer has. */
export async function placeOf(backup: {
  place: string | null;
  placeId: string | null;
}): Promise<Place | undefined> {
  const place = placeNamed(backup.place);
  return (await place?.id()) === backup.placeId ? place : undefined;
}
