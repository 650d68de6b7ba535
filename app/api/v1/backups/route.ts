import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { getJob } from "@/lib/jobs/queue";
import { listBackups } from "@/lib/transfer/nightly/list";
import { backUpNow } from "@/lib/transfer/nightly/schedule";

export const GET = route(async ({ actor }) => json(await listBackups(actor)));

export const POST = route(async ({ actor }) => {
  const job = await getJob(actor, await backUpNow(actor));
  return json(job, 202, { location: `/api/v1/jobs/${job.id}` });
});
