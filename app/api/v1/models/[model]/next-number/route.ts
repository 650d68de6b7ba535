import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { limits } from "@/lib/limits";
import { previewNumber } from "@/lib/records/forms/next-number";

const body = z.strictObject({
  field: z.string().optional(),
  prefix: z.string().max(limits.prefixLength).optional(),
  prefixFormula: z.string().optional(),
  start: z.int().min(0).optional(),
  pad: z.int().min(0).max(20).optional(),
});

export const POST = readingRoute<{ model: string }>(async ({ request, params, actor }) =>
  json({ number: await previewNumber(actor, params.model, await readBody(request, body)) }),
);
