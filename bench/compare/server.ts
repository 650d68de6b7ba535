import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";

export interface Server {
  pid: number;
  stop(): Promise<unknown>;
}

async function stop(child: ChildProcess): Promise<unknown> {
  return child.kill("SIGTERM") && once(child, "exit");
}

/** Starts a program, and waits until `isUp` no longer throws. */
export async function serve(
  [program = "", ...args]: string[],
  options: { cwd?: string; env: Record<string, string> },
  isUp: () => Promise<unknown>,
): Promise<Server> {
  const env = { ...process.env, ...options.env };
  const child = spawn(program, args, { cwd: options.cwd, env, stdio: ["ignore", "ignore", "inherit"] });
  while (child.exitCode === null && child.signalCode === null) {
    if (await isUp().catch(() => false)) return { pid: Number(child.pid), stop: () => stop(child) };
    await setTimeout(200);
  }
  throw new Error(`${[program, ...args].join(" ")} did not start.`);
}
