import { Readable } from "node:stream";
import type { ReadableStream } from "node:stream/web";
import { z } from "zod";
import { limits } from "../limits";
import { refusal } from "../problems";
import { reading } from "../records/context";
import { importFile } from "../transfer/import";
import { queueImport } from "../transfer/import/job";
import { type ImportOptions, importParameters } from "../transfer/import/options";
import { authorizeImport } from "../transfer/import/plan";
import { previewImport } from "../transfer/import/preview";
import { fileTooLarge, withSpooled } from "../transfer/import/spool";
import { withAutomations } from "../workflows/automations";
import { accepted, prefersJob } from "./jobs";
import { automationsSchema, flagSchema } from "./query";
import { json } from "./responses";
import type { Call } from "./route";

export const importQuery = {
  ...importParameters,
  keepNumbers: flagSchema,
  automations: automationsSchema,
  dryRun: flagSchema,
  preview: flagSchema,
  fileName: z.string().optional(),
};

/** The body is the file, whatever its declared type. */
export async function answerImport(
  { request, actor, locale }: Call<unknown>,
  { preview, fileName, ...options }: ImportOptions & { preview: boolean; fileName?: string },
): Promise<Response> {
  const { headers, body } = request;
  authorizeImport(await reading(withAutomations(actor, options.automations)), options);
  if (Number(headers.get("content-length")) > limits.importBytes) throw fileTooLarge();
  if (headers.get("content-type")?.startsWith("multipart/")) throw refusal(400, "import_is_multipart");
  return withSpooled(body ? Readable.fromWeb(body as ReadableStream) : Readable.from([]), async (file) => {
    if (preview) return json(await previewImport(actor, file, options, locale));
    return prefersJob(request)
      ? accepted(await queueImport(actor, file, options, locale, fileName))
      : json(await importFile(actor, file, options, locale));
  });
}
