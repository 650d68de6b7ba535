import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listOpened } from "@/lib/views/recently-opened";

export const GET = route(async ({ actor }) => json({ items: await listOpened(actor) }));
