import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { log } from "../../log";
import { send } from "./messages";

const PAUSE_MS = { first: 500, longest: 30_000 };

/**
 * Runs a child process, and starts another whenever it ends, until `stopping` aborts. A child sends its first message
 * once it works, and the pauses grow while none gets that far.
 */
export async function supervise(
  name: string,
  start: () => ChildProcess,
  stopping: AbortSignal,
): Promise<void> {
  let pause = PAUSE_MS.first;
  while (!stopping.aborted) {
    const child = start();
    const askToStop = (): void => send(child, { type: "stop" });
    stopping.addEventListener("abort", askToStop);
    pause = Math.min(2 * pause, PAUSE_MS.longest);
    child.once("message", () => {
      pause = PAUSE_MS.first;
      // It may not have been listening yet.
      if (stopping.aborted) askToStop();
    });
    const [code, signal] = await once(child, "exit").catch((error: NodeJS.ErrnoException) => [error.code]);
    stopping.removeEventListener("abort", askToStop);
    if (!stopping.aborted) log.error({ code, signal }, `${name} ended`);
    await setTimeout(pause, undefined, { signal: stopping }).catch(() => undefined);
  }
}
