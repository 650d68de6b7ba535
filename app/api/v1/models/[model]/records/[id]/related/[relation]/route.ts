import { listParameters, readQuery } from "@/lib/http/query";
import { recordRoute } from "@/lib/http/record-route";
import { json } from "@/lib/http/responses";
import { listRecords } from "@/lib/records/read";

export const GET = recordRoute<{ model: string; id: string; relation: string }>(
  async ({ request, params: { model, ...relatedTo }, actor }) =>
    json(await listRecords(actor, model, { ...readQuery(request, listParameters), relatedTo })),
);
