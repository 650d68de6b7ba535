import { z } from "zod";
import { keysSchema, listParameters, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { periods } from "@/lib/models/views";
import { summarize } from "@/lib/records/summaries";

const { filter, search, asOf, limit } = listParameters;

const parameters = {
  ...{ filter, search, asOf, limit },
  totals: keysSchema.optional(),
  by: z.string().optional(),
  period: z.enum(periods).optional(),
};

export const GET = route<{ model: string }>(async ({ request, params, actor }) =>
  json(await summarize(actor, params.model, readQuery(request, parameters))),
);
