import { z } from "zod";
import { completeSetup } from "@/lib/auth/setup";
import { readBody } from "@/lib/http/body";
import { noContent } from "@/lib/http/responses";
import { publicRoute } from "@/lib/http/route";

const setup = z.strictObject({
  token: z.string(),
  name: z.string(),
  email: z.string(),
  password: z.string(),
  timeZone: z.string().optional(),
});

export const POST = publicRoute(async (request) => {
  const { token, timeZone, ...user } = await readBody(request, setup);
  await completeSetup(token, user, timeZone);
  return noContent();
});
