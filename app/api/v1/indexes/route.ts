import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listIndexes } from "@/lib/indexes/list";

export const GET = route(async ({ actor, locale }) => json({ items: await listIndexes(actor, locale) }));
