import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { tryAutomation } from "@/lib/schema/try-automation";

const trialSchema = z.strictObject({
  record: z.string(),
  automation: z.union([z.string(), z.looseObject({ key: z.string() })]),
});

export const POST = route<{ model: string }>(async ({ request, params: { model }, actor, locale }) =>
  json(await tryAutomation(actor, model, await readBody(request, trialSchema), locale)),
);
