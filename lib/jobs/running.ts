import { database, type Db } from "../db/client";
import { isOutage } from "../db/outages";
import { Refusal } from "../problems";
import { type Claim, ClaimLost, withJobClaim } from "./claim";

export const JOB_KINDS = ["backfill", "backup", "bulk", "change", "conversion", "import", "indexes"] as const;

export type JobKind = (typeof JOB_KINDS)[number];

export interface RunningJob {
  id: number;
  kind: JobKind;
  userId: string | null;
  payload: unknown;
  /** From 0 to 1. */
  report(progress: number): Promise<void>;
  /** Marks it as done in the work's own transaction. It throws if another run has, and that rolls this one back. */
  finish(db: Db, result?: object): Promise<unknown>;
}

/** Leaves a job to be taken up again, rather than failed. */
export class Postponed extends Error {}

/** Fails a job with a message for its owner. It is not logged as a server error. */
export class JobRefused extends Error {
  constructor(readonly result: object) {
    super("The job was refused.");
  }
}

export async function createJob(db: Db, kind: JobKind, payload: object, state = "queued"): Promise<number> {
  return (await db.job.create({ data: { kind, payload, state } })).id;
}

export async function replacePayload(db: Db, id: number, payload: object): Promise<void> {
  await db.job.update({ where: { id }, data: { payload }, select: { id: true } });
}

const OPEN = ["queued", "running"];

/** False if the job is over. */
async function advance(id: number, data: { state: string } | { progress: number }): Promise<boolean> {
  return (await database().job.updateMany({ where: { id, state: { in: OPEN } }, data })).count > 0;
}

/** False if the job has already ended. If a lost claim lets two runs overlap, only one of them can end it. */
async function end(db: Db, id: number, state: "done" | "failed", result?: object): Promise<boolean> {
  const ended = await db.$executeRaw`
    WITH cleared AS (DELETE FROM fieldhouse.job_chunk WHERE job_id = ${id}::int)
    UPDATE fieldhouse.job SET state = ${state}::text, result = ${result ? JSON.stringify(result) : null}::text,
      progress = CASE ${state}::text WHEN 'done' THEN 1 ELSE progress END
    WHERE id = ${id}::int AND state = ANY (${OPEN}::text[])`;
  return ended > 0;
}

async function run<Result>(
  { id, isLost }: Claim,
  work: (job: RunningJob) => Promise<Result>,
): Promise<Result | undefined> {
  if (!(await advance(id, { state: "running" }))) return undefined;
  const { kind, userId, payload } = await database().job.findUniqueOrThrow({ where: { id } });
  const report = async (progress: number): Promise<void> => {
    if (isLost() || !(await advance(id, { progress }))) throw new ClaimLost();
  };
  const finish = async (db: Db, result?: object): Promise<void> => {
    if (!(await end(db, id, "done", result))) throw new ClaimLost();
  };
  try {
    const result = await work({ id, kind: kind as JobKind, userId, payload, report, finish });
    await end(database(), id, "done");
    return result;
  } catch (error) {
    // Left as running with nobody holding it, it is found again once the database is back.
    if (isOutage(error)) throw error;
    if (isLost()) throw new ClaimLost();
    if (error instanceof JobRefused) return void (await end(database(), id, "failed", error.result));
    if (error instanceof Postponed) await advance(id, { state: "queued" });
    // A change of definitions that is refused answers its own request, and is no fault of the server.
    else await end(database(), id, "failed", error instanceof Refusal ? { status: error.status } : undefined);
    throw error;
  }
}

/** Runs a job, unless it is over or someone else is running it. */
export function whileClaimed<Result>(
  findId: () => number | Promise<number>,
  work: (job: RunningJob) => Promise<Result>,
): Promise<Result | undefined> {
  return withJobClaim(findId, (claim) => run(claim, work));
}
