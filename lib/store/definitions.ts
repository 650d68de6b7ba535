import { createHash } from "node:crypto";
import { locks } from "../db/advisory-locks";
import { currentAllowance } from "../db/allowance";
import type { Db } from "../db/client";
import { BRIEF_WAIT_MS } from "../db/locks/waits";
import { plainRows } from "../db/plain-rows";
import { requestTransaction } from "../db/request-transaction";
import { sql } from "../db/sql";
import { Catalog } from "../models/catalog";
import type { Definitions } from "../models/definitions";
import { noteSiteHooks } from "../site-code";
import { databaseTime } from "./operation";
import { STORED_HOOKS, type StoredHooks } from "./site-hooks";
import { noteStoredZone, siteTimeZone, STORED_ZONE, type StoredZone } from "./time-zone";

type Current = StoredZone & { version: number };

let cached: Catalog | undefined;

/** The definitions as they were after a change. */
export async function definitionsAt(db: Db, version: number): Promise<Definitions> {
  const { document } = await db.definitions.findUniqueOrThrow({
    where: { version },
    select: { document: true },
  });
  return JSON.parse(document);
}

async function catalogAt(db: Db, version: number): Promise<Catalog> {
  const timeZone = siteTimeZone();
  if (cached?.version === version && cached.timeZone === timeZone) return cached;
  const catalog = new Catalog(await definitionsAt(db, version), version, timeZone);
  // A version that is not committed yet may be rolled back, and its number given to another.
  if (db !== requestTransaction()?.open) cached = catalog;
  return catalog;
}

export const CURRENT_VERSION = sql`(SELECT max(version) FROM fieldhouse.definitions)`;

export async function currentVersion(db: Db): Promise<number> {
  const [row] = await plainRows<Current>(db, sql`SELECT ${CURRENT_VERSION} AS version, ${STORED_ZONE}`);
  return row ? noteStoredZone(row).version : 0;
}

/** The definitions in force. Asking for the version in each request is what lets instances share a database. */
export async function currentCatalog(db: Db): Promise<Catalog> {
  return catalogAt(db, currentAllowance()?.cache?.definitions ?? (await currentVersion(db)));
}

/** Stands among model keys for the definitions as a whole. Every change takes it. */
export const DEFINITIONS = "*";

const hashOf = (key: string): number => createHash("sha256").update(key).digest().readInt32BE();

/**
 * Returns the definitions. Until the transaction ends, no change can affect the models with these keys, or with
 * `isExclusive` nobody else can save to them. `waitMs` limits this wait and every later one in the transaction.
 */
export async function holdModels(
  db: Db,
  keys: string[],
  { isExclusive = false, waitMs = BRIEF_WAIT_MS } = {},
): Promise<Catalog> {
  const [row] = await db.$queryRaw<[Current & StoredHooks]>`
    SELECT version, ${STORED_ZONE}, ${STORED_HOOKS}
    FROM fieldhouse.hold_models(${keys.map(hashOf)}::int[], ${isExclusive}, ${waitMs}::int) version`;
  noteSiteHooks(row.storedHooks ?? []);
  return catalogAt(db, noteStoredZone(row).version);
}

/** A moment such that every write that is not committed yet has that timestamp or a later one. */
export async function oldestWriteTime(db: Db): Promise<string> {
  const [classId, objectId] = locks.definitions;
  // Another role's transactions do not show when they began.
  const [{ time }] = await db.$queryRaw<[{ time: string }]>`
    SELECT fieldhouse.datetime_text(date_trunc('milliseconds', least(
      statement_timestamp(), min(CASE WHEN usename <> session_user THEN 'epoch' ELSE xact_start END)
    ))) AS time
    FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND classid = ${classId}::oid AND objid = ${objectId}::oid AND datname = current_database()`;
  return time;
}

/** Returns the definitions, and keeps a restore out. `alone` is for a restore or an upgrade, and keeps everyone out. */
export async function holdCatalog(db: Db, { alone }: { alone: boolean }): Promise<Catalog> {
  const [row] = await db.$queryRaw<[Current]>`
    SELECT version, ${STORED_ZONE} FROM fieldhouse.hold_definitions(${alone}) version`;
  return catalogAt(db, noteStoredZone(row).version);
}

export async function saveDefinitions(
  db: Db,
  version: number,
  definitions: Definitions,
  { steps, userId, undoes }: { steps: unknown[]; userId: string | null; undoes?: number },
): Promise<void> {
  const document = JSON.stringify(definitions);
  await db.definitions.create({
    data: {
      version,
      document,
      steps: JSON.stringify(steps),
      undoes,
      createdBy: userId,
      createdAt: await databaseTime(db),
    },
    select: { version: true },
  });
}
