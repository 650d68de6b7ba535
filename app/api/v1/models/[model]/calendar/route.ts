import { z } from "zod";
import { listParameters, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { readCalendar } from "@/lib/records/calendar";

const { filter, search, asOf, fields, excerpt, mostLinks } = listParameters;

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const parameters = {
  ...{ filter, search, asOf, fields, excerpt, mostLinks },
  start: z.string(),
  end: z.string().optional(),
  from: z.string(),
  days: z.string().transform(Number),
  perDay: z.string().transform(Number).optional(),
  by: z.string().optional(),
  rows: z
    .string()
    .transform(parsed)
    .pipe(z.array(z.union([z.string(), z.int(), z.boolean(), z.null()])))
    .optional(),
};

export const GET = readingRoute<{ model: string }>(async ({ request, params, actor }) =>
  json(await readCalendar(actor, params.model, readQuery(request, parameters))),
);
