import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { summaryParameters } from "@/lib/http/summary-query";
import { summarize } from "@/lib/records/summaries";

export const GET = readingRoute<{ model: string }>(async ({ request, params, actor }) =>
  json(await summarize(actor, params.model, readQuery(request, summaryParameters))),
);
