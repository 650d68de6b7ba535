import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { revertRecord } from "@/lib/records/operations/revert";

const revertSchema = z.strictObject({
  version: z.int(),
  at: z.iso.datetime({ precision: 3 }).optional(),
  baseVersion: z.int().optional(),
});

export const POST = route<{ model: string; id: string }>(async ({ request, params, actor }) => {
  const { version, ...options } = await readBody(request, revertSchema);
  return json(await revertRecord(actor, params.model, params.id, version, options));
});
