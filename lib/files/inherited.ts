import { database, type Db } from "../db/client";
import { log } from "../log";
import { STORAGE_KEY } from "./registry";
import { spool } from "./spool";
import { storage } from "./storage";

/**
 * A copy of a database has its original's files, perhaps in the same bucket or folder. It never deletes those bytes,
 * and makes its own copy of them, since the original may.
 */

const AT_ONCE = 8;

export async function databaseLocation(db: Db): Promise<string> {
  const [{ location }] = await db.$queryRaw<[{ location: string }]>`SELECT fieldhouse.location()`;
  return location;
}

/** A key that no other site has for this file. */
export function keyAt(location: string, id: string): string {
  return `${id}.${location}`;
}

/** For when no other site uses this one's storage. */
export async function claimFiles(db: Db): Promise<void> {
  await db.$executeRaw`
    UPDATE fieldhouse.file SET stored_by = (SELECT fieldhouse.location()) WHERE stored_by <> (SELECT fieldhouse.location())`;
}

async function copyFile({ id, key }: { id: string; key: string }): Promise<void> {
  const [db, { open, put, remove }] = [database(), await storage()];
  const own = keyAt(await databaseLocation(db), id);
  const content = await open(key);
  if (!content) return;
  await spool(content, ({ path, size }) => put(own, path, size));
  const count = await db.$executeRaw`
    UPDATE fieldhouse.file SET storage_key = ${own}, stored_by = fieldhouse.location() WHERE id = ${id}`;
  // It was erased meanwhile.
  if (count === 0) await remove(own);
}

/** Logs errors instead of throwing. A file is read where it was until it is copied, and the next run goes on. */
export async function copyInheritedFiles(stop: AbortSignal, onFound?: () => void): Promise<void> {
  try {
    for (let after = ""; !stop.aborted;) {
      const files = await database().$queryRaw<{ id: string; key: string }[]>`
        SELECT id, ${STORAGE_KEY} AS key FROM fieldhouse.file
        WHERE id > ${after} AND stored_by <> (SELECT fieldhouse.location()) AND state <> 'arriving'
        ORDER BY id LIMIT ${AT_ONCE}`;
      if (files.length === 0) return;
      if (!after) onFound?.();
      const failed = (await Promise.allSettled(files.map(copyFile))).find(
        ({ status }) => status === "rejected",
      );
      if (failed?.status === "rejected") throw failed.reason;
      after = files.at(-1)?.id ?? after;
    }
  } catch (error) {
    log.warn({ reason: (error as Error).message }, "The original site's files could not be copied");
  }
}
