import { oidcSettings } from "../../auth/oidc/settings";
import type { Endpoint } from "../endpoint";
import { among, atLeast, boolean, exactly, nullable, object, string, strings } from "../schema";
import { anyValues } from "../shapes";

const user = atLeast({ id: string, email: string, name: string, roles: strings });

/** The routes outside `/api/v1`, which answer anyone. */
export function signingInEndpoints(): Endpoint[] {
  const hasProvider = oidcSettings() !== undefined;
  const endpoints: Endpoint[] = [
    {
      id: "signIn",
      route: "POST /api/auth/sign-in/email",
      body: object({ email: string, password: string, "rememberMe?": boolean }),
      answers: { 200: atLeast({ "user?": user, "twoFactorRedirect?": boolean }) },
    },
    {
      id: "finishSignIn",
      route: "POST /api/auth/sign-in/code",
      body: exactly({ code: string }),
      answers: { 204: null },
    },
    {
      id: "getSession",
      route: "GET /api/auth/get-session",
      answers: { 200: nullable(atLeast({ user, session: anyValues })) },
    },
    { id: "signOut", route: "POST /api/auth/sign-out", answers: { 200: atLeast({ success: boolean }) } },
    {
      id: "askForPasswordLink",
      route: "POST /api/auth/forgot-password",
      body: exactly({ email: string }),
      answers: { 204: null },
    },
    {
      id: "checkPasswordLink",
      route: "POST /api/auth/password-link",
      body: exactly({ token: string }),
      answers: { 200: object({ email: string }) },
    },
    {
      id: "setPassword",
      route: "POST /api/auth/set-password",
      body: exactly({ token: string, password: string }),
      answers: { 204: null },
    },
    {
      id: "getSignInMethods",
      route: "GET /api/auth/methods",
      answers: { 200: object({ singleSignOn: nullable(string) }) },
    },
    {
      id: "startSingleSignOn",
      route: "GET /api/auth/oidc",
      when: hasProvider,
      parameters: ["next", "connect"],
      answers: { 303: null },
    },
    {
      id: "finishSingleSignOn",
      route: "GET /api/auth/oidc/callback",
      when: hasProvider,
      answers: { 303: null },
    },
    { id: "getHealth", route: "GET /api/health", answers: { 200: object({ status: among(["ok"]) }) } },
  ];
  return endpoints.map((endpoint) => ({ ...endpoint, needs: "nothing" }));
}
