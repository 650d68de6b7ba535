import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { testWebhook } from "@/lib/messages/webhooks";

export const POST = route<{ key: string }>(async ({ params, actor, locale }) =>
  json(await testWebhook(actor, params.key, locale)),
);
