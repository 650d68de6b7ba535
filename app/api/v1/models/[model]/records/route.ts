import { readBody } from "@/lib/http/body";
import { newRecordSchema } from "@/lib/http/changes";
import { keysSchema, listParameters, readQuery, recordParameters } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { readingRoute, route } from "@/lib/http/route";
import { idSegment } from "@/lib/id-segments";
import { wordProblem } from "@/lib/i18n/messages";
import { matchOrCreate } from "@/lib/records/operations/match";
import { listRecords } from "@/lib/records/read";
import { saveRecord } from "@/lib/records/write";

type Params = { model: string };

export const GET = readingRoute<Params>(async ({ request, params, actor, locale }) => {
  const { notice, ...list } = await listRecords(actor, params.model, readQuery(request, listParameters));
  return json({ ...list, notice: notice && wordProblem(notice, locale) });
});

export const POST = route<Params>(async ({ request, params, actor }) => {
  const { match, ...shape } = readQuery(request, { ...recordParameters, match: keysSchema.optional() });
  const change = await readBody(request, newRecordSchema);
  const { record, isNew } = match
    ? await matchOrCreate(actor, params.model, match, change, shape)
    : { record: await saveRecord(actor, params.model, change, shape), isNew: true };
  return json(record, isNew ? 201 : 200, {
    location: `/api/v1/models/${record.model}/records/${idSegment(record.id)}`,
  });
});
