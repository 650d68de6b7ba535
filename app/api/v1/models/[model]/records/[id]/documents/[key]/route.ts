import { z } from "zod";
import { documentFormats, printDocument } from "@/lib/documents";
import { documentResponse } from "@/lib/http/downloads";
import { openedByLink } from "@/lib/http/opened-link";
import { readQuery } from "@/lib/http/query";
import { recordRoute } from "@/lib/http/record-route";

export const GET = openedByLink(
  recordRoute<{ model: string; id: string; key: string }>(async ({ request, params, actor, locale }) => {
    const { format } = readQuery(request, { format: z.enum(documentFormats).default("pdf") });
    return documentResponse(await printDocument(actor, { ...params, format }, locale), locale);
  }),
);
