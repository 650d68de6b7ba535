import { readBody } from "@/lib/http/body";
import { newRecordSchema } from "@/lib/http/changes";
import { listParameters, readQuery, recordParameters } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listRecords } from "@/lib/records/read";
import { saveRecord } from "@/lib/records/write";

type Params = { model: string };

export const GET = route<Params>(async ({ request, params, actor }) =>
  json(await listRecords(actor, params.model, readQuery(request, listParameters))),
);

export const POST = route<Params>(async ({ request, params, actor }) => {
  const shape = readQuery(request, recordParameters);
  const record = await saveRecord(actor, params.model, await readBody(request, newRecordSchema), shape);
  return json(record, 201, { location: `/api/v1/models/${record.model}/records/${record.id}` });
});
