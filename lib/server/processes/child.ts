import { once } from "node:events";
import { StartupError } from "../../settings";
import { openSite, type Site } from "../site";
import { stopSignal } from "../stop-signal";
import { nextMessage } from "./messages";

/** Opens the site in a child of `fieldhouse start`. `work` should return soon after `stopped` does. */
export async function runAsChild(
  work: (stopped: Promise<unknown>, site: Site) => Promise<void>,
): Promise<void> {
  if (!process.connected) throw new StartupError("This command is run by `fieldhouse start`.");
  // A server that is killed takes its work with it. Transactions roll back, and the next start takes up the jobs.
  process.once("disconnect", () => process.exit(1));
  const stopped = Promise.race([once(stopSignal(), "abort"), nextMessage(process, "stop")]);
  // The parent has brought the site up to date, and has said all that there is to say about it.
  const site = await openSite(() => undefined, { asItIs: true });
  await work(stopped, site).finally(site.close);
}
