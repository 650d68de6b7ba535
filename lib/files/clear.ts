import { readdir, rm, stat } from "node:fs/promises";
import path from "node:path";
import { FILE_BYTES_LOCK } from "../db/advisory-locks";
import { longTransaction } from "../db/long-transaction";
import { transaction } from "../db/transaction";
import { log } from "../log";
import { IS_HELD, IS_RECENT, STORAGE_KEY } from "./registry";
import { storage } from "./storage";

/** Removes the files that nothing holds: those of erased records, and uploads that were never saved. */

const BATCH = 100;
const DAY_MS = 24 * 3_600_000;

/** Blocks the cleanup while `work` runs, so that every file in its database snapshot stays readable. */
export function withCleanupPaused<Result>(
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  return longTransaction({ mode: "snapshot", signal }, async ({ db }) => {
    await db.$executeRaw`SELECT pg_advisory_xact_lock_shared(${FILE_BYTES_LOCK}::bigint)`;
    return work();
  });
}

function clearBatch(): Promise<number> {
  return transaction(async (db) => {
    const [{ isFree }] = await db.$queryRaw<[{ isFree: boolean }]>`
      SELECT pg_try_advisory_xact_lock(${FILE_BYTES_LOCK}::bigint) AS "isFree"`;
    if (!isFree) return 0;
    const unheld = await db.$queryRaw<{ id: string }[]>`
      SELECT id FROM fieldhouse.file WHERE NOT ${IS_HELD} AND (state = 'attached' OR NOT ${IS_RECENT})
      LIMIT ${BATCH} FOR UPDATE SKIP LOCKED`;
    // Check again under the lock, since a save may have attached the file in the meantime.
    const gone = await db.$queryRaw<{ key: string; isOwn: boolean }[]>`
      DELETE FROM fieldhouse.file WHERE id = ANY (${unheld.map(({ id }) => id)}::text[]) AND NOT ${IS_HELD}
      RETURNING ${STORAGE_KEY} AS key, stored_by = fieldhouse.location() AS "isOwn"`;
    for (const { key, isOwn } of gone) if (isOwn) await (await storage()).remove(key);
    return gone.length;
  });
}

/** Removes the temporary files that a killed process left behind. */
async function clearScratch(): Promise<void> {
  const { scratch } = await storage();
  for (const name of await readdir(scratch).catch(() => [])) {
    const file = path.join(/* turbopackIgnore: true */ scratch, name);
    const stats = await stat(file).catch(() => undefined);
    if (stats && stats.mtimeMs < Date.now() - DAY_MS) await rm(file, { force: true });
  }
}

/** Logs errors instead of throwing. What is left is unreachable, and the next run removes it. */
export async function clearFiles(): Promise<void> {
  try {
    while ((await clearBatch()) === BATCH);
    await clearScratch();
  } catch (error) {
    log.warn({ reason: (error as Error).message }, "Unused files could not be cleared");
  }
}
