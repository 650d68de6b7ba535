import { z } from "zod";
import { numberedPage, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { getHistory } from "@/lib/records/history";

const page = { ...numberedPage, cursor: z.string().optional() };

export const GET = route<{ model: string; id: string }>(async ({ request, params, actor }) =>
  json(await getHistory(actor, params.model, params.id, readQuery(request, page))),
);
