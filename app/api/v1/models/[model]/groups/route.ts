import { z } from "zod";
import { flagSchema, listParameters, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { limits } from "@/lib/limits";
import { periods } from "@/lib/models/views";
import { listGroups } from "@/lib/records/groups";
import { listSetters } from "@/lib/workflows/actions/setters";

const { filter, search, asOf, sort, fields, limit, cursor, excerpt, mostLinks } = listParameters;

const parameters = {
  ...{ filter, search, asOf, sort, fields, limit, cursor, excerpt, mostLinks },
  by: z.string(),
  period: z.enum(periods).optional(),
  groups: z.coerce.number().int().min(1).max(limits.groupsPerPage).optional(),
  empty: flagSchema,
  markLarge: flagSchema,
};

export const GET = readingRoute<{ model: string }>(async ({ request, params, actor, locale }) => {
  const query = readQuery(request, parameters);
  const list = await listGroups(actor, params.model, query);
  return json({
    ...list,
    setters: query.asOf ? [] : await listSetters(actor, params.model, query.by, locale),
  });
});
