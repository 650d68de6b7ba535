import { currentAllowance } from "../db/allowance";
import type { Db } from "../db/client";
import { plainRows } from "../db/plain-rows";
import { requestTransaction } from "../db/request-transaction";
import { sql } from "../db/sql";
import { Catalog } from "../models/catalog";
import type { Definitions } from "../models/definitions";
import { databaseTime } from "./operation";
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

/**
 * Returns the definitions, locked against changes until the transaction ends. `alone` takes the exclusive lock needed
 * to change them.
 */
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
