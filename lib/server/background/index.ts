import { type ChildProcess, fork } from "node:child_process";
import { lowerPriority } from "../../priority";
import type { RequestHandler } from "../listener";
import { type Address, onMessage } from "../processes/messages";
import { supervise } from "../processes/supervise";
import { childFlags } from "../v8-flags";
import { forward } from "./forwarding";
import { isLongRequest } from "./long-requests";

/**
 * Jobs and long requests run in a process of their own, because a save makes a dozen queries, and on a shared thread each
 * would wait for a batch of someone's import.
 */

export const BACKGROUND_COMMAND = "background";

type Watcher = (address: Address | undefined) => void;

export interface Background {
  /** Tells its address now and at each change, until the function that it gives is called. */
  watch(watcher: Watcher): () => void;
  /** Its requests have finished, and its jobs are put back. */
  stopped: Promise<void>;
}

/** `env` is what this process was started with. */
export function startBackground(env: NodeJS.ProcessEnv, stopping: AbortSignal): Background {
  const watchers = new Set<Watcher>();
  let address: Address | undefined;

  function announce(latest?: Address): void {
    address = latest;
    for (const watcher of watchers) watcher(address);
  }

  function start(): ChildProcess {
    const child = fork(String(process.argv[1]), [BACKGROUND_COMMAND], {
      env,
      execArgv: childFlags(),
      stdio: ["ignore", 2, 2, "ipc"],
      // Linux shares the cores between sessions first, so in ours its work would be counted against the web processes.
      detached: process.platform !== "win32",
    });
    onMessage(child, "background", (message) => {
      // Only now, so that a busy server does not slow its start.
      if (child.pid) void lowerPriority(child.pid);
      announce(message.address);
    });
    return child.once("exit", () => announce());
  }

  stopping.addEventListener("abort", () => announce());
  return {
    watch(watcher) {
      watchers.add(watcher);
      watcher(address);
      return () => watchers.delete(watcher);
    },
    stopped: supervise("The background process", start, stopping),
  };
}

/** Forwards long requests. While the background process has no address, `handle` serves those too. */
export function offloading(handle: RequestHandler, watch: Background["watch"]): RequestHandler {
  let address: Address | undefined;
  watch((latest) => (address = latest));
  return async (request, response) =>
    address && isLongRequest(request) ? forward(address, request, response) : handle(request, response);
}
