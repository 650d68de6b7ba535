import { readBody } from "@/lib/http/body";
import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { pasteUndoSchema, undoPaste } from "@/lib/transfer/paste/undo";

export const POST = route<{ model: string }>(async ({ request, params, actor }) => {
  readQuery(request, {});
  return json(await undoPaste(actor, params.model, await readBody(request, pasteUndoSchema)));
});
