import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listViews } from "@/lib/views";

export const GET = route(async ({ actor, locale }) => json({ items: await listViews(actor, locale) }));
