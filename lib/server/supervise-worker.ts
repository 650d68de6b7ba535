import type pg from "pg";
import { connect } from "../db/connect";
import { keepConnected } from "../db/outages";
import { log } from "../log";
import { settings } from "../settings";
import { followTextOrder } from "./text-order";
import { startWorker } from "./worker";

/**
 * Runs jobs until the returned function is called. A job that an outage cut off stays locked in the queue,
 * and the worker may have given up. Starting a worker takes such jobs up again, so each outage ends with a new one.
 */
export async function superviseWorker(): Promise<() => Promise<void>> {
  let stopWorker: (() => Promise<void>) | undefined;

  async function restart(): Promise<pg.Client> {
    const watcher = await connect(settings().databaseUrl ?? "");
    try {
      await stopWorker?.();
      stopWorker = undefined;
      // The database server may have been upgraded while it was away.
      await followTextOrder((line) => log.warn(line));
      // A pooler keeps the watcher's connection open through an outage.
      stopWorker = await startWorker(() => void watcher.end());
      // Nothing is listening yet for the loss of this connection, so check that it is still open.
      await watcher.query("SELECT 1");
      return watcher;
    } catch (error) {
      await watcher.end();
      throw error;
    }
  }

  const kept = keepConnected(await restart(), restart);
  return async () => {
    await (await kept.letGo())?.end();
    await stopWorker?.();
  };
}
