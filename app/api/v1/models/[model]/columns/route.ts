import { readBody } from "@/lib/http/body";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { columnLayoutSchema, saveColumnLayout } from "@/lib/records/column-layout";

export const PUT = route<{ model: string }>(async ({ request, params, actor }) => {
  await saveColumnLayout(actor, params.model, await readBody(request, columnLayoutSchema));
  return noContent();
});
