import { z } from "zod";
import { requireAdministrator } from "@/lib/access/actor";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { changeTimeZone, getSiteSettings } from "@/lib/schema/site-settings";

const change = z.strictObject({ timeZone: z.string() });

export const GET = route(async ({ actor }) => json(await getSiteSettings(actor)));

export const PATCH = route(async ({ request, actor }) => {
  requireAdministrator(actor);
  await changeTimeZone(actor, (await readBody(request, change)).timeZone);
  return json(await getSiteSettings(actor));
});
