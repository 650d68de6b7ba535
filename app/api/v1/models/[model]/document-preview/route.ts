import { z } from "zod";
import { previewDocument } from "@/lib/schema/document-preview";
import { localeSchema } from "@/lib/fields/written/locale-schema";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";

const bodySchema = z.strictObject({
  document: z.looseObject({ key: z.string() }),
  id: z.string().optional(),
  language: localeSchema.optional(),
});

export const POST = readingRoute<{ model: string }>(async ({ request, params, actor, locale }) =>
  json(await previewDocument(actor, params.model, await readBody(request, bodySchema), locale)),
);
