import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listJobs } from "@/lib/jobs/queue";

export const GET = route(async ({ actor }) => json({ items: await listJobs(actor) }));
