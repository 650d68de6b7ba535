import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { noteOpened } from "@/lib/views/recently-opened";

export const PUT = route<{ model: string; id: string }>(async ({ params, actor }) => {
  await noteOpened(actor, params.model, params.id);
  return noContent();
});
