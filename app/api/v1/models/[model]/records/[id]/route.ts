import { readBody } from "@/lib/http/body";
import { editSchema } from "@/lib/http/changes";
import { flagSchema, readParameters, readQuery, recordParameters } from "@/lib/http/query";
import { recordRoute } from "@/lib/http/record-route";
import { json, noContent } from "@/lib/http/responses";
import { deleteRecord } from "@/lib/records/operations/delete";
import { previewDelete } from "@/lib/records/operations/delete-preview";
import { getRecord } from "@/lib/records/read";
import { saveRecord } from "@/lib/records/write";

type Params = { model: string; id: string };

export const GET = recordRoute<Params>(async ({ request, params, actor }) =>
  json(await getRecord(actor, params.model, params.id, readQuery(request, readParameters))),
);

export const PATCH = recordRoute<Params>(async ({ request, params, actor }) => {
  const change = { ...(await readBody(request, editSchema)), id: params.id };
  return json(await saveRecord(actor, params.model, change, readQuery(request, recordParameters)));
});

export const DELETE = recordRoute<Params>(async ({ request, params, actor, locale }) => {
  const { dryRun } = readQuery(request, { dryRun: flagSchema });
  if (dryRun) return json({ consequences: await previewDelete(actor, params.model, params.id, locale) });
  await deleteRecord(actor, params.model, params.id);
  return noContent();
});
