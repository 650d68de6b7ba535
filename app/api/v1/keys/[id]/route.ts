import { revokeApiKey } from "@/lib/auth/api-keys";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

export const DELETE = route<{ id: string }>(async ({ params, actor }) => {
  await revokeApiKey(actor, params.id);
  return noContent();
});
