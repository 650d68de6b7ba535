import { fileValue } from "@/lib/fields/file";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { readableFile } from "@/lib/records/read/file-access";

export const GET = route<{ id: string }>(async ({ actor, params }) =>
  json(fileValue(await readableFile(actor, params.id))),
);
