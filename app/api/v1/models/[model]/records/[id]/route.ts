import { z } from "zod";
import { readBody, valuesSchema } from "@/lib/http/body";
import { flagSchema, readQuery } from "@/lib/http/query";
import { json, noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { deleteRecord, previewDelete } from "@/lib/records/delete";
import { getRecord } from "@/lib/records/read";
import { saveRecord } from "@/lib/records/write";

type Params = { model: string; id: string };

const edit = z.strictObject({ values: valuesSchema, version: z.int().optional() });

export const GET = route<Params>(async ({ request, params, actor }) => {
  readQuery(request, {});
  return json(await getRecord(actor, params.model, params.id));
});

export const PATCH = route<Params>(async ({ request, params, actor }) =>
  json(await saveRecord(actor, params.model, { id: params.id, ...(await readBody(request, edit)) })),
);

export const DELETE = route<Params>(async ({ request, params, actor, locale }) => {
  const { dryRun } = readQuery(request, { dryRun: flagSchema });
  if (dryRun) return json({ consequences: await previewDelete(actor, params.model, params.id, locale) });
  await deleteRecord(actor, params.model, params.id);
  return noContent();
});
