import { database } from "../db/client";
import { roleKeys } from "../models/roles";
import { refusal } from "../problems";
import { currentCatalog } from "../store/definitions";
import { auth } from "./auth";
import { findUserId } from "./users/directory";
import { limitGuesses } from "./attempts/guesses";
import { isKnownBrowser, knownBrowserCookie } from "./attempts/known-browser";
import { DAY_SECONDS } from "./plugins";

export interface Credentials {
  email: string;
  password: string;
  rememberMe?: boolean;
}

/** better-auth answers with the user as they are stored, and callers know roles by key. */
async function withRoleKeys(response: Response): Promise<Response> {
  const answer = response.ok ? await response.clone().json() : undefined;
  if (!answer?.user) return response;
  answer.user.roles = roleKeys(await currentCatalog(database()), answer.user.roles);
  return new Response(JSON.stringify(answer), response);
}

/** For a user with a second factor, the answer is `{twoFactorRedirect: true}` and there is no session yet. */
export function signInWithPassword(headers: Headers, body: Credentials): Promise<Response> {
  return limitGuesses("password", body.email, headers, async () => {
    const response = await auth().api.signInEmail({ body, headers, asResponse: true });
    if (response.status === 400 || response.status === 401) throw refusal(401, "wrong_credentials");
    const userId = response.ok && (await findUserId(body.email));
    if (userId) response.headers.append("set-cookie", knownBrowserCookie(headers, userId));
    return withRoleKeys(response);
  });
}

/** It also extends the session, unless that was made for a single day, as single sign-on's are. */
export async function currentSession(headers: Headers): Promise<Response> {
  const { getSession } = auth().api;
  const session = (await getSession({ headers, query: { disableRefresh: true } }))?.session;
  const seconds = session ? (session.expiresAt.getTime() - session.createdAt.getTime()) / 1000 : 0;
  const response = await getSession({
    headers,
    query: { disableRefresh: seconds < 2 * DAY_SECONDS },
    asResponse: true,
  });
  // A session that is in use can outlast that cookie.
  if (session && !isKnownBrowser(headers, session.userId)) {
    response.headers.append("set-cookie", knownBrowserCookie(headers, session.userId));
  }
  return withRoleKeys(response);
}
