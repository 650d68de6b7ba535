import { pool } from "../../lib/db/client";
import { lowerBackends } from "../../lib/db/embedded/priority";
import { offloading } from "../../lib/server/background";
import { listenForForwarded } from "../../lib/server/background/forwarding";
import { createListener, takePort } from "../../lib/server/listener";
import { startNext } from "../../lib/server/next-app";
import { runAsChild } from "../../lib/server/processes/child";
import { nextMessage, onMessage, send } from "../../lib/server/processes/messages";
import { superviseWorker } from "../../lib/server/supervise-worker";
import { keepWatchingIndexes } from "../../lib/server/worker";

/** The processes that `start` runs. */

export function backgroundCommand(): Promise<void> {
  return runAsChild(async (stopped, { isEmbedded }) => {
    if (isEmbedded) lowerBackends(pool());
    const listener = await listenForForwarded();
    listener.serve(await startNext(listener.server, { dev: false }));
    send(process, { type: "background", address: listener.address });
    const stopWorker = await superviseWorker();
    await stopped;
    await Promise.all([listener.close(), stopWorker()]);
  });
}

export function webCommand(): Promise<void> {
  return runAsChild(async (stopped) => {
    const listener = await createListener();
    const handle = await startNext(listener.server, { dev: false });
    listener.serve(
      offloading(handle, (watcher) => onMessage(process, "background", ({ address }) => watcher(address))),
    );
    // It takes the port only now, so that while a replacement starts, the others get all the requests.
    send(process, { type: "ready" });
    await nextMessage(process, "listen");
    await takePort(listener);
    const stopping = new AbortController();
    const watching = keepWatchingIndexes(stopping.signal);
    await stopped;
    stopping.abort();
    await Promise.all([listener.close(), watching]);
  });
}
