import { openedByLink } from "@/lib/http/opened-link";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { describeApi } from "@/lib/openapi";

export const GET = openedByLink(route(async ({ actor, locale }) => json(await describeApi(actor, locale))));
