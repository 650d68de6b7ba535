import { recordRoute } from "@/lib/http/record-route";
import { noContent } from "@/lib/http/responses";
import { setFollowing } from "@/lib/messages/comments/following";

export const PUT = recordRoute(async ({ params, actor }) => {
  await setFollowing(actor, params, true);
  return noContent();
});

export const DELETE = recordRoute(async ({ params, actor }) => {
  await setFollowing(actor, params, false);
  return noContent();
});
