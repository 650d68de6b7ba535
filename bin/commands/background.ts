import { once } from "node:events";
import { listenForForwarded } from "../../lib/server/background/forwarding";
import { startNext } from "../../lib/server/next-app";
import { openSite } from "../../lib/server/site";
import { stopSignal } from "../../lib/server/stop-signal";
import { superviseWorker } from "../../lib/server/supervise-worker";
import { StartupError } from "../../lib/settings";

/** The process in which `start` runs jobs and long requests. */
export async function backgroundCommand(): Promise<void> {
  if (!process.connected) throw new StartupError("This command is run by `fieldhouse start`.");
  // A server that is killed takes its work with it. Transactions roll back, and the next start takes up the jobs.
  process.once("disconnect", () => process.exit(1));
  const stopped = Promise.race([once(stopSignal(), "abort"), once(process, "message")]);
  // The server has brought the site up to date, and has said all that there is to say about it.
  const site = await openSite(() => undefined, { asItIs: true });
  try {
    const listener = await listenForForwarded();
    listener.serve(await startNext(listener.server, { dev: false }));
    process.send?.(listener.address);
    const stopWorker = await superviseWorker();
    await stopped;
    await Promise.all([listener.close(), stopWorker()]);
  } finally {
    await site.close();
  }
}
