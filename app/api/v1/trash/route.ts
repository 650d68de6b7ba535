import { z } from "zod";
import { withoutAllowance } from "@/lib/db/allowance";
import { numberedPage, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { emptyTrash, listTrash } from "@/lib/records/operations/trash";

const parameters = { model: z.string().optional(), cursor: z.string().optional(), limit: numberedPage.limit };

export const GET = route(async ({ request, actor }) =>
  json(await listTrash(actor, readQuery(request, parameters))),
);

export const DELETE = route(async ({ request, actor }) => {
  // It takes no parameters, and must not pass over one that was meant to narrow it.
  readQuery(request, {});
  return json({ count: await withoutAllowance(() => emptyTrash(actor)) });
});
