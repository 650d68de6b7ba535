import { setTimeout } from "node:timers/promises";
import { isDatabaseUnreachable } from "../db/errors";
import { log } from "../log";

/** Runs a chore again and again, whether or not it fails, until `stopping` aborts. */
export async function repeat(
  pauseMs: number,
  stopping: AbortSignal,
  work: () => Promise<unknown>,
): Promise<void> {
  while (!stopping.aborted) {
    await work().catch((error: unknown) => {
      // Requests report an outage already.
      if (!stopping.aborted && !isDatabaseUnreachable(error)) log.error({ err: error }, "Upkeep failed");
    });
    await setTimeout(pauseMs, undefined, { signal: stopping }).catch(() => undefined);
  }
}
