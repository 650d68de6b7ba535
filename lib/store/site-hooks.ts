import type { Db } from "../db/client";
import { sql } from "../db/sql";
import { noteSiteHooks } from "../site-code";

/**
 * The names of the hooks that a server last started with. Each write reads them along with the definitions' version,
 * so a process that lacks the configuration file knows what it would skip, and no query is added.
 */

export interface StoredHooks {
  storedHooks: string[] | null;
}

export const STORED_HOOKS = sql`(SELECT hooks FROM fieldhouse.site) AS "storedHooks"`;

export async function readSiteHooks(db: Db): Promise<string[]> {
  const [{ storedHooks }] = await db.$queryRaw<[StoredHooks]>`SELECT ${STORED_HOOKS}`;
  noteSiteHooks(storedHooks ?? []);
  return storedHooks ?? [];
}

/** Gives those that the site had, and no longer has. */
export async function replaceSiteHooks(db: Db, hooks: string[]): Promise<string[]> {
  const before = await readSiteHooks(db);
  await db.$executeRaw`UPDATE fieldhouse.site SET hooks = ${hooks}::text[]`;
  noteSiteHooks(hooks);
  return before.filter((name) => !hooks.includes(name));
}
