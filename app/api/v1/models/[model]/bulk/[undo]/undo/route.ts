import { withLongQueryTimeout } from "@/lib/db/allowance";
import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { undoBulk } from "@/lib/records/bulk/undo";
import { isMergeToken } from "@/lib/records/merge/journal";
import { undoMerge } from "@/lib/records/merge/undo";
import { isActionToken, undoAction } from "@/lib/workflows/actions/undo";

export const POST = route<{ model: string; undo: string }>(async ({ request, params, actor }) => {
  readQuery(request, {});
  const undo = isActionToken(params.undo) ? undoAction : isMergeToken(params.undo) ? undoMerge : undoBulk;
  return json(await withLongQueryTimeout(() => undo(actor, params.model, params.undo)));
});
