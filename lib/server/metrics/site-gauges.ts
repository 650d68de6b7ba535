import { setTimeout } from "node:timers/promises";
import { Gauge, type Registry } from "prom-client";
import { database, pool } from "../../db/client";
import { JOB_KINDS } from "../../jobs/running";
import { limits } from "../../limits";
import { lastGoodBackup } from "../../transfer/nightly/list";

const JOB_STATES = ["queued", "running", "done", "failed"];

// A scrape is needed most when the database hangs, or the pool is full.
const LONGEST_WAIT_MS = 3_000;

interface Stored {
  jobs: { kind: string; state: string; _count: number }[];
  lastBackup: Date | undefined;
}

async function readStored(): Promise<Stored> {
  const jobs = await database().job.groupBy({ by: ["kind", "state"], _count: true });
  return { jobs, lastBackup: (await lastGoodBackup(database()))?.createdAt };
}

/** Registers the gauges of the pool, the jobs and the backups. The function that it gives brings them up to date. */
export function siteGauges(registry: Registry): () => Promise<void> {
  const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
    new Gauge({ name: `fieldhouse_${name}`, help, labelNames, registers: [registry] });
  const connections = gauge("pool_connections", "This instance's connections to the database.", ["state"]);
  const waiting = gauge("pool_waiting", "Queries that are waiting for a connection.");
  gauge("pool_max_connections", "The size of the pool.").set(limits.connections);
  const isUp = gauge("database_up", "1 if the database answered this scrape in time.");
  const jobs = gauge("jobs", "The site's jobs.", ["kind", "state"]);
  const backup = gauge("last_backup_timestamp_seconds", "When the last good backup began, or 0.");

  return async () => {
    const { totalCount, idleCount, waitingCount } = pool();
    connections.set({ state: "busy" }, totalCount - idleCount);
    connections.set({ state: "idle" }, idleCount);
    waiting.set(waitingCount);
    const stored = await Promise.race([
      readStored().catch(() => undefined),
      setTimeout(LONGEST_WAIT_MS, undefined, { ref: false }),
    ]);
    isUp.set(stored ? 1 : 0);
    if (!stored) return;
    for (const kind of JOB_KINDS) {
      for (const state of JOB_STATES) {
        jobs.set(
          { kind, state },
          stored.jobs.find((row) => row.kind === kind && row.state === state)?._count ?? 0,
        );
      }
    }
    backup.set((stored.lastBackup?.getTime() ?? 0) / 1000);
  };
}
