import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { getJob } from "@/lib/jobs/queue";

export const GET = route<{ id: string }>(async ({ params, actor }) => json(await getJob(actor, params.id)));
