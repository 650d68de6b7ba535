import { z } from "zod";
import { getUser } from "@/lib/auth/users/directory";
import { savePreferences } from "@/lib/auth/users";
import { readBody } from "@/lib/http/body";
import { json, noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

const preferences = z.strictObject({ language: z.string().nullish(), timeZone: z.string().nullish() });

export const GET = route(async ({ actor }) => {
  const { userId, language, timeZone } = actor;
  return json({ ...(await getUser(actor, userId)), language, timeZone });
});

export const PATCH = route(async ({ request, actor }) => {
  await savePreferences(actor, await readBody(request, preferences));
  return noContent();
});
