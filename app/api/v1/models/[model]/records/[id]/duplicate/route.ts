import { readBody } from "@/lib/http/body";
import { copySchema } from "@/lib/http/changes";
import { readQuery, recordParameters } from "@/lib/http/query";
import { recordRoute } from "@/lib/http/record-route";
import { json } from "@/lib/http/responses";
import { duplicateRecord } from "@/lib/records/operations/duplicate";

export const POST = recordRoute<{ model: string; id: string }>(async ({ request, params, actor }) => {
  const edits = await readBody(request, copySchema, { orElse: {} });
  return json(
    await duplicateRecord(actor, params.model, params.id, edits, readQuery(request, recordParameters)),
    201,
  );
});
