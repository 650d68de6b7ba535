import { readBody } from "@/lib/http/body";
import { flagSchema, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { previewPaste } from "@/lib/transfer/paste/preview";
import { pasteSchema } from "@/lib/transfer/paste/request";
import { paste } from "@/lib/transfer/paste/write";

export const POST = route<{ model: string }>(async ({ request, params, actor, locale }) => {
  const { dryRun } = readQuery(request, { dryRun: flagSchema });
  const body = await readBody(request, pasteSchema);
  return json(await (dryRun ? previewPaste : paste)(actor, params.model, body, locale));
});
