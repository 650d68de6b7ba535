import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { chown, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { StartupError } from "../../settings";
import { folderIdentity } from "./copies";
import type { Home } from "./home";

export const SUPERUSER = "fieldhouse";

// With no LANG the default would be SQL_ASCII, and the ctype C finds no trigrams in Cyrillic.
const SYSTEM_LOCALES: Record<string, string> = { darwin: "en_US.UTF-8", win32: "en-US" };
const LOCALE_FLAGS = [
  "-E",
  "UTF8",
  `--locale=${SYSTEM_LOCALES[process.platform] ?? "C.UTF-8"}`,
  "--locale-provider=icu",
  "--icu-locale=und",
];

// Every commit waits while a new segment is filled with zeros, which for the usual 16 MB takes some 50 ms.
const WAL_SEGMENTS = "--wal-segsize=2";

/** The preferred port if it is free, and otherwise any free port. */
export async function freePort(wanted = 0): Promise<number> {
  const probe = createServer().listen(wanted, "127.0.0.1");
  try {
    await once(probe, "listening");
  } catch (error) {
    if (wanted === 0) throw error;
    return freePort();
  }
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** A PostgreSQL cluster on disk. Its server outlives this process, so that a crash of Node loses nothing. */
export class Cluster {
  private readonly data: string;
  private readonly logFile: string;
  private readonly pidFile: string;

  constructor(
    private readonly binaries: string,
    private readonly home: Home,
  ) {
    this.data = path.join(home.folder, "data");
    this.logFile = path.join(home.folder, "postgres.log");
    this.pidFile = path.join(this.data, "postmaster.pid");
  }

  exists(): boolean {
    return existsSync(this.data);
  }

  async create(password: string): Promise<void> {
    // Made under another name, so that an interrupted run leaves nothing that looks like a cluster.
    const unfinished = `${this.data}-${process.pid}`;
    const passwordFile = path.join(this.home.folder, "initial-password");
    await writeFile(passwordFile, password, { mode: 0o600 });
    if (this.home.owner) await chown(passwordFile, this.home.owner.uid, this.home.owner.gid);
    const access = ["-U", SUPERUSER, "--auth=scram-sha-256", `--pwfile=${passwordFile}`];
    const { ok, errors } = await this.run("initdb", [
      "-D",
      unfinished,
      ...access,
      ...LOCALE_FLAGS,
      WAL_SEGMENTS,
    ]);
    await rm(passwordFile);
    if (!ok) {
      throw new StartupError(`The embedded database could not be created: ${errors.trim().split("\n")[0]}.`);
    }
    await rename(unfinished, this.data);
  }

  /** The port of a server that is already running, once it is ready. */
  async runningPort(): Promise<number | undefined> {
    for (let waited = 0; waited < 600; waited += 1) {
      if (!(await this.run("pg_ctl", ["status", "-D", this.data])).ok) return undefined;
      const [pid, startedIn, , port, , , , state] = (
        await readFile(this.pidFile, "utf8").catch(() => "")
      ).split("\n");
      if (pid && ((await isSomethingElse(pid)) || (await this.servesAnother(pid, startedIn)))) {
        return rm(this.pidFile).then(() => undefined);
      }
      if (state?.trim() === "ready") return Number(port);
      await setTimeout(200);
    }
    throw new StartupError(`The embedded database is running but not ready, and ${this.logFile} says why.`);
  }

  async start(wantedPort?: number): Promise<number> {
    const port = await freePort(wantedPort);
    // By this name, `fieldhouse.location` tells a copied cluster from its original.
    const name = `fieldhouse-${await folderIdentity(this.data)}`;
    const options = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c cluster_name=${name}`;
    // After a crash, the old server's processes take a moment to notice and let go of its memory.
    for (let attempt = 1; attempt <= 5; attempt += 1) {
      const flags = ["-w", "-t", "300", "-D", this.data, "-l", this.logFile, "-o", options];
      if ((await this.run("pg_ctl", ["start", ...flags])).ok) return port;
      await setTimeout(500);
    }
    throw new StartupError(`The embedded database did not start, and ${this.logFile} says why.`);
  }

  async stop(): Promise<void> {
    await this.run("pg_ctl", ["stop", "-w", "-m", "fast", "-D", this.data]);
  }

  /** A cluster that was copied while it ran has the pid file of the original's server. */
  private async servesAnother(pid: string, startedIn = ""): Promise<boolean> {
    const served = await stat(`/proc/${pid}/cwd`)
      .catch(() => stat(startedIn))
      .catch(() => undefined);
    const own = await stat(this.data);
    return served !== undefined && (served.dev !== own.dev || served.ino !== own.ino);
  }

  private async run(program: string, args: string[]): Promise<{ ok: boolean; errors: string }> {
    const child = spawn(path.join(this.binaries, program), args, {
      ...this.home.owner,
      cwd: this.home.folder,
      stdio: ["ignore", "ignore", program === "initdb" ? "pipe" : "ignore"],
      // Out of the terminal's process group, so that Ctrl-C reaches only Fieldhouse, which stops it in order.
      detached: process.platform !== "win32",
    });
    let errors = "";
    child.stderr?.on("data", (chunk: Buffer) => (errors += chunk.toString()));
    const [code] = await once(child, "close");
    return { ok: code === 0, errors };
  }
}

/** pg_ctl takes any process of the recorded id for the server, even a zombie or a stranger after a reboot. */
async function isSomethingElse(pid: string): Promise<boolean> {
  const status = await readFile(`/proc/${pid}/stat`, "utf8").catch(() => undefined);
  return status !== undefined && !/\(postgres\) [^Z]/.test(status);
}
