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

/** The pool is this process's own. */
export function poolGauges(registry: Registry): void {
  const registers = [registry];
  new Gauge({
    name: "fieldhouse_pool_connections",
    help: "This instance's connections to the database.",
    labelNames: ["state"],
    registers,
    collect() {
      const { totalCount, idleCount } = pool();
      this.set({ state: "busy" }, totalCount - idleCount);
      this.set({ state: "idle" }, idleCount);
    },
  });
  new Gauge({
    name: "fieldhouse_pool_waiting",
    help: "Queries that are waiting for a connection.",
    registers,
    collect() {
      this.set(pool().waitingCount);
    },
  });
  new Gauge({ name: "fieldhouse_pool_max_connections", help: "The size of the pool.", registers }).set(
    limits.connections,
  );
}

/** Registers the gauges of the jobs and the backups. The function that it gives brings them up to date. */
export function siteGauges(registry: Registry): () => Promise<void> {
  const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
    new Gauge({ name: `fieldhouse_${name}`, help, labelNames, registers: [registry] });
  const isUp = gauge("database_up", "1 if the database answered this scrape in time.");
  const jobs = gauge("jobs", "The site's jobs.", ["kind", "state"]);
  const backup = gauge("last_backup_timestamp_seconds", "When the last good backup began, or 0.");

  return async () => {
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
