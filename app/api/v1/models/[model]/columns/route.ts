import { readBody } from "@/lib/http/body";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { columnLayoutSchema } from "@/lib/models/column-layout";
import { saveColumnLayout } from "@/lib/views/column-layouts";

export const PUT = route<{ model: string }>(async ({ request, params, actor }) => {
  await saveColumnLayout(actor, params.model, await readBody(request, columnLayoutSchema));
  return noContent();
});
