import { flagSchema, readQuery } from "@/lib/http/query";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { resumeDeliveries } from "@/lib/messages/deliveries";

export const POST = route(async ({ request, actor }) => {
  await resumeDeliveries(actor, readQuery(request, { skipWaiting: flagSchema }));
  return noContent();
});
