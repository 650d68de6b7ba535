import { listParameters, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listRecords } from "@/lib/records/read";

export const GET = route<{ model: string; id: string; relation: string }>(
  async ({ request, params: { model, ...relatedTo }, actor }) =>
    json(await listRecords(actor, model, { ...readQuery(request, listParameters), relatedTo })),
);
