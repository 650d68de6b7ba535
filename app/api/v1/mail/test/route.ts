import { z } from "zod";
import { requireAdministrator } from "@/lib/access/actor";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { sendTestMail } from "@/lib/messages/mail";

const test = z.strictObject({ to: z.string().optional() });

export const POST = route(async ({ request, actor, locale }) => {
  requireAdministrator(actor);
  const { to = actor.email } = await readBody(request, test);
  return json(await sendTestMail(actor, to, locale));
});
