import { type Actor, isAdministrator } from "../access/actor";
import { lockForTransaction, locks } from "../db/advisory-locks";
import { database, type Db } from "../db/client";
import type { Job } from "../db/generated/client";
import { refusal } from "../problems";
import { currentCatalog } from "../store/definitions";
import { waitingAmong, type WaitingFor } from "./changes";
import { type ImportSummary, summarizeImport } from "./imports";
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
  import?: ImportSummary;
  /** For a change of definitions that cannot finish until some other work has. */
  waitingFor?: WaitingFor;
  /** For an import or a bulk change that is over, when it is asked for alone: its answer, or `{status, errors}`. */
  result?: unknown;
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

const RETRY_AFTER = "1 hour";

/** For a job that finds its own work, so that one queued job is enough. After a failure, the next is delayed. */
export async function enqueueOnce(db: Db, kind: "indexes"): Promise<void> {
  await lockForTransaction(db, locks.enqueueOnce);
  const others = await db.$queryRaw<unknown[]>`
    SELECT 1 FROM fieldhouse.job WHERE kind = ${kind}
      AND (state IN ('queued', 'running') OR (state = 'failed' AND created_at > now() - ${RETRY_AFTER}::text::interval))`;
  if (others.length === 0) await dispatch(db, await createJob(db, kind, {}));
}

function toView({ id, kind, state, progress, createdAt }: Omit<Job, "result" | "payload">): JobView {
  return { id: String(id), kind, state: state as JobView["state"], progress, at: createdAt.toISOString() };
}

/** An administrator sees every job, and anybody else their own. */
function seenBy(actor: Actor): { userId?: string } {
  return isAdministrator(actor) ? {} : { userId: actor.userId ?? "" };
}

/** By the job's id. Only imports are read whole, since a bulk change may name a great many records. */
async function importsAmong(jobs: Pick<Job, "id" | "kind">[]): Promise<Map<number, ImportSummary>> {
  const ids = jobs.flatMap(({ id, kind }) => (kind === "import" ? id : []));
  if (ids.length === 0) return new Map();
  const catalog = await currentCatalog(database());
  const imports = await database().job.findMany({ where: { id: { in: ids } } });
  return new Map(imports.map((job) => [job.id, summarizeImport(catalog, job)]));
}

/** The latest jobs, newest first. */
export async function listJobs(actor: Actor): Promise<JobView[]> {
  const omit = { result: true, payload: true } as const;
  const jobs = await database().job.findMany({
    where: seenBy(actor),
    omit,
    orderBy: { id: "desc" },
    take: LISTED,
  });
  const [imports, waiting] = [await importsAmong(jobs), await waitingAmong(jobs)];
  return jobs.map((job) => ({
    ...toView(job),
    import: imports.get(job.id),
    waitingFor: waiting.get(job.id),
  }));
}

export async function getJob(actor: Actor, id: string): Promise<JobView> {
  const job = await database().job.findFirst({
    where: { ...seenBy(actor), id: /^\d{1,9}$/.test(id) ? Number(id) : 0 },
  });
  if (!job) throw refusal(404, "no_such_job");
  return {
    ...toView(job),
    import: job.kind === "import" ? summarizeImport(await currentCatalog(database()), job) : undefined,
    waitingFor: (await waitingAmong([job])).get(job.id),
    result: job.result === null ? undefined : JSON.parse(job.result),
  };
}
