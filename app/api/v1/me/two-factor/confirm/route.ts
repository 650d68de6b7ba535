import { z } from "zod";
import { confirmSecondFactor } from "@/lib/auth/second-factor";
import { readBody } from "@/lib/http/body";
import { route } from "@/lib/http/route";

export const POST = route(async ({ request, actor }) => {
  const { code } = await readBody(request, z.strictObject({ code: z.string() }));
  return new Response(null, {
    status: 204,
    headers: await confirmSecondFactor(actor, request.headers, code),
  });
});
