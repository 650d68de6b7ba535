import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { deletePin } from "@/lib/views/pins";

export const DELETE = route<{ id: string }>(async ({ params, actor }) => {
  await deletePin(actor, params.id);
  return noContent();
});
