import { z } from "zod";
import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { findRecords } from "@/lib/records/read/find";

export const GET = route(async ({ request, actor }) => {
  const { search } = readQuery(request, { search: z.string() });
  return json(await findRecords(actor, search, { signal: request.signal }));
});
