import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { systemReport } from "@/lib/server/system";

export const GET = route(async ({ actor, locale }) => json(await systemReport(actor, locale)));
