import { z } from "zod";
import { requireAdministrator } from "@/lib/access/actor";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { PLACE_NAMES } from "@/lib/transfer/nightly/places";
import { changeSchedule } from "@/lib/transfer/nightly/schedule";

const change = z
  .strictObject({ enabled: z.boolean(), hour: z.number(), keep: z.number(), place: z.enum(PLACE_NAMES) })
  .partial();

export const PATCH = route(async ({ request, actor }) => {
  requireAdministrator(actor);
  return json(await changeSchedule(actor, await readBody(request, change)));
});
