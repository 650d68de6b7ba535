import { turnOffSecondFactor } from "@/lib/auth/second-factor";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

export const DELETE = route<{ id: string }>(async ({ params, actor }) => {
  await turnOffSecondFactor(actor, params.id);
  return noContent();
});
