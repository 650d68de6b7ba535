import cluster from "node:cluster";
import { randomUUID } from "node:crypto";
import { AggregatorRegistry, type Registry } from "prom-client";
import { nextMessage, onMessage, send } from "../processes/messages";

/** A scrape reaches any one web process, which asks its parent for the sum of them all. */

/** In the parent. */
export function gatherMetrics(): void {
  const aggregator = new AggregatorRegistry();
  cluster.on("fork", ({ process: child }) =>
    onMessage(child, "scrape", async ({ id }) => {
      const text = await aggregator.clusterMetrics().catch(() => undefined);
      send(child, { type: "metrics", id, text });
    }),
  );
}

/** Gives the function that reads this registry, summed over the web processes. It gives nothing if one does not answer. */
export function shareMetrics(registry: Registry): () => Promise<string | undefined> {
  if (!cluster.isWorker) return () => registry.metrics();
  // Making one is what has this process answer its parent.
  new AggregatorRegistry();
  AggregatorRegistry.setRegistries([registry]);
  return async () => {
    const id = randomUUID();
    send(process, { type: "scrape", id });
    return (await nextMessage(process, "metrics", (answer) => answer.id === id)).text;
  };
}
