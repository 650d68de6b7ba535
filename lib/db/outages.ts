import { setTimeout } from "node:timers/promises";
import type pg from "pg";
import { log } from "../log";
import { isDatabaseUnreachable } from "./errors";

// Prisma passes these on as they are: a missing socket or route, a failed look-up, a connection lost while idle.
const DRIVER_MESSAGES = /^(connect E[A-Z]+ |getaddrinfo EAI_AGAIN |Client .* is not queryable$)/m;

/** Whether the error means that the database is unreachable. */
export function isOutage(error: unknown): boolean {
  const { message = "" } = (error ?? {}) as Partial<Error>;
  return isDatabaseUnreachable(error) || DRIVER_MESSAGES.test(message);
}

const PAUSE_MS = { first: 100, longest: 2_000 };

/** Tries until it works, or gives undefined once `stop` aborts. A cause of failure is logged once. */
async function retryUntilSuccess<Result>(
  attempt: () => Promise<Result>,
  stop: AbortSignal,
): Promise<Result | undefined> {
  let logged = "";
  for (let pause = PAUSE_MS.first; !stop.aborted; pause = Math.min(2 * pause, PAUSE_MS.longest)) {
    try {
      return await attempt();
    } catch (error) {
      const { message } = error as Error;
      if (message !== logged) log.warn({ reason: (logged = message) }, "Waiting for the database");
      await setTimeout(pause, undefined, { signal: stop }).catch(() => undefined);
    }
  }
  return undefined;
}

/** A connection that reconnects whenever it is lost. */
export interface KeptConnection {
  /** Stops reconnecting. Returns the connection if it is still open, for the caller to close. */
  letGo(): Promise<pg.Client | undefined>;
}

/** An idle connection is the first to hear that its server has gone. `reconnect` is then tried until it works. */
export function keepConnected(first: pg.Client, reconnect: () => Promise<pg.Client>): KeptConnection {
  const stop = new AbortController();
  let current: Promise<pg.Client | undefined>;
  const watch = (client: pg.Client | undefined): pg.Client | undefined =>
    client?.once("end", () => void (current = retryUntilSuccess(reconnect, stop.signal).then(watch)));
  current = Promise.resolve(watch(first));
  return {
    letGo() {
      stop.abort();
      return current;
    },
  };
}
