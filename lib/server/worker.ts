import { Logger, run, runMigrations, type Task } from "graphile-worker";
import { database, pool } from "../db/client";
import { type Backfill, dispatch, QUEUE_SCHEMA } from "../jobs/queue";
import { log } from "../log";
import { backfill } from "../records/backfill";
import { StartupError } from "../settings";

const logger = new Logger(() => (level, message) => String(level) === "error" && log.error(message));

export async function migrateQueue(): Promise<void> {
  await runMigrations({ pgPool: pool(), schema: QUEUE_SCHEMA, logger }).catch(({ message }: Error) => {
    throw new StartupError(`The job queue could not be set up: ${message}.`);
  });
}

function jobTask(stopping: AbortSignal): Task {
  return async (payload, { job: { attempts, max_attempts: lastAttempt } }) => {
    const where = payload as { id: number };
    const set = (data: { state?: string; progress?: number }) => database().job.update({ where, data });
    const job = await set({ state: "running" });
    try {
      for await (const progress of backfill(job.payload as unknown as Backfill)) {
        await set({ progress, state: stopping.aborted ? "queued" : "running" });
        if (stopping.aborted) return;
      }
      await set({ state: "done", progress: 1 });
    } catch (error) {
      await set({ state: attempts < lastAttempt ? "queued" : "failed" });
      throw error;
    }
  };
}

/** Runs jobs until the function that it gives is called. */
export async function startWorker(): Promise<() => Promise<void>> {
  // The queue would wait hours for a job whose process was killed. Running one twice is harmless.
  const unfinished = await database().job.findMany({
    where: { state: { in: ["queued", "running"] } },
    orderBy: { id: "asc" },
  });
  for (const { id } of unfinished) await dispatch(database(), id);
  const stopping = new AbortController();
  const taskList = { job: jobTask(stopping.signal) };
  const runner = await run({
    pgPool: pool(),
    schema: QUEUE_SCHEMA,
    logger,
    taskList,
    crontab: "",
    concurrency: 1,
    noHandleSignals: true,
    noPreparedStatements: true,
  });
  runner.promise.catch((error: unknown) => log.error({ err: error }, "The job runner stopped"));
  return () => {
    stopping.abort();
    return runner.stop().catch(() => undefined);
  };
}
