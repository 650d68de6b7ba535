import { z } from "zod";
import { readBody, valuesSchema } from "@/lib/http/body";
import { accepted, prefersJob } from "@/lib/http/jobs";
import { automationsSchema, flagSchema, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { changeInBulk, previewBulk } from "@/lib/records/bulk";
import { queueBulk } from "@/lib/records/bulk/job";
import { previewRun, queueRun, runInBulk } from "@/lib/workflows/actions/bulk";
import { withAutomations } from "@/lib/workflows/automations";

const targets = {
  ids: z.array(z.string()).optional(),
  filter: z.string().optional(),
  search: z.string().optional(),
  except: z.array(z.string()).optional(),
  maxCount: z.int().min(0).optional(),
};

const bulkSchema = z.discriminatedUnion("action", [
  z.strictObject({
    action: z.enum(["update", "delete"]),
    ...targets,
    values: valuesSchema,
    formulas: z.record(z.string(), z.string()).optional(),
  }),
  z.strictObject({
    action: z.literal("run"),
    ...targets,
    key: z.string(),
    skipUnavailable: z.boolean().optional(),
    input: valuesSchema.unwrap().optional(),
  }),
]);

export const POST = route<{ model: string }>(
  async ({ request, params: { model }, actor: caller, locale }) => {
    const { dryRun, automations } = readQuery(request, {
      dryRun: flagSchema,
      automations: automationsSchema,
    });
    const actor = withAutomations(caller, automations);
    const bulk = await readBody(request, bulkSchema);
    if (bulk.action === "run") {
      if (dryRun) return json(await previewRun(actor, model, bulk));
      return prefersJob(request)
        ? accepted(await queueRun(actor, model, bulk, locale, automations))
        : json(await runInBulk(actor, model, bulk));
    }
    if (dryRun) return json(await previewBulk(actor, model, bulk, locale));
    return prefersJob(request)
      ? accepted(await queueBulk(actor, model, bulk, locale, automations))
      : json(await changeInBulk(actor, model, bulk));
  },
);
