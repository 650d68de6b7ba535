import { oidcSettings } from "../auth/oidc/settings";
import { keptSecret, prepareDataDir } from "../data-dir";
import { database, disconnect, openPool, relocate } from "../db/client";
import { connect } from "../db/connect";
import { openEmbeddedDatabase } from "../db/embedded";
import { hasHome } from "../db/embedded/home";
import { appliedMigrations, withMigrationLock, migrate } from "../db/migrate";
import { disconnectReplica } from "../db/replica";
import { checkPooledSession } from "../db/session";
import { loadServerTimeZones } from "../db/time-zones";
import { claimFiles, copyInheritedFiles } from "../files/inherited";
import { bucketSettings } from "../files/storage/settings";
import { forgetSurvey } from "../indexes/survey";
import { linkUrls, provideSettings, settings, StartupError } from "../settings";
import { claimBackups, claimBackupsInFolder } from "../transfer/nightly/retention";
import { joinInstances } from "./instances";
import { makeMissingLinks } from "./links";
import { followTextOrder } from "./text-order";
import { initTimeZone } from "./time-zone";
import { upgradeSite } from "./upgrade";
import { migrateQueue } from "./worker";

export type Say = (line: string) => void;

export interface Site {
  isEmbedded: boolean;
  close(): Promise<void>;
}

export interface OpenOptions {
  /** Neither creates the site nor migrates it. */
  asItIs?: boolean;
  /** For a server, whose settings must agree with those of the others. */
  asInstance?: boolean;
  /** Does not rebuild the indexes after a change in the order of text, so that `verify` can report it. */
  leavesTextOrder?: boolean;
  /** No other site uses the files and backups that another database stored. */
  claimsFiles?: boolean;
}

// A server's worker copies the rest.
const COPYING_MS = 30_000;

function noSite(place: string): StartupError {
  return new StartupError(`There is no site in ${place}: check FIELDHOUSE_DATA_DIR and DATABASE_URL.`);
}

async function prepareDatabase(url: string, { asItIs }: OpenOptions): Promise<void> {
  const client = await connect(url);
  try {
    await checkPooledSession(client);
    await loadServerTimeZones(client);
    if (!asItIs) await migrate(client).then(() => withMigrationLock(client, migrateQueue));
    else if ((await appliedMigrations(client)).length === 0) throw noSite(`the database ${client.database}`);
  } finally {
    await client.end();
  }
}

/** Makes lib/ usable in this process: finds or starts the database, and brings it up to date. */
export async function openSite(say: Say, options: OpenOptions = {}): Promise<Site> {
  const { databaseUrl, replicaUrl, dataDir, secret } = settings();
  // A malformed one is better refused now than at its first use.
  linkUrls();
  oidcSettings();
  bucketSettings();
  if (replicaUrl && !databaseUrl) {
    throw new StartupError(
      "DATABASE_REPLICA_URL needs DATABASE_URL, since the embedded database has no replica.",
    );
  }
  if (options.asItIs && !databaseUrl && !hasHome(dataDir)) throw noSite(dataDir);
  if (!databaseUrl || !secret) await prepareDataDir(dataDir);
  const embedded = databaseUrl ? undefined : await openEmbeddedDatabase(dataDir, say, relocate);
  const url = databaseUrl ?? embedded?.url ?? "";
  let leaveInstances: (() => Promise<void>) | undefined;
  const close = async (): Promise<void> => {
    await leaveInstances?.();
    forgetSurvey();
    await disconnectReplica();
    await disconnect();
    await embedded?.release();
  };
  try {
    provideSettings({
      DATABASE_URL: url,
      FIELDHOUSE_SECRET: secret ?? (await keptSecret(dataDir, "secret")),
    });
    await openPool();
    await prepareDatabase(url, options);
    if (!options.asItIs) {
      if (options.asInstance) leaveInstances = await joinInstances();
      await initTimeZone();
      await upgradeSite();
      await followTextOrder(say, { leaveChanged: options.leavesTextOrder });
      // A data folder that holds both the database and the files is copied with both.
      if (options.claimsFiles || (embedded && !bucketSettings())) await claimFiles(database());
      if (options.claimsFiles) await claimBackups(database());
      else if (embedded) await claimBackupsInFolder(database());
      await copyInheritedFiles(AbortSignal.timeout(COPYING_MS), () =>
        say("This database is a copy, or has moved. Copying its files…"),
      );
      await makeMissingLinks();
    }
    return { isEmbedded: embedded !== undefined, close };
  } catch (error) {
    await close();
    throw error;
  }
}
