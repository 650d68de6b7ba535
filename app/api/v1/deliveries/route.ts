import { z } from "zod";
import { numberedPage, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { DELIVERY_STATES, listDeliveries } from "@/lib/messages/deliveries";
import { queueParameters } from "./shapes";

const parameters = {
  ...numberedPage,
  ...queueParameters,
  state: z.enum(DELIVERY_STATES).optional(),
};

export const GET = route(async ({ request, actor, locale }) =>
  json(await listDeliveries(actor, readQuery(request, parameters), locale)),
);
