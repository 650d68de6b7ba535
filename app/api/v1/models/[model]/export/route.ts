import { addAbortSignal } from "node:stream";
import { ReadableStream } from "node:stream/web";
import { z } from "zod";
import { apiLocale } from "@/lib/auth/viewer";
import { readBody } from "@/lib/http/body";
import { openedByLink } from "@/lib/http/opened-link";
import { flagSchema, listParameters, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { type Call, readingRoute, route } from "@/lib/http/route";
import { countExportable } from "@/lib/records/read";
import { exportParameters, exportRecords } from "@/lib/transfer/export";

// A browser downloads by following a link, which can set no header, and leaves the list if it is refused.
const linkParameters = {
  language: z
    .string()
    .regex(/^[\w,-]+$/)
    .optional(),
  dryRun: flagSchema,
};

const idsSchema = z.strictObject({
  ids: z.array(z.string()).optional(),
  except: z.array(z.string()).optional(),
});

type Params = { model: string };

async function answer(
  { request, params, actor, locale }: Call<Params>,
  ids: z.infer<typeof idsSchema> = {},
): Promise<Response> {
  const { language, dryRun, ...query } = readQuery(request, {
    ...listParameters,
    ...exportParameters,
    ...linkParameters,
  });
  const asked = { ...query, ...ids };
  const reader = language ? apiLocale(new Headers({ "accept-language": language }), actor) : locale;
  // Only a workbook can be refused for its size or its cells, so a check of another format needs just one record.
  const limit = dryRun && asked.format !== "xlsx" ? Math.min(asked.limit ?? 1, 1) : asked.limit;
  const { name, type, contents } = await exportRecords(actor, params.model, { ...asked, limit }, reader);
  if (dryRun) {
    contents.destroy();
    if (asked.count) return json({ count: await countExportable(actor, params.model, asked) });
    return new Response(null, { status: 204, headers: { "cache-control": "no-store" } });
  }
  // A caller who leaves before the first byte never reads the stream, which would keep its file open.
  addAbortSignal(request.signal, contents);
  return new Response(ReadableStream.from(contents) as BodyInit, {
    headers: {
      "content-type": type,
      "content-disposition": `attachment; filename="${name}"`,
      "cache-control": "no-store",
    },
  });
}

export const GET = openedByLink(route<Params>(answer));

// An address has no room for hundreds of ids.
export const POST = readingRoute<Params>(async (call) =>
  answer(call, await readBody(call.request, idsSchema)),
);
