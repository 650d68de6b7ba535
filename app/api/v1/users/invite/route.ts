import { ADMIN_ROLE, requireAdministrator } from "@/lib/access/actor";
import { inviteUser } from "@/lib/auth/passwords/links";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { invitationSchema } from "../shapes";

/** The answer has the link, so a key must not get it by repeating a session's request either. */
async function invitesAdministrator(request: Request): Promise<boolean> {
  const invitation = await readBody(request.clone(), invitationSchema).catch(() => undefined);
  return invitation?.roles.includes(ADMIN_ROLE) === true;
}

export const POST = route(
  async ({ request, actor }) => {
    requireAdministrator(actor);
    const user = await inviteUser(actor, await readBody(request, invitationSchema));
    return json(user, 201, { location: `/api/v1/users/${user.id}` });
  },
  { needsSession: invitesAdministrator },
);
