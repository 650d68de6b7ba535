import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { lock } from "proper-lockfile";
import { connect } from "../../lib/db/connect";
import type { Site } from "./site";
import { expect } from "./test";

export const LONG_WAIT = { timeout: 60_000, intervals: [50] };

async function postmaster(site: Site) {
  const file = path.join(site.dataDir, "postgres/data/postmaster.pid");
  const [pid, , , port] = (await readFile(file, "utf8")).split("\n");
  return { pid: Number(pid), port: Number(port) };
}

export async function embeddedUrl(site: Site) {
  const password = await readFile(path.join(site.dataDir, "postgres-password"), "utf8");
  return `postgresql://fieldhouse:${password}@127.0.0.1:${(await postmaster(site)).port}/postgres`;
}

/** Runs a statement about one record on each model's `$table`, and leaves its transaction open. */
export async function onRecord(site: Site, id: string, statement: string) {
  const database = await connect(await embeddedUrl(site));
  const { rows } = await database.query(
    "SELECT tablename FROM pg_tables WHERE schemaname = 'fieldhouse_data' AND tablename ~ '^model_'",
  );
  await database.query("BEGIN");
  for (const { tablename } of rows) {
    await database.query(statement.replace("$table", `fieldhouse_data.${tablename}`), [id]);
  }
  return database;
}

export function childPids({ server }: Site, command: "background" | "web") {
  const processes = execFileSync("ps", ["-A", "-o", "ppid=,pid=,args="], { encoding: "utf8" });
  const children = processes.matchAll(new RegExp(`^ *${server!.child.pid} +(\\d+) .* ${command}$`, "gm"));
  return [...children].map(([, pid]) => Number(pid));
}

export const backgroundPid = (site: Site) => childPids(site, "background")[0];

export async function killNode(site: Site, whileAway?: () => Promise<unknown>) {
  await site.stop("SIGKILL");
  await whileAway?.();
  await site.start();
}

/** Kills a site's embedded server. The site cannot start another until `whileAway` has finished. */
export async function killPostgres(site: Site, whileAway?: (port: number) => Promise<unknown>) {
  const { pid, port } = await postmaster(site);
  const unlock = await lock(path.join(site.dataDir, "postgres"), { realpath: false, stale: 5_000 });
  try {
    process.kill(pid, "SIGKILL");
    await expectHealth(site, 503);
    await whileAway?.(port);
  } finally {
    await unlock();
  }
  await expectHealth(site, 200);
}

export const expectHealth = (site: Site, status: number) =>
  expect.poll(async () => (await site.call("GET", "/api/health")).status, LONG_WAIT).toBe(status);

export async function expectVerified(site: Site) {
  expect(await site.run(["verify"]).finished()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Found no faults"),
  });
}

/** What the server's log has to say about its 500s. */
export const loggedFailures = (site: Site) =>
  site
    .server!.stderr.split("\n")
    .filter((line) => line.includes("A request failed"))
    .join("\n");

/** Clients that go on sending requests whatever becomes of the server. */
export class Traffic {
  acknowledged = 0;
  /** The statuses of the requests that failed, with 0 for those that got no answer. */
  readonly failures = new Set<number>();
  private isStopping = false;
  private readonly clients: Promise<void>[];

  /** `send` gives the status of its request. */
  constructor(count: number, send: (client: number, turn: number) => Promise<number>) {
    this.clients = Array.from({ length: count }, async (_, client) => {
      for (let turn = 0; !this.isStopping; turn += 1) {
        const status = await send(client, turn).catch(() => 0);
        if (status === 200 || status === 201) this.acknowledged += 1;
        else {
          this.failures.add(status);
          await setTimeout(50);
        }
      }
    });
  }

  async flows(requests = 30) {
    const wanted = this.acknowledged + requests;
    await expect.poll(() => this.acknowledged, LONG_WAIT).toBeGreaterThanOrEqual(wanted);
  }

  async stop() {
    this.isStopping = true;
    await Promise.all(this.clients);
  }
}
