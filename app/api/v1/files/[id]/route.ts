import { fileResponse } from "@/lib/http/downloads";
import { route } from "@/lib/http/route";
import { readableFile } from "@/lib/records/file-access";

export const GET = route<{ id: string }>(async ({ request, actor, params }) =>
  fileResponse(request, await readableFile(actor, params.id)),
);
