import { readQuery } from "@/lib/http/query";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { eraseRecord } from "@/lib/records/operations/trash";

export const DELETE = route<{ model: string; id: string }>(async ({ request, params, actor }) => {
  readQuery(request, {});
  await eraseRecord(actor, params.model, params.id);
  return noContent();
});
