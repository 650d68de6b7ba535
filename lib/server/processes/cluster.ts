import type { ChildProcess } from "node:child_process";
import cluster from "node:cluster";
import { settings, StartupError } from "../../settings";
import type { Background } from "../background";
import type { Listener } from "../listener";
import { childFlags } from "../v8-flags";
import { onMessage, send } from "./messages";
import { supervise } from "./supervise";

/** The web processes, which share one port through Node's cluster. Like instances, they share nothing else but the database. */

export const WEB_COMMAND = "web";

interface ClusterOptions {
  count: number;
  /** What this process was started with. */
  env: NodeJS.ProcessEnv;
  background: Background;
  /** It answers 503 on the port until the first of them is ready. */
  placeholder: Listener;
  stopping: AbortSignal;
}

export interface Cluster {
  /** All are listening, or the site is stopping. It rejects if one ends before that. */
  started: Promise<void>;
  stopped: Promise<unknown>;
}

export async function startCluster({
  count,
  env,
  background,
  placeholder,
  stopping,
}: ClusterOptions): Promise<Cluster> {
  if (settings().metricsToken) (await import("../metrics/cluster")).gatherMetrics();
  cluster.setupPrimary({ args: [WEB_COMMAND], execArgv: childFlags(), stdio: ["ignore", 2, 2, "ipc"] });
  // `fork` lays these over today's variables, and leaves out those that are undefined.
  const original = Object.fromEntries(Object.keys(process.env).map((name) => [name, env[name]]));

  function fork(): ChildProcess {
    const child = cluster.fork(original).process;
    onMessage(child, "ready", () => {
      const unwatch = background.watch((address) => send(child, { type: "background", address }));
      child.once("exit", unwatch);
      if (placeholder.server.listening) void placeholder.close();
      send(child, { type: "listen" });
    });
    return child;
  }

  const started = new Promise<void>((resolve, reject) => {
    let listening = 0;
    cluster.on("listening", () => (listening += 1) === count && resolve());
    cluster.once("exit", () =>
      stopping.aborted ? resolve() : reject(new StartupError("A web process ended while it was starting.")),
    );
    if (stopping.aborted) resolve();
  });
  const supervised = Array.from({ length: count }, () => supervise("A web process", fork, stopping));
  return { started, stopped: Promise.all(supervised) };
}
