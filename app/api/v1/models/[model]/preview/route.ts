import { z } from "zod";
import { optionalText, readBody, valuesSchema } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { previewRecord } from "@/lib/records/form-state";

const formState = z.strictObject({ id: optionalText, values: valuesSchema });

export const POST = route<{ model: string }>(async ({ request, params, actor }) =>
  json(await previewRecord(actor, params.model, await readBody(request, formState))),
);
