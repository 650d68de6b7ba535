import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { describeModels } from "@/lib/records/describe";

export const GET = route(async ({ actor, locale }) => json({ items: await describeModels(actor, locale) }));
