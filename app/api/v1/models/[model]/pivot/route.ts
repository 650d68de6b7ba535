import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { pivotParameters } from "@/lib/http/summary-query";
import { pivot } from "@/lib/records/summaries/pivot";

export const GET = route<{ model: string }>(async ({ request, params, actor, locale }) =>
  json(await pivot(actor, params.model, readQuery(request, pivotParameters), locale)),
);
