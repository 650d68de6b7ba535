import { z } from "zod";
import { requireAdministrator } from "@/lib/access/actor";
import { readBody } from "@/lib/http/body";
import { json, noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { changeWebhook, deleteWebhook, getWebhook } from "@/lib/messages/webhooks";

const change = z.strictObject({
  url: z.string().optional(),
  enabled: z.boolean().optional(),
  newSecret: z.boolean().optional(),
});

export const GET = route<{ key: string }>(async ({ params, actor }) =>
  json(await getWebhook(actor, params.key)),
);

export const PATCH = route<{ key: string }>(async ({ request, params, actor }) => {
  requireAdministrator(actor);
  return json(await changeWebhook(actor, params.key, await readBody(request, change)));
});

export const DELETE = route<{ key: string }>(async ({ params, actor }) => {
  await deleteWebhook(actor, params.key);
  return noContent();
});
