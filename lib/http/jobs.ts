import type { JobView } from "../jobs/queue";
import { json } from "./responses";

export function prefersJob({ headers }: Request): boolean {
  return /\brespond-async\b/i.test(headers.get("prefer") ?? "");
}

export function accepted(job: JobView): Response {
  return json(job, 202, { location: `/api/v1/jobs/${job.id}`, "preference-applied": "respond-async" });
}
