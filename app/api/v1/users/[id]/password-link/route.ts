import { createPasswordLink } from "@/lib/auth/passwords/links";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

export const POST = route<{ id: string }>(
  async ({ params, actor }) => json(await createPasswordLink(actor, params.id), 201),
  { needsSession: true },
);
