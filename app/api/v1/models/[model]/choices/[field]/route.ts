import { z } from "zod";
import { optionalText, readBody, valuesSchema } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listChoices } from "@/lib/records/form-state";

const question = z.strictObject({
  id: optionalText,
  values: valuesSchema,
  search: optionalText,
  cursor: optionalText,
});

export const POST = route<{ model: string; field: string }>(async ({ request, params, actor }) => {
  const { items, next } = await listChoices(
    actor,
    params.model,
    params.field,
    await readBody(request, question),
  );
  return json({ items, next });
});
