import { z } from "zod";
import { limitAttempts } from "@/lib/auth/attempts";
import { auth } from "@/lib/auth/auth";
import { readBody } from "@/lib/http/body";
import { publicRoute } from "@/lib/http/route";
import { refusal } from "@/lib/problems";
import { CLIENT_ADDRESS_HEADER } from "@/lib/request-headers";

// better-auth has many more routes. Only those named here are reachable.
type Params = { path: string[] };

const credentials = z.object({ email: z.string(), password: z.string(), rememberMe: z.boolean().optional() });

async function signIn(request: Request): Promise<Response> {
  const body = await readBody(request, credentials);
  const { headers } = request;
  const response = await limitAttempts(body.email, headers.get(CLIENT_ADDRESS_HEADER) ?? "", () =>
    auth().api.signInEmail({ body, headers, asResponse: true }),
  );
  if (response.status === 400 || response.status === 401) throw refusal(401, "wrong_credentials");
  return response;
}

export const POST = publicRoute<Params>(async (request, { path }) => {
  if (path.join("/") === "sign-in/email") return signIn(request);
  if (path.join("/") === "sign-out") {
    return auth().api.signOut({ headers: request.headers, asResponse: true });
  }
  throw refusal(404, "no_such_route");
});

export const GET = publicRoute<Params>(async ({ headers }, { path }) => {
  if (path.join("/") === "get-session") return auth().api.getSession({ headers, asResponse: true });
  throw refusal(404, "no_such_route");
});
