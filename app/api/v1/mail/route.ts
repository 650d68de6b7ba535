import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { mailState } from "@/lib/messages/mail";

export const GET = route(async ({ request, actor }) => {
  readQuery(request, {});
  return json(await mailState(actor));
});
