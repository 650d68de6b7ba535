import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { log } from "../../log";
import type { RequestHandler } from "../listener";
import { type Address, forward } from "./forwarding";
import { isLongRequest } from "./long-requests";

/**
 * Jobs and long requests run in a second process, because a save makes a dozen queries, and on a shared thread each
 * would wait for a batch of someone's import.
 */

export const BACKGROUND_COMMAND = "background";

const PAUSE_MS = { first: 500, longest: 30_000 };

export interface Background {
  /** Forwards long requests. While the process is starting, `handle` serves those too. */
  offload(handle: RequestHandler): RequestHandler;
  /** Lets its requests finish, and puts its jobs back. */
  stop(): Promise<void>;
}

/** Runs the background process, and starts it again whenever it ends. `env` is what this process was started with. */
export function startBackground(env: NodeJS.ProcessEnv): Background {
  const stopping = new AbortController();
  let address: Address | undefined;

  /** Gives whether it got as far as serving. */
  async function runOnce(): Promise<boolean> {
    const child = fork(String(process.argv[1]), [BACKGROUND_COMMAND], {
      env,
      stdio: ["ignore", 2, 2, "ipc"],
    });
    const askToStop = (): boolean => child.send("stop", () => undefined);
    stopping.signal.addEventListener("abort", askToStop);
    child.once("message", (message) => (address = message as Address));
    const [code, signal] = await once(child, "exit").catch((error: NodeJS.ErrnoException) => [error.code]);
    stopping.signal.removeEventListener("abort", askToStop);
    if (!stopping.signal.aborted) log.error({ code, signal }, "The background process ended");
    const hasServed = address !== undefined;
    address = undefined;
    return hasServed;
  }

  async function supervise(): Promise<void> {
    let pause = PAUSE_MS.first;
    while (!stopping.signal.aborted) {
      pause = (await runOnce()) ? PAUSE_MS.first : Math.min(2 * pause, PAUSE_MS.longest);
      await setTimeout(pause, undefined, { signal: stopping.signal }).catch(() => undefined);
    }
  }

  const supervised = supervise();
  return {
    offload: (handle) => async (request, response) =>
      address && !stopping.signal.aborted && isLongRequest(request)
        ? forward(address, request, response)
        : handle(request, response),
    stop() {
      stopping.abort();
      return supervised;
    },
  };
}
