import { requireAdministrator } from "@/lib/access/actor";
import { inviteUser } from "@/lib/auth/links";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { invitationSchema } from "../shapes";

export const POST = route(async ({ request, actor }) => {
  requireAdministrator(actor);
  const user = await inviteUser(actor, await readBody(request, invitationSchema));
  return json(user, 201, { location: `/api/v1/users/${user.id}` });
});
