import path from "node:path";
import { lock } from "proper-lockfile";
import { keptSecret } from "../../data-dir";
import { connect } from "../connect";
import { findBinaries } from "./binaries";
import { Cluster, SUPERUSER } from "./cluster";
import { findHome } from "./home";

export interface EmbeddedDatabase {
  url: string;
  /** Stops the server, unless another Fieldhouse process is still using it. */
  release(): Promise<void>;
}

async function inTurn<Result>(dataDir: string, work: () => Promise<Result>): Promise<Result> {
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

/** Creates and starts the cluster of a data folder as needed, or joins the server that is running. */
export function openEmbeddedDatabase(
  dataDir: string,
  say: (line: string) => void,
): Promise<EmbeddedDatabase> {
  return inTurn(dataDir, async () => {
    const home = await findHome(dataDir);
    const cluster = new Cluster(await findBinaries(home.owner), home);
    const password = await keptSecret(dataDir, "postgres-password");
    if (home.isOutsideDataDir) {
      say(`The database is kept in ${home.folder}, because PostgreSQL's user cannot reach ${dataDir}.`);
    }
    if (!cluster.exists()) {
      say("Creating the database…");
      await cluster.create(password);
    }
    const port = (await cluster.runningPort()) ?? (await cluster.start());
    const url = `postgresql://${SUPERUSER}:${password}@127.0.0.1:${port}/postgres`;

    // Every process that uses the server shares this lock, which ends with its connection however it dies.
    const lease = await connect(url);
    await lease.query("SELECT pg_advisory_lock_shared(1718183012, 0)");
    const release = async (): Promise<void> => {
      const isLast = await lease.query("SELECT pg_try_advisory_lock(1718183012, 0) AS alone").then(
        ({ rows }) => rows[0].alone,
        () => true,
      );
      await lease.end();
      if (isLast) await cluster.stop();
    };
    return { url, release: () => inTurn(dataDir, release) };
  });
}
