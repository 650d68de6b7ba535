import { readBody } from "@/lib/http/body";
import { formStateSchema } from "@/lib/http/changes";
import { readQuery, recordParameters } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { previewRecord } from "@/lib/records/forms/form-state";

export const POST = readingRoute<{ model: string }>(async ({ request, params, actor }) =>
  json(
    await previewRecord(
      actor,
      params.model,
      await readBody(request, formStateSchema),
      readQuery(request, recordParameters),
    ),
  ),
);
