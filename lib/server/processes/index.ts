import { once, setMaxListeners } from "node:events";
import { offloading, startBackground } from "../background";
import type { Listener } from "../listener";
import { startNext } from "../next-app";
import { superviseWorker } from "../supervise-worker";
import { keepWatchingIndexes } from "../worker";
import { startCluster } from "./cluster";
import { webProcessCount } from "./count";

/** Which processes serve a site that is open. Each way returns once `stopping` has aborted and its work has ended. */

export interface Serving {
  /** It has the port already. */
  listener: Listener;
  /** What this process was started with. */
  env: NodeJS.ProcessEnv;
  stopping: AbortSignal;
  onStarted(): void;
}

const aborted = (signal: AbortSignal): unknown => signal.aborted || once(signal, "abort");

/** Next allows a folder one development server, so that does the long work too. */
export async function serveSources({ listener, stopping, onStarted }: Serving): Promise<void> {
  listener.serve(await startNext(listener.server, { dev: true }));
  const stopWorker = await superviseWorker();
  onStarted();
  await aborted(stopping);
  await Promise.all([listener.close(), stopWorker()]);
}

/** A cluster of one would only add a parent's memory. */
async function serveHere({ listener, env, stopping, onStarted }: Serving): Promise<void> {
  const handle = await startNext(listener.server, { dev: false });
  const background = startBackground(env, stopping);
  listener.serve(offloading(handle, background.watch));
  onStarted();
  const watching = keepWatchingIndexes(stopping);
  await aborted(stopping);
  await Promise.all([listener.close(), background.stopped, watching]);
}

async function serveInCluster(
  count: number,
  { listener, env, onStarted, ...serving }: Serving,
): Promise<void> {
  const failing = new AbortController();
  const stopping = AbortSignal.any([serving.stopping, failing.signal]);
  setMaxListeners(0, stopping);
  const background = startBackground(env, stopping);
  const cluster = await startCluster({ count, env, background, placeholder: listener, stopping });
  try {
    await cluster.started;
    if (!stopping.aborted) onStarted();
    await aborted(serving.stopping);
  } finally {
    failing.abort();
    await Promise.all([cluster.stopped, background.stopped]);
  }
}

export async function serveBuild(serving: Serving): Promise<void> {
  const count = await webProcessCount();
  return count === 1 ? serveHere(serving) : serveInCluster(count, serving);
}
