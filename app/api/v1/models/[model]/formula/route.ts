import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { tryFormula } from "@/lib/records/forms/try-formula";

export const POST = readingRoute<{ model: string }>(async ({ request, params, actor, locale }) => {
  const { formula } = await readBody(request, z.strictObject({ formula: z.string() }));
  return json(await tryFormula(actor, params.model, formula, locale));
});
