import { z } from "zod";
import { DELIVERY_KINDS } from "@/lib/events/outbox";

export const queueParameters = {
  kind: z.enum(DELIVERY_KINDS).optional(),
  endpoint: z.string().regex(/^\w*$/).optional(),
};
