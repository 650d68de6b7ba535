import { chown, cp, readdir, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { findBinaries } from "../lib/db/embedded/binaries";
import { Cluster, SUPERUSER } from "../lib/db/embedded/cluster";
import { findHome } from "../lib/db/embedded/home";
import { tempFolder } from "./temp-folder";

export const PASSWORD = "replicated";

export async function newServer() {
  const folder = await tempFolder();
  const home = await findHome(folder);
  const cluster = new Cluster(await findBinaries(home), home);
  let port: number | undefined;
  return {
    cluster,
    owner: home.owner,
    data: path.join(home.folder, "data"),
    url: () => `postgresql://${SUPERUSER}:${PASSWORD}@127.0.0.1:${port}/postgres`,
    start: async () => void (port = await cluster.start(port)),
    stop: () => cluster.stop(),
    remove: () => cluster.stop().then(() => rm(folder, { recursive: true })),
  };
}

/** A server and its streaming replica. The embedded build has no pg_basebackup, and a cold copy does as well. */
export async function startReplicatedPair() {
  const [primary, replica] = [await newServer(), await newServer()];
  await primary.cluster.create(PASSWORD);
  await cp(primary.data, replica.data, { recursive: true });
  await primary.start();
  await writeFile(path.join(replica.data, "standby.signal"), "");
  await writeFile(
    path.join(replica.data, "postgresql.auto.conf"),
    `primary_conninfo = '${primary.url()}'\nmax_standby_streaming_delay = 0\nfsync = off\n`,
  );
  if (replica.owner) {
    for (const name of ["", ...(await readdir(replica.data, { recursive: true }))]) {
      await chown(path.join(replica.data, name), replica.owner.uid, replica.owner.gid);
    }
  }
  await replica.start();
  return { primary, replica, remove: () => replica.remove().then(primary.remove) };
}
