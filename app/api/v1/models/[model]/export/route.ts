import { ReadableStream } from "node:stream/web";
import { z } from "zod";
import { apiLocale } from "@/lib/auth/viewer";
import { flagSchema, listParameters, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { countExportable } from "@/lib/records/read";
import { exportParameters, exportRecords } from "@/lib/transfer/export";

// A browser downloads by following a link, which can neither set a header nor show a refusal.
const linkParameters = {
  language: z
    .string()
    .regex(/^[\w,-]+$/)
    .optional(),
  dryRun: flagSchema,
};

export const GET = route<{ model: string }>(async ({ request, params, actor, locale }) => {
  const { language, dryRun, ...asked } = readQuery(request, {
    ...listParameters,
    ...exportParameters,
    ...linkParameters,
  });
  const reader = language ? apiLocale(new Headers({ "accept-language": language }), actor) : locale;
  const { name, type, contents } = await exportRecords(actor, params.model, asked, reader);
  if (dryRun) {
    contents.destroy();
    if (asked.count) return json({ count: await countExportable(actor, params.model, asked) });
    return new Response(null, { status: 204, headers: { "cache-control": "no-store" } });
  }
  return new Response(ReadableStream.from(contents) as BodyInit, {
    headers: {
      "content-type": type,
      "content-disposition": `attachment; filename="${name}"`,
      "cache-control": "no-store",
    },
  });
});
