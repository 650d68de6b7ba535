import { z } from "zod";
import { optionalText, readBody } from "@/lib/http/body";
import { changeParameters, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { adoptTables } from "@/lib/schema/adopt";
import { wordSteps } from "@/lib/schema/plan/word-step";

const requestSchema = z.strictObject({
  schemas: z.array(z.string()).min(1).optional(),
  tables: z.array(z.string()).optional(),
  link: optionalText,
  prisma: z.union([z.string(), z.record(z.string().min(1), z.string())]).optional(),
});

export const POST = route(async ({ request, actor, locale }) => {
  const options = readQuery(request, { dryRun: changeParameters.dryRun });
  const adopted = await adoptTables(actor, await readBody(request, requestSchema), locale, options);
  return json(wordSteps(adopted, locale));
});
