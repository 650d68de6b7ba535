import { z } from "zod";
import { DELIVERY_KINDS } from "@/lib/events/outbox";
import { numberedPage, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { DELIVERY_STATES, listDeliveries } from "@/lib/messages/deliveries";

const parameters = {
  ...numberedPage,
  kind: z.enum(DELIVERY_KINDS).optional(),
  state: z.enum(DELIVERY_STATES).optional(),
  endpoint: z.string().regex(/^\w*$/).optional(),
};

export const GET = route(async ({ request, actor, locale }) =>
  json(await listDeliveries(actor, readQuery(request, parameters), locale)),
);
