import { z } from "zod";
import { auth } from "@/lib/auth/auth";
import { askForPasswordLink } from "@/lib/auth/passwords/forgotten";
import { limitGuesses } from "@/lib/auth/attempts/guesses";
import { findLinkOwner, setPasswordByLink } from "@/lib/auth/passwords/links";
import { oidcSettings } from "@/lib/auth/oidc/settings";
import { finishSignIn } from "@/lib/auth/second-factor";
import { currentSession, signInWithPassword } from "@/lib/auth/sign-in";
import { apiLocale } from "@/lib/auth/viewer";
import { readBody } from "@/lib/http/body";
import { json, noContent, wrongMethod } from "@/lib/http/responses";
import { publicRoute } from "@/lib/http/route";
import { startSingleSignOn, finishSingleSignOn } from "@/lib/http/single-sign-on";
import { refusal } from "@/lib/problems";

// better-auth has many more routes. Only those named here are reachable.

const credentials = z.object({ email: z.string(), password: z.string(), rememberMe: z.boolean().optional() });
const secondStep = z.strictObject({ code: z.string() });
const link = z.strictObject({ token: z.string() });

function ownerOfLink(token: string, { headers }: Request): Promise<{ email: string }> {
  return limitGuesses("link", token, headers, () => findLinkOwner(token));
}

type Handlers = Record<string, (request: Request) => Promise<Response>>;

function routes(own: Handlers, others: Handlers, theirMethods: string[]) {
  return publicRoute<{ path: string[] }>(async (request, { path }) => {
    const name = path.join("/");
    const handle = new Map(Object.entries(own)).get(name);
    if (handle) return handle(request);
    if (!Object.hasOwn(others, name)) throw refusal(404, "no_such_route");
    return wrongMethod(request.method, theirMethods, apiLocale(request.headers));
  });
}

const writes: Handlers = {
  "sign-in/email": async (request) =>
    signInWithPassword(request.headers, await readBody(request, credentials)),
  async "sign-in/code"(request) {
    const { code } = await readBody(request, secondStep);
    return new Response(null, { status: 204, headers: await finishSignIn(request.headers, code) });
  },
  "sign-out": ({ headers }) => auth().api.signOut({ headers, asResponse: true }),
  async "forgot-password"(request) {
    const { email } = await readBody(request, z.strictObject({ email: z.string() }));
    await askForPasswordLink(email, request.headers);
    return noContent();
  },
  async "password-link"(request) {
    const { token } = await readBody(request, link);
    return json({ email: (await ownerOfLink(token, request)).email });
  },
  async "set-password"(request) {
    const { token, password } = await readBody(request, link.extend({ password: z.string() }));
    await ownerOfLink(token, request);
    await setPasswordByLink(token, password);
    return noContent();
  },
};

const reads: Handlers = {
  "get-session": ({ headers }) => currentSession(headers),
  methods: async () => json({ singleSignOn: oidcSettings()?.name ?? null }),
  oidc: startSingleSignOn,
  "oidc/callback": finishSingleSignOn,
};

export const POST = routes(writes, reads, ["GET", "HEAD", "OPTIONS"]);
export const GET = routes(reads, writes, ["OPTIONS", "POST"]);
