import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { markMessage } from "@/lib/messages/inbox";

const body = z.strictObject({ read: z.boolean() });

export const PATCH = route<{ id: string }>(async ({ request, params, actor }) => {
  await markMessage(actor, params.id, (await readBody(request, body)).read);
  return noContent();
});
