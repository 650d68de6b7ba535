import { z } from "zod";
import { savePreferences } from "@/lib/auth/users";
import { readBody } from "@/lib/http/body";
import { json, noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

const preferences = z.strictObject({ language: z.string().nullish(), timeZone: z.string().nullish() });

export const GET = route(async ({ actor: { userId, ...rest } }) => json({ id: userId, ...rest }));

export const PATCH = route(async ({ request, actor }) => {
  await savePreferences(actor, await readBody(request, preferences));
  return noContent();
});
