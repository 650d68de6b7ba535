import { z } from "zod";
import { requireAdministrator } from "@/lib/access/actor";
import { readBody } from "@/lib/http/body";
import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { createWebhook, webhooksOverview } from "@/lib/messages/webhooks";

const newWebhook = z.strictObject({ key: z.string(), url: z.string(), enabled: z.boolean().optional() });

export const GET = route(async ({ request, actor }) => {
  readQuery(request, {});
  return json(await webhooksOverview(actor));
});

export const POST = route(async ({ request, actor }) => {
  requireAdministrator(actor);
  return json(await createWebhook(actor, await readBody(request, newWebhook)), 201);
});
