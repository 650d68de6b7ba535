import { uploadFile } from "@/lib/files/upload";
import { withUpload } from "@/lib/http/multipart";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

export const POST = route(async ({ request, actor }) =>
  json(await withUpload(request, (upload) => uploadFile(actor, upload)), 201),
);
