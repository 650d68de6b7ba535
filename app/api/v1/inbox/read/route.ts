import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { markAllRead } from "@/lib/messages/inbox";

const body = z.strictObject({
  upTo: z
    .string()
    .regex(/^\d{1,18}$/)
    .optional(),
});

export const POST = route(async ({ request, actor }) => {
  await markAllRead(actor, (await readBody(request, body, { orElse: {} })).upTo);
  return noContent();
});
