import { type Actor, requireAdministrator } from "../access/actor";
import { database, type Db } from "../db/client";
import { createJob } from "./running";

export const QUEUE_SCHEMA = "fieldhouse_jobs";

const LISTED = 100;

export interface Backfill {
  field: number;
  slot: number;
}

export interface JobView {
  id: string;
  kind: string;
  state: "queued" | "running" | "done" | "failed";
  /** From 0 to 1. */
  progress: number;
  /** When it was made. */
  at: string;
}

/** Hands a job to the workers. Its key makes this safe to repeat. */
export async function dispatch(db: Db, id: number): Promise<void> {
  await db.$executeRaw`
    SELECT fieldhouse_jobs.add_job('job', json_build_object('id', ${id}::int), job_key => ${String(id)}, max_attempts => 5)`;
}

/** The job exists only if the caller's transaction commits. */
export async function enqueue(db: Db, kind: "backfill", payload: Backfill): Promise<void> {
  await dispatch(db, await createJob(db, kind, payload));
}

/** The latest jobs, newest first. */
export async function listJobs(actor: Actor): Promise<JobView[]> {
  requireAdministrator(actor);
  const jobs = await database().job.findMany({ orderBy: { id: "desc" }, take: LISTED });
  return jobs.map(({ id, kind, state, progress, createdAt }) => ({
    id: String(id),
    kind,
    state: state as JobView["state"],
    progress,
    at: createdAt.toISOString(),
  }));
}
