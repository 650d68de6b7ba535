import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { retryDelivery } from "@/lib/messages/deliveries";

export const POST = route<{ id: string }>(async ({ params, actor, locale }) =>
  json(await retryDelivery(actor, params.id, locale)),
);
