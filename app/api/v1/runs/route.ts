import { z } from "zod";
import { numberedPage, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listRuns, RUN_STATES } from "@/lib/workflows/automations/runs";

const parameters = {
  ...numberedPage,
  model: z.string().optional(),
  automation: z.string().optional(),
  state: z.enum(RUN_STATES).optional(),
};

export const GET = route(async ({ request, actor, locale }) =>
  json(await listRuns(actor, readQuery(request, parameters), locale)),
);
