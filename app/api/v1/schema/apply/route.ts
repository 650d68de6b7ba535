import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { applyParameters, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { wordSteps } from "@/lib/schema/plan/word-step";
import { promote } from "@/lib/schema/promotion";

export const POST = route(async ({ request, actor, locale }) => {
  const options = { ...readQuery(request, applyParameters), reader: locale };
  return json(wordSteps(await promote(actor, await readBody(request, z.unknown()), options), locale));
});
