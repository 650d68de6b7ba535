import { readBody } from "@/lib/http/body";
import { recordRoute } from "@/lib/http/record-route";
import { json, noContent } from "@/lib/http/responses";
import { deleteComment, editComment } from "@/lib/messages/comments";
import { commentSchema } from "../shapes";

type Params = { model: string; id: string; comment: string };

export const PATCH = recordRoute<Params>(async ({ request, params, actor }) =>
  json(await editComment(actor, params, params.comment, await readBody(request, commentSchema.partial()))),
);

export const DELETE = recordRoute<Params>(async ({ params, actor }) => {
  await deleteComment(actor, params, params.comment);
  return noContent();
});
