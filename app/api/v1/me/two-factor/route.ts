import { z } from "zod";
import { beginSecondFactor } from "@/lib/auth/second-factor";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

export const POST = route(
  async ({ request, actor }) => {
    const { password } = await readBody(request, z.strictObject({ password: z.string() }));
    return json(await beginSecondFactor(actor, request.headers, password));
  },
  { needsSession: true },
);
