import { z } from "zod";
import { withLongQueryTimeout } from "@/lib/db/allowance";
import { readBody, valuesSchema } from "@/lib/http/body";
import { flagSchema, readQuery } from "@/lib/http/query";
import { recordRoute } from "@/lib/http/record-route";
import { json } from "@/lib/http/responses";
import { mergeRecords, previewMerge } from "@/lib/records/merge";

const mergeSchema = z.strictObject({ from: z.array(z.string()), values: valuesSchema });

export const POST = recordRoute<{ model: string; id: string }>(async ({ request, params, actor, locale }) => {
  const { model, id } = params;
  const { dryRun } = readQuery(request, { dryRun: flagSchema });
  const merge = await readBody(request, mergeSchema);
  return withLongQueryTimeout(async () =>
    json(
      await (dryRun ? previewMerge(actor, model, id, merge, locale) : mergeRecords(actor, model, id, merge)),
    ),
  );
});
