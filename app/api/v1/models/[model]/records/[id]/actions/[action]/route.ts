import { z } from "zod";
import { readBody, valuesSchema } from "@/lib/http/body";
import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { runAction } from "@/lib/workflows/actions";

const runSchema = z.strictObject({ input: valuesSchema, version: z.int().optional() });

export const POST = route<{ model: string; id: string; action: string }>(
  async ({ request, params, actor }) => {
    readQuery(request, {});
    const run = await readBody(request, runSchema, { orElse: {} });
    return json(await runAction(actor, params.model, params.id, params.action, run));
  },
);
