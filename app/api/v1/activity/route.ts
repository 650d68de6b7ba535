import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listActivity } from "@/lib/records/history/activity";

export const GET = route(async ({ actor }) => json({ items: await listActivity(actor) }));
