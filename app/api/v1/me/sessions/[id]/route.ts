import { endSession } from "@/lib/auth/account";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

export const DELETE = route<{ id: string }>(async ({ params, actor }) => {
  await endSession(actor, params.id);
  return noContent();
});
