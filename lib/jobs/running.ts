import { database, type Db } from "../db/client";
import { connect } from "../db/connect";
import { isDatabaseAway } from "../db/errors";
import { settings } from "../settings";

/** A job belongs to the connection that holds its lock, so it is free again the moment that its process dies. */

const JOB_LOCKS = 1718183014;

export type JobKind = "backfill" | "bulk" | "conversion" | "import" | "indexes";

export interface RunningJob {
  id: number;
  kind: JobKind;
  userId: string | null;
  payload: unknown;
  /** From 0 to 1. */
  report(progress: number): Promise<void>;
  /** Marks it as done, for work that must do so in its own transaction. */
  finish(db: Db, result?: object): Promise<unknown>;
}

/** Leaves a job to be taken up again, rather than failed. */
export class Postponed extends Error {}

/** Fails a job for a reason that is its owner's to read, and no fault of the server. */
export class JobRefused extends Error {
  constructor(readonly result: object) {
    super("The job was refused.");
  }
}

export async function createJob(db: Db, kind: JobKind, payload: object, state = "queued"): Promise<number> {
  return (await db.job.create({ data: { kind, payload, state } })).id;
}

async function run<Result>(
  id: number,
  work: (job: RunningJob) => Promise<Result>,
): Promise<Result | undefined> {
  const set = (data: { state?: string; progress?: number; result?: string }, db: Db = database()) =>
    db.job.update({ where: { id }, data, select: { id: true } });
  const end = async (
    db: Db,
    data: { state: string; progress?: number },
    result?: object,
  ): Promise<unknown> => {
    await db.jobChunk.deleteMany({ where: { jobId: id } });
    return set({ ...data, result: result && JSON.stringify(result) }, db);
  };
  const found = await database().job.findUnique({ where: { id } });
  if (!found || found.state === "done" || found.state === "failed") return undefined;
  await set({ state: "running" });
  const finish = (db: Db, result?: object): Promise<unknown> =>
    end(db, { state: "done", progress: 1 }, result);
  const report = async (progress: number): Promise<void> => void (await set({ progress }));
  try {
    const { kind, userId, payload } = found;
    const result = await work({ id, kind: kind as JobKind, userId, payload, report, finish });
    await finish(database());
    return result;
  } catch (error) {
    if (error instanceof JobRefused) return void (await end(database(), { state: "failed" }, error.result));
    if (error instanceof Postponed) await set({ state: "queued" });
    // Left as running with nobody holding it, it is found again once the database is back.
    else if (!isDatabaseAway(error)) await end(database(), { state: "failed" });
    throw error;
  }
}

/** Runs a job, unless it is over or someone else is running it. */
export async function whileClaimed<Result>(
  findId: () => number | Promise<number>,
  work: (job: RunningJob) => Promise<Result>,
): Promise<Result | undefined> {
  const holder = await connect(settings().databaseUrl ?? "");
  try {
    const id = await findId();
    const { rows } = await holder.query("SELECT pg_try_advisory_lock($1, $2) AS claimed", [JOB_LOCKS, id]);
    return rows[0].claimed ? await run(id, work) : undefined;
  } finally {
    await holder.end();
  }
}

/** The jobs in the given states that nobody holds. One that has only just been made is about to be. */
export async function abandonedJobs(states: string[]): Promise<number[]> {
  const rows = await database().$queryRaw<{ id: number }[]>`
    SELECT id FROM fieldhouse.job
    WHERE state = ANY (${states}::text[]) AND (state = 'queued' OR progress > 0 OR created_at < now() - interval '2 seconds')
      AND NOT EXISTS (
        SELECT FROM pg_locks WHERE locktype = 'advisory' AND classid = ${JOB_LOCKS}::oid AND objid = id::oid
          AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
      )
    ORDER BY id`;
  return rows.map(({ id }) => id);
}
