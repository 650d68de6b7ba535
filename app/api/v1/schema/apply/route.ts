import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { flagSchema, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { applyBlueprint } from "@/lib/schema/apply";
import { wordStep } from "@/lib/schema/word-step";

export const POST = route(async ({ request, actor, locale }) => {
  const options = readQuery(request, { dryRun: flagSchema });
  const { change, steps } = await applyBlueprint(actor, await readBody(request, z.unknown()), options);
  return json({ change, steps: steps.map((step) => wordStep(step, locale)) });
});
