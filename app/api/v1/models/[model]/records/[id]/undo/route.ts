import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { undoSave } from "@/lib/records/operations/revert";

export const POST = route<{ model: string; id: string }>(async ({ request, params, actor }) => {
  const { version } = await readBody(request, z.strictObject({ version: z.int() }));
  return json(await undoSave(actor, params.model, params.id, version));
});
