import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { flagSchema, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { applyBlueprint } from "@/lib/schema/apply";
import { wordStep } from "@/lib/schema/word-step";

export const POST = route(async ({ request, actor, locale }) => {
  // No change that this release makes can lose a value, so `allowLoss` has nothing to allow.
  const { dryRun } = readQuery(request, { dryRun: flagSchema, allowLoss: flagSchema });
  const { change, steps } = await applyBlueprint(actor, await readBody(request, z.unknown()), { dryRun });
  return json({ change, steps: steps.map((step) => wordStep(step, locale)) });
});
