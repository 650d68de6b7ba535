import { Readable } from "node:stream";
import { listParameters, readQuery } from "@/lib/http/query";
import { route } from "@/lib/http/route";
import { exportParameters, exportRecords } from "@/lib/transfer/export";

export const GET = route<{ model: string }>(async ({ request, params, actor, locale }) => {
  const asked = readQuery(request, { ...listParameters, ...exportParameters });
  const { name, type, contents } = await exportRecords(actor, params.model, asked, locale);
  return new Response(Readable.toWeb(contents) as ReadableStream, {
    headers: {
      "content-type": type,
      "content-disposition": `attachment; filename="${name}"`,
      "cache-control": "no-store",
    },
  });
});
