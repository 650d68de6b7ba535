import { z } from "zod";
import { disconnect } from "@/lib/auth/oidc/connection";
import { readBody } from "@/lib/http/body";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

export const POST = route(async ({ request, actor }) => {
  const { password } = await readBody(request, z.strictObject({ password: z.string() }));
  await disconnect(actor, request.headers, password);
  return noContent();
});
