import { changeParameters, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { undoChange } from "@/lib/schema/apply";
import { wordSteps } from "@/lib/schema/plan/word-step";

export const POST = route<{ change: string }>(async ({ request, params, actor, locale }) => {
  const options = { ...readQuery(request, changeParameters), reader: locale };
  return json(wordSteps(await undoChange(actor, params.change, options), locale, { isUndo: true }));
});
