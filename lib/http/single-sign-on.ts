import { parseCookies } from "better-auth/cookies";
import { z } from "zod";
import { auth } from "../auth/auth";
import { knownBrowserCookie } from "../auth/attempts/known-browser";
import { findOrCreateUser } from "../auth/oidc/find-or-create-user";
import { asSignOnProblem } from "../auth/oidc/problems";
import { authorizationRequest, identify } from "../auth/oidc/provider";
import { type OidcSettings, oidcSettings } from "../auth/oidc/settings";
import { findSessionOwner } from "../auth/session";
import { log } from "../log";
import { Refusal, refusal } from "../problems";
import { settings } from "../settings";
import { localPath } from "./local-path";

/** The browser's way to the identity provider and back. */

const FLOW_SECONDS = 600;

const flowSchema = z.object({
  next: z.string(),
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
  /** The session in which one of the site's own pages began it. */
  sessionId: z.string().optional(),
  isConnecting: z.boolean().default(false),
});

type Flow = z.infer<typeof flowSchema>;

const isSecure = (): boolean => settings().url.protocol === "https:";

// The prefix keeps a neighbouring subdomain from setting it.
const flowCookieName = (): string => `${isSecure() ? "__Host-" : ""}fieldhouse.oidc`;

/** With no flow, it removes the cookie. */
function flowCookie(flow?: Flow): string {
  const value = flow ? Buffer.from(JSON.stringify(flow)).toString("base64url") : "";
  const flags = `Path=/; Max-Age=${flow ? FLOW_SECONDS : 0}; HttpOnly; SameSite=Lax${isSecure() ? "; Secure" : ""}`;
  return `${flowCookieName()}=${value}; ${flags}`;
}

function readFlow(headers: Headers): Flow | undefined {
  const value = parseCookies(headers.get("cookie") ?? "").get(flowCookieName()) ?? "";
  try {
    return flowSchema.parse(JSON.parse(Buffer.from(value, "base64url").toString()));
  } catch {
    return undefined;
  }
}

function redirect(location: string, cookies: string[]): Response {
  const headers = new Headers({ location, "cache-control": "no-store" });
  for (const cookie of cookies) headers.append("set-cookie", cookie);
  return new Response(null, { status: 303, headers });
}

/** Only the error's words are logged, because the error itself can hold the provider's tokens. */
function backWithProblem(error: unknown, next: string, isConnecting = false): Response {
  const problem =
    asSignOnProblem(error instanceof Refusal ? error.problems[0]?.code : undefined) ?? "sso_failed";
  const { message, cause, error: answer } = error as Error & { error?: unknown };
  log.warn(
    { reason: message, cause: (cause as Error | undefined)?.message, answer },
    "A single sign-on was refused",
  );
  const page = isConnecting
    ? `/account?problem=${problem}`
    : `/login?${new URLSearchParams({ problem, next })}`;
  return redirect(page, [flowCookie()]);
}

function requireProvider(): OidcSettings {
  const oidc = oidcSettings();
  if (!oidc) throw refusal(404, "no_such_route");
  return oidc;
}

/** Another site that sends a browser here must not get its user's account connected. */
async function consentingSession(headers: Headers): Promise<string | undefined> {
  if (headers.get("sec-fetch-site")?.endsWith("-site")) return undefined;
  return (await findSessionOwner(headers.get("cookie") ?? ""))?.sessionId;
}

export async function startSingleSignOn({ url, headers }: Request): Promise<Response> {
  const oidc = requireProvider();
  const query = new URL(url).searchParams;
  const next = localPath(query.get("next") ?? undefined);
  const isConnecting = query.get("connect") === "true";
  // The cookie must be set under the name that the provider sends the browser back to.
  const { url: home } = settings();
  const host = headers.get("host");
  if (host && host !== home.host && !query.has("home")) {
    query.set("home", "");
    return redirect(new URL(`/api/auth/oidc?${query}`, home).href, []);
  }
  try {
    const { url: provider, checks } = await authorizationRequest(oidc);
    const sessionId = await consentingSession(headers);
    // A browser drops a cookie of over 4 kB.
    const flow = { next: next.length > 2_000 ? "/" : next, sessionId, isConnecting, ...checks };
    return redirect(provider.href, [flowCookie(flow)]);
  } catch (error) {
    return backWithProblem(error, next, isConnecting);
  }
}

export async function finishSingleSignOn({ url, headers }: Request): Promise<Response> {
  const oidc = requireProvider();
  const flow = readFlow(headers);
  const next = localPath(flow?.next);
  try {
    if (!flow) throw new Error("This browser began no sign-in in the last ten minutes.");
    const identity = await identify(oidc, new URL(url).search, flow);
    const viewer = await findSessionOwner(headers.get("cookie") ?? "");
    const userId = await findOrCreateUser(oidc, identity, {
      userId: viewer?.sessionId === flow.sessionId ? viewer?.userId : undefined,
      isConnecting: flow.isConnecting,
    });
    if (flow.isConnecting) return redirect(next, [flowCookie()]);
    const signedIn = await auth().api.signInVouched({ headers, body: { userId }, returnHeaders: true });
    const secondStep = `/login?${new URLSearchParams({ step: "code", next })}`;
    return redirect(signedIn.response.twoFactorRedirect ? secondStep : next, [
      flowCookie(),
      ...signedIn.headers.getSetCookie(),
      knownBrowserCookie(headers, userId),
    ]);
  } catch (error) {
    return backWithProblem(error, next, flow?.isConnecting);
  }
}
