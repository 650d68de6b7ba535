import type { JobView } from "@/lib/jobs/queue";
import type { WordedProblem } from "@/lib/problems";
import type { BulkResult } from "@/lib/records/bulk";
import type { Targets } from "@/lib/records/bulk/targets";
import { type Api, ApiError } from "../api";
import { isUnfinished } from "../jobs/use-jobs";

const PAUSE_MS = 400;

/** A job keeps running through a lost connection or a busy server, so neither means that it failed. */
const isTransient = (error: unknown): boolean =>
  error instanceof ApiError && [0, 429, 503].includes(error.status);

/** Sends a change as a job, and resolves or rejects as the direct request would. */
export async function sendAsJob(
  api: Api,
  path: string,
  request: Targets,
  onProgress: (fraction: number) => void,
  failure: string,
): Promise<BulkResult> {
  let job = await api<JobView>("POST", path, request, undefined, { prefer: "respond-async" });
  while (isUnfinished(job)) {
    onProgress(job.progress);
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    job = await api<JobView>("GET", `jobs/${job.id}`).catch((error) =>
      isTransient(error) ? job : Promise.reject(error),
    );
  }
  if (job.state === "done") return job.result as BulkResult;
  const { status = 500, errors } = (job.result ?? {}) as { status?: number; errors?: WordedProblem[] };
  throw new ApiError(status, errors ?? [{ path: "", code: "internal", message: failure }]);
}
