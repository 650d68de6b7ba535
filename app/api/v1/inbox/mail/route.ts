import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { changeMailChoices, getMailChoices } from "@/lib/messages/inbox/mail";

const choices = z.strictObject({ mentions: z.boolean(), notifications: z.boolean(), followed: z.boolean() });

export const GET = route(async ({ actor }) => json(await getMailChoices(actor)));

export const PATCH = route(async ({ request, actor }) =>
  json(await changeMailChoices(actor, await readBody(request, choices.partial()))),
);
