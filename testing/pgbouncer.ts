import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { freePort } from "../lib/db/embedded/cluster";
import { chooseOwner, isRoot } from "../lib/db/embedded/owner";
import { tempFolder } from "./temp-folder";

// Debian puts it where only root's PATH looks.
const program = ["pgbouncer", "/usr/sbin/pgbouncer"].find((name) => !spawnSync(name, ["--version"]).error);

export const hasPgBouncer = program !== undefined;

/** A real PgBouncer in transaction mode. It hands its sessions round, so nothing works by meeting the same one again. */
export async function startPgBouncer(serverUrl: string) {
  const { hostname, port, username, password } = new URL(serverUrl);
  const [folder, ownPort] = [await tempFolder(), await freePort()];
  const lines = [
    "[databases]",
    `* = host=${hostname} port=${port || 5432}`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${ownPort}`,
    "unix_socket_dir =",
    "auth_type = scram-sha-256",
    `auth_file = ${path.join(folder, "users.txt")}`,
    "pool_mode = transaction",
    "server_round_robin = 1",
    "server_login_retry = 0.2",
  ];
  await writeFile(path.join(folder, "users.txt"), `"${username}" "${password}"\n`, { mode: 0o644 });
  await writeFile(path.join(folder, "pgbouncer.ini"), lines.join("\n"), { mode: 0o644 });
  const child = spawn(program!, ["pgbouncer.ini"], {
    ...(isRoot() && chooseOwner()),
    cwd: folder,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(child, "close");
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));
  while (!output.includes("process up")) {
    if (child.exitCode !== null) throw new Error(`PgBouncer did not start:\n${output}`);
    await setTimeout(20);
  }
  return {
    url: Object.assign(new URL(serverUrl), { port: String(ownPort) }).href,
    async stop() {
      child.kill("SIGKILL");
      await exited;
      await rm(folder, { recursive: true });
    },
  };
}
