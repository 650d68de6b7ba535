import { endOtherSessions, listSessions } from "@/lib/auth/account";
import { json, noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

export const GET = route(async ({ actor }) => json({ items: await listSessions(actor) }));

export const DELETE = route(async ({ actor }) => {
  await endOtherSessions(actor);
  return noContent();
});
