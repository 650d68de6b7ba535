import { z } from "zod";
import { KEY_SCOPES } from "@/lib/access/key-scopes";
import { createApiKey, listApiKeys } from "@/lib/auth/api-keys";
import { readBody } from "@/lib/http/body";
import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

const newKey = z.strictObject({
  name: z.string(),
  scope: z.enum(KEY_SCOPES).optional(),
  expiresAt: z.string().nullish(),
});

export const GET = route(async ({ request, actor }) => {
  const { user = actor.userId } = readQuery(request, { user: z.string().optional() });
  return json({ items: await listApiKeys(actor, user) });
});

export const POST = route(
  async ({ request, actor }) => json(await createApiKey(actor, await readBody(request, newKey)), 201),
  { needsSession: true },
);
