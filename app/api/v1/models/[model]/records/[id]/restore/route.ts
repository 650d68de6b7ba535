import { z } from "zod";
import { readBody, valuesSchema } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { restoreRecord } from "@/lib/records/operations/restore";

export const POST = route<{ model: string; id: string }>(async ({ request, params, actor }) => {
  const { values } = await readBody(request, z.strictObject({ values: valuesSchema }), { orElse: {} });
  return json(await restoreRecord(actor, params.model, params.id, values));
});
