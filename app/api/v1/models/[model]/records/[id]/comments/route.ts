import { readBody } from "@/lib/http/body";
import { numberedPage, readQuery } from "@/lib/http/query";
import { recordRoute } from "@/lib/http/record-route";
import { json } from "@/lib/http/responses";
import { addComment, listComments } from "@/lib/messages/comments";
import { commentSchema } from "./shapes";

export const GET = recordRoute(async ({ request, params, actor }) =>
  json(await listComments(actor, params, readQuery(request, numberedPage))),
);

export const POST = recordRoute(async ({ request, params, actor }) =>
  json(await addComment(actor, params, await readBody(request, commentSchema)), 201),
);
