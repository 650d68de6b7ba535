import { fileResponse } from "@/lib/http/downloads";
import { openedByLink } from "@/lib/http/opened-link";
import { route } from "@/lib/http/route";
import { readableFile } from "@/lib/records/read/file-access";

export const GET = openedByLink(
  route<{ id: string }>(async ({ request, actor, params }) =>
    fileResponse(request, await readableFile(actor, params.id)),
  ),
);
