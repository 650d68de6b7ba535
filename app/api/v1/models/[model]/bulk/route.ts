import { z } from "zod";
import { readBody, valuesSchema } from "@/lib/http/body";
import { accepted, prefersJob } from "@/lib/http/jobs";
import { flagSchema, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { changeInBulk, previewBulk } from "@/lib/records/bulk";
import { queueBulk } from "@/lib/records/bulk/job";

const bulkSchema = z.strictObject({
  action: z.enum(["update", "delete"]),
  ids: z.array(z.string()).optional(),
  filter: z.string().optional(),
  search: z.string().optional(),
  except: z.array(z.string()).optional(),
  maxCount: z.int().min(0).optional(),
  values: valuesSchema,
  formulas: z.record(z.string(), z.string()).optional(),
});

export const POST = route<{ model: string }>(async ({ request, params: { model }, actor, locale }) => {
  const { dryRun } = readQuery(request, { dryRun: flagSchema });
  const bulk = await readBody(request, bulkSchema);
  if (dryRun) return json(await previewBulk(actor, model, bulk, locale));
  return prefersJob(request)
    ? accepted(await queueBulk(actor, model, bulk, locale))
    : json(await changeInBulk(actor, model, bulk));
});
