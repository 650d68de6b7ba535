import { z } from "zod";
import { changePassword } from "@/lib/auth/account";
import { readBody } from "@/lib/http/body";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";

const passwords = z.strictObject({ current: z.string(), password: z.string() });

export const POST = route(async ({ request, actor }) => {
  await changePassword(actor, request.headers, await readBody(request, passwords));
  return noContent();
});
