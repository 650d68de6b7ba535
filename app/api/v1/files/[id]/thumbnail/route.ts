import { z } from "zod";
import { thumbnailResponse } from "@/lib/http/downloads";
import { openedByLink } from "@/lib/http/opened-link";
import { readQuery } from "@/lib/http/query";
import { route } from "@/lib/http/route";
import { readableFile } from "@/lib/records/read/file-access";

const parameters = { size: z.enum(["small", "large"]).optional() };

export const GET = openedByLink(
  route<{ id: string }>(async ({ request, actor, params }) =>
    thumbnailResponse(request, await readableFile(actor, params.id), readQuery(request, parameters).size),
  ),
);
