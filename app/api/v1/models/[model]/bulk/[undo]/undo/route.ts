import { withLongQueryTimeout } from "@/lib/db/allowance";
import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { undoBulk } from "@/lib/records/bulk/undo";

export const POST = route<{ model: string; undo: string }>(async ({ request, params, actor }) => {
  readQuery(request, {});
  return json(await withLongQueryTimeout(() => undoBulk(actor, params.model, params.undo)));
});
