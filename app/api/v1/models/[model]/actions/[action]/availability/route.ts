import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { countAvailable } from "@/lib/workflows/actions/availability";

const selectionSchema = z.strictObject({
  ids: z.array(z.string()).optional(),
  filter: z.string().optional(),
  search: z.string().optional(),
  except: z.array(z.string()).optional(),
});

export const POST = readingRoute<{ model: string; action: string }>(
  async ({ request, params: { model, action }, actor }) =>
    json(await countAvailable(actor, model, action, await readBody(request, selectionSchema))),
);
