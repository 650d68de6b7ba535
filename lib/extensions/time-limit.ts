import { AsyncLocalStorage } from "node:async_hooks";
import { createContext, Script } from "node:vm";
import { log } from "../log";

/** Keeps the site's own code from hanging or ending the process. It is trusted, so this is no sandbox. */

/** Code that computes without a pause holds up every request, so it gets less time than code that waits. */
const BUSY_SECONDS = 3;

export class TimeIsUp extends Error {
  constructor(readonly seconds: number) {
    super(`It did not finish within ${seconds} s.`);
  }
}

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseInCode?: AsyncLocalStorage<true>; fieldhouseSurvives?: true };
const inCode = (shared.fieldhouseInCode ??= new AsyncLocalStorage());

const CALL = new Script("task()");
let scope: { task?: () => unknown } | undefined;

/** No timer can stop an endless loop, but a script's `timeout` can. It covers the task up to its first `await`. */
function interruptibly(seconds: number, task: () => unknown): unknown {
  scope ??= createContext({});
  scope.task = task;
  try {
    return CALL.runInContext(scope, { timeout: Math.ceil(seconds * 1000), displayErrors: false });
  } catch (error) {
    throw (error as { code?: string })?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT"
      ? new TimeIsUp(seconds)
      : error;
  } finally {
    scope.task = undefined;
  }
}

/** Rejects with `TimeIsUp`, and aborts the signal, if the task takes longer. */
export async function withinTime(seconds: number, task: (signal: AbortSignal) => unknown): Promise<unknown> {
  const stopping = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const expired = new Promise((_, reject) => {
    timer = setTimeout(() => {
      const error = new TimeIsUp(seconds);
      reject(error);
      stopping.abort(error);
    }, seconds * 1000);
  });
  try {
    return await Promise.race([expired, inCode.run(true, () => task(stopping.signal))]);
  } finally {
    clearTimeout(timer);
  }
}

/** Calls a hook or a step. */
export function callCode(seconds: number, task: (signal: AbortSignal) => unknown): Promise<unknown> {
  return withinTime(seconds, (signal) => interruptibly(Math.min(seconds, BUSY_SECONDS), () => task(signal)));
}

/** A promise that a hook never awaited, or a timer of its own that throws, is logged. Node would end the process. */
export function surviveStrayErrors(): void {
  if (shared.fieldhouseSurvives) return;
  shared.fieldhouseSurvives = true;
  process.on("unhandledRejection", (err) =>
    log.error({ err }, "A promise was rejected, and nothing awaited it"),
  );
  process.on("uncaughtException", (err) => {
    if (inCode.getStore()) log.error({ err }, "The configuration file's code threw outside a hook or a step");
    else if (process.listenerCount("uncaughtException") === 1) throw err;
  });
}
