import { z } from "zod";
import { readBody, valuesSchema } from "@/lib/http/body";
import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listRecords } from "@/lib/records/read";
import { saveRecord } from "@/lib/records/write";

type Params = { model: string };

const listing = {
  filter: z.string().optional(),
  search: z.string().optional(),
  sort: z.string().optional(),
  fields: z
    .string()
    .transform((keys) =>
      keys
        .split(",")
        .map((key) => key.trim())
        .filter(Boolean),
    )
    .optional(),
  limit: z.string().transform(Number).optional(),
  cursor: z.string().optional(),
  count: z.enum(["fast", "exact"]).optional(),
};

export const GET = route<Params>(async ({ request, params, actor }) =>
  json(await listRecords(actor, params.model, readQuery(request, listing))),
);

export const POST = route<Params>(async ({ request, params, actor }) => {
  readQuery(request, {});
  const record = await saveRecord(
    actor,
    params.model,
    await readBody(request, z.strictObject({ values: valuesSchema })),
  );
  return json(record, 201, { location: `/api/v1/models/${record.model}/records/${record.id}` });
});
