import { z } from "zod";
import { startViewing, stopViewing } from "@/lib/auth/view-as";
import { readBody } from "@/lib/http/body";
import { noContent } from "@/lib/http/responses";
import { readingRoute, route } from "@/lib/http/route";

export const PUT = route(async ({ request, actor }) => {
  const { user } = await readBody(request, z.strictObject({ user: z.string() }));
  return noContent({ "set-cookie": await startViewing(actor, user) });
});

export const DELETE = readingRoute(async () => noContent({ "set-cookie": stopViewing() }));
