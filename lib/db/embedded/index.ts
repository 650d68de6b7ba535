import path from "node:path";
import type pg from "pg";
import { lock } from "proper-lockfile";
import { locks } from "../advisory-locks";
import { keptSecret } from "../../data-dir";
import { connect } from "../connect";
import { keepConnected } from "../outages";
import { findBinaries } from "./binaries";
import { Cluster, SUPERUSER } from "./cluster";
import { findHome } from "./home";
import { checkVersion } from "./other-build";

export interface EmbeddedDatabase {
  url: string;
  /** Stops the server, unless another Fieldhouse process is still using it. */
  release(): Promise<void>;
}

async function withFolderLock<Result>(dataDir: string, work: () => Promise<Result>): Promise<Result> {
  const unlock = await lock(path.join(dataDir, "postgres"), {
    realpath: false,
    stale: 5_000,
    retries: { retries: 1_200, factor: 1, minTimeout: 250 },
    onCompromised: () => undefined,
  });
  try {
    return await work();
  } finally {
    await unlock().catch(() => undefined);
  }
}

/** Every process that uses the server shares this lock, which ends with its connection however it dies. */
async function takeLease(url: string): Promise<pg.Client> {
  const lease = await connect(url);
  await lease.query("SELECT pg_advisory_lock_shared($1, $2)", [...locks.embeddedServer]);
  return lease;
}

async function endLease(lease: pg.Client, cluster: Cluster): Promise<void> {
  // If the lease has just been lost, whatever server is running by now was started by somebody who needs it.
  const isLast = await lease
    .query("SELECT pg_try_advisory_lock($1, $2) AS alone", [...locks.embeddedServer])
    .then(
      ({ rows }) => rows[0].alone,
      () => false,
    );
  await lease.end();
  if (isLast) await cluster.stop();
}

/**
 * Creates and starts the cluster of a data folder as needed, or joins the server that is running. Until it is
 * released, a server that dies is started again, and `onMove` is told if it then has another address.
 */
export function openEmbeddedDatabase(
  dataDir: string,
  say: (line: string) => void,
  onMove?: (url: string) => void,
): Promise<EmbeddedDatabase> {
  return withFolderLock(dataDir, async () => {
    const home = await findHome(dataDir, say);
    const binaries = await findBinaries(home);
    await checkVersion(binaries, home);
    const cluster = new Cluster(binaries, home);
    const password = await keptSecret(dataDir, "postgres-password");
    if (home.isOutsideDataDir) {
      say(`The database is kept in ${home.folder}, because PostgreSQL's user cannot reach ${dataDir}.`);
    }
    if (!cluster.exists()) {
      say("Creating the database…");
      await cluster.create(password);
    }
    let port = (await cluster.runningPort()) ?? (await cluster.start());
    const url = (): string => `postgresql://${SUPERUSER}:${password}@127.0.0.1:${port}/postgres`;

    async function revive(): Promise<pg.Client> {
      const former = port;
      port = (await cluster.runningPort()) ?? (await cluster.start(former));
      if (port !== former) onMove?.(url());
      return takeLease(url());
    }
    const kept = keepConnected(await takeLease(url()), () => withFolderLock(dataDir, revive));
    const release = async (): Promise<void> => {
      const lease = await kept.letGo();
      if (lease) await withFolderLock(dataDir, () => endLease(lease, cluster));
    };
    return { url: url(), release };
  });
}
