import { z } from "zod";
import { localeSchema } from "@/lib/fields/written/locale-schema";
import { readQuery } from "@/lib/http/query";
import { route } from "@/lib/http/route";
import { pivotParameters } from "@/lib/http/summary-query";
import { exportPivot } from "@/lib/transfer/export/pivot";

const parameters = {
  ...pivotParameters,
  format: z.enum(["csv", "xlsx"]).optional(),
  locale: localeSchema.optional(),
};

export const GET = route<{ model: string }>(async ({ request, params, actor, locale }) => {
  const { name, type, contents } = await exportPivot(
    actor,
    params.model,
    readQuery(request, parameters),
    locale,
  );
  return new Response(new Uint8Array(contents), {
    headers: {
      "content-type": type,
      "content-disposition": `attachment; filename="${name}"`,
      "cache-control": "no-store",
    },
  });
});
