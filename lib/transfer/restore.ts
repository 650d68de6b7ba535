import pg from "pg";
import { z } from "zod";
import { type Actor, operator, requireAdministrator } from "../access/actor";
import { database, type Db } from "../db/client";
import { sqlState } from "../db/errors";
import { longTransaction } from "../db/long-transaction";
import { applyMigrations, lockMigrations } from "../db/migrate";
import { isOutage } from "../db/outages";
import { pauseOutbox } from "../events/outbox";
import { databaseLocation } from "../files/inherited";
import { dispatch } from "../jobs/queue";
import { KEY_TYPES } from "../models/tables";
import { recomputeTextTotals } from "../records/totals/text-totals";
import { upgradeDefinitions } from "../schema/upgrade";
import { StartupError } from "../settings";
import { store } from "../store";
import { currentCatalog, holdCatalog } from "../store/definitions";
import { dropEverything } from "../store/physical/inventory";
import { gatherStatistics, type LoadedTable, loadTables, setSequences } from "../store/physical/load";
import { storeTextFingerprint, textFingerprintState } from "../store/physical/text-fingerprint";
import type { Archive } from "./archive/read";
import { RestoredFiles } from "./archived-files";
import type { Watched } from "./progress";
import { migrationsFor, type Release } from "./release";
import { ruleConditions } from "../query/rule-conditions";

export interface Restored {
  /** The email address of the site's only account, which the restore replaced. */
  replacedUser: string | undefined;
  /** Tables that somebody else had put in Fieldhouse's schemas. */
  leftOut: string[];
}

const tableName = z.object({
  link: z.string().regex(/^\w+$/).optional(),
  schema: z.string(),
  name: z.string(),
});
const columns = z.array(z.object({ name: z.string(), type: z.string().regex(/^\w+$/) }));
const target = z.object({
  key: z.array(z.enum(KEY_TYPES)),
  via: z.object({ table: tableName, key: columns }).optional(),
});

/** These values are interpolated into SQL, so only numbers and known names are accepted. */
const namesInSql = z.array(
  z.object({
    id: z.int(),
    ancestry: z.never().optional(),
    table: tableName.extend({ columns }).optional(),
    fields: z.array(
      z.object({
        id: z.int(),
        slot: z.int(),
        accountColumn: z.enum(["name", "email"]).optional(),
        target: target.optional(),
      }),
    ),
    rules: z.array(z.object({ id: z.int() })).optional(),
  }),
);

/**
 * Locks writers out, and returns the email address of the site's only user, if it has one. An empty site has only the
 * first version of the definitions, which is the same everywhere. So no running process can have cached a version
 * whose number means something else in the archive.
 */
async function claimEmptySite(db: Db): Promise<string | undefined> {
  const { version } = await holdCatalog(db, { alone: true });
  const users = await db.user.findMany({ select: { email: true }, take: 2 });
  if (version > 1 || users.length > 1) {
    throw new StartupError(
      `This site already has ${version > 1 ? "models, or a history of them" : "users"}, so restore into a new data folder or database.`,
    );
  }
  return users[0]?.email;
}

/** The files among the entries are stored on the way. */
async function* tablesOf(
  archive: Archive,
  files: RestoredFiles,
  { progress }: Watched,
): AsyncGenerator<LoadedTable> {
  async function* reporting(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of content) {
      progress?.("Loading", archive.fractionRead());
      yield chunk;
    }
  }
  for await (const { header, content } of archive.entries) {
    if (header.kind === "file") await files.put(header.id, reporting(content));
    else yield { table: header, rows: reporting(content) };
  }
  progress?.("Loading", 1);
}

/** An archive holds no indexes: they follow from the definitions, in whatever way this release makes them. */
async function constrainModels(db: Db, { file }: Archive, { progress }: Watched): Promise<void> {
  const catalog = await currentCatalog(db);
  const { definitions, storedModels } = catalog;
  if (!namesInSql.safeParse(definitions.models).success) {
    throw new StartupError(`${file} holds definitions that Fieldhouse did not write.`);
  }
  for (const model of storedModels) await store.create(db, model);
  const conditionOf = ruleConditions({ db, actor: operator, catalog });
  for (const [index, model] of storedModels.entries()) {
    progress?.("Building indexes", index / storedModels.length);
    await store.constrain(db, model, { leaveLarge: false, conditionOf });
  }
  progress?.("Building indexes", 1);
}

/** The archive's totals were worked out by a server that may sort and fold text differently. */
async function renewTotals(db: Db): Promise<void> {
  if ((await textFingerprintState(db)) === "same") return;
  await recomputeTextTotals({ db, actor: operator, catalog: await currentCatalog(db) });
  await storeTextFingerprint(db);
}

async function resumeJobs(db: Db): Promise<void> {
  const where = { state: { in: ["queued", "running"] } };
  for (const { id } of await db.job.findMany({ where, select: { id: true }, orderBy: { id: "asc" } })) {
    await dispatch(db, id);
  }
}

function explain(error: unknown, { file }: Archive): unknown {
  if (isOutage(error) || !/^[0-9A-Z]{5}$/.test(sqlState(error))) return error;
  const detail = error instanceof pg.DatabaseError && error.detail ? ` (${error.detail})` : "";
  const reason = `${(error as Error).message}${detail}`.replace(/\s+/g, " ").trim();
  return new StartupError(`The database refused ${file}, and nothing was changed: ${reason}.`);
}

/**
 * Fills an empty site in one transaction. The tables are made again as they were when the archive was written,
 * and once they are loaded, the migrations since then upgrade them as they would any other site.
 */
export async function restore(
  actor: Actor,
  archive: Archive,
  release: Release,
  watched: Watched = {},
): Promise<Restored> {
  requireAdministrator(actor);
  const archivedMigrations = migrationsFor(archive, release);
  const files = new RestoredFiles(await databaseLocation(database()));
  let isLoaded = false;
  return longTransaction({ mode: "write", signal: watched.signal }, async ({ db, connection }) => {
    await lockMigrations(connection);
    const replacedUser = await claimEmptySite(db);
    await dropEverything(connection);
    await applyMigrations(connection, archivedMigrations);
    const leftOut = await loadTables(connection, tablesOf(archive, files, watched));
    await setSequences(connection, archive.manifest.sequences);
    await applyMigrations(connection, release.migrations);
    await upgradeDefinitions(db);
    await constrainModels(db, archive, watched);
    await gatherStatistics(connection);
    await renewTotals(db);
    await files.register(db);
    await resumeJobs(db);
    await pauseOutbox(db);
    isLoaded = true;
    return { replacedUser, leftOut };
  }).catch(async (error: unknown) => {
    // If the connection was lost during the commit, the restore may have succeeded.
    if (!isLoaded) await files.removeAdded().catch(() => undefined);
    throw explain(error, archive);
  });
}
