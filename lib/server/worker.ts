import { setMaxListeners } from "node:events";
import { Logger, run, runMigrations, type Task } from "graphile-worker";
import { database, pool } from "../db/client";
import { clearModelChanges } from "../events/model-changes";
import { clearFiles } from "../files/clear";
import { copyInheritedFiles } from "../files/inherited";
import { clearExpiredKeys } from "../http/idempotency/stored-answers";
import { keepIndexes } from "../indexes/upkeep";
import { watchIndexes } from "../indexes/watch";
import { unclaimedJobs } from "../jobs/claim";
import { type Backfill, dispatch, QUEUE_SCHEMA } from "../jobs/queue";
import { type JobKind, Postponed, type RunningJob, whileClaimed } from "../jobs/running";
import { log } from "../log";
import { clearExpiredDeliveries } from "../messages/deliveries";
import { Dispatcher } from "../messages/deliveries/dispatcher";
import { clearExpiredMessages } from "../messages/inbox";
import { mailUnreadMessages } from "../messages/inbox/mail";
import { senders } from "../messages/senders";
import { backfill } from "../records/totals/backfill";
import { resumeConversion } from "../schema/apply";
import { StartupError } from "../settings";
import { runImport } from "../transfer/import/job";
import { runBackup } from "../transfer/nightly/job";
import { queueDueBackup } from "../transfer/nightly/schedule";
import { clearExpiredRuns } from "../workflows/automations/run-log";
import { repeat } from "./repeat";
import { runBulkJob } from "../workflows/actions/bulk";
import { Scheduler } from "../workflows/schedules/scheduler";

const SWEEP_MS = 3_000;
const OUTBOX_MS = 500;
const TIMERS_MS = 1_000;
const WATCH_MS = 1_000;
const SCHEDULE_MS = 30_000;
const CLEARING_MS = 15 * 60_000;

const logger = new Logger(() => (level, message) => String(level) === "error" && log.error(message));

export async function migrateQueue(): Promise<void> {
  await runMigrations({ pgPool: pool(), schema: QUEUE_SCHEMA, logger }).catch(({ message }: Error) => {
    throw new StartupError(`The job queue could not be set up: ${message}.`);
  });
}

const WORK: Record<JobKind, (job: RunningJob, stopping: AbortSignal) => Promise<void>> = {
  async backfill({ payload, report }) {
    for await (const progress of backfill(payload as Backfill)) await report(progress);
  },
  backup: runBackup,
  bulk: runBulkJob,
  change: resumeConversion,
  conversion: resumeConversion,
  import: runImport,
  indexes: keepIndexes,
};

function jobTask(stopping: AbortSignal): Task {
  const work = (job: RunningJob): Promise<void> =>
    WORK[job.kind](
      {
        ...job,
        async report(progress) {
          await job.report(progress);
          if (stopping.aborted) throw new Postponed();
        },
      },
      stopping,
    );
  return (payload) =>
    whileClaimed(() => (payload as { id: number }).id, work).catch((error: unknown) => {
      if (!(error instanceof Postponed)) throw error;
    });
}

/**
 * The queue would wait hours for a job whose process was killed. It has forgotten one that a stopping instance put
 * back, and never knew of one that a request ran.
 */
async function dispatchUnclaimedJobs(): Promise<void> {
  for (const id of await unclaimedJobs()) await dispatch(database(), id);
}

/** Every process that serves reads needs this: it stores their needs, and keeps the survey that they plan by. */
export function keepWatchingIndexes(stopping: AbortSignal): Promise<void> {
  return repeat(WATCH_MS, stopping, watchIndexes);
}

/** Runs jobs until the function that it gives is called. The runner gives up if it cannot note that a job is over. */
export async function startWorker(onGivingUp?: () => void): Promise<() => Promise<void>> {
  const stopping = new AbortController();
  // Every chore listens to it, and past ten listeners Node would warn of a leak.
  setMaxListeners(0, stopping.signal);
  const taskList = { job: jobTask(stopping.signal) };
  const runner = await run({
    pgPool: pool(),
    schema: QUEUE_SCHEMA,
    logger,
    taskList,
    crontab: "",
    // An index or an import can take minutes, and other jobs should not wait for it. Each takes one connection.
    concurrency: 4,
    noHandleSignals: true,
    noPreparedStatements: true,
    // Without a batch, nothing awaits the note that a job is over: a stop would cut it off, and its error go unhandled.
    preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
  });
  void runner.promise
    .catch((error: unknown) => log.error({ err: error }, "The job runner stopped"))
    .then(() => stopping.signal.aborted || onGivingUp?.());
  const dispatcher = new Dispatcher(senders, stopping.signal);
  const scheduler = new Scheduler(stopping.signal);
  const chores = [
    repeat(TIMERS_MS, stopping.signal, () => scheduler.poll()).then(() => scheduler.idle()),
    repeat(OUTBOX_MS, stopping.signal, () => dispatcher.poll()).then(() => dispatcher.idle()),
    repeat(SWEEP_MS, stopping.signal, dispatchUnclaimedJobs),
    keepWatchingIndexes(stopping.signal),
    repeat(SCHEDULE_MS, stopping.signal, queueDueBackup),
    repeat(SCHEDULE_MS, stopping.signal, mailUnreadMessages),
  ];
  void repeat(CLEARING_MS, stopping.signal, clearFiles);
  void repeat(CLEARING_MS, stopping.signal, () => copyInheritedFiles(stopping.signal));
  void repeat(CLEARING_MS, stopping.signal, clearExpiredKeys);
  void repeat(CLEARING_MS, stopping.signal, clearModelChanges);
  void repeat(CLEARING_MS, stopping.signal, clearExpiredDeliveries);
  void repeat(CLEARING_MS, stopping.signal, clearExpiredMessages);
  void repeat(CLEARING_MS, stopping.signal, clearExpiredRuns);
  return async () => {
    stopping.abort();
    await Promise.allSettled([runner.stop(), ...chores]);
  };
}
