import { database } from "../db/client";
import { roleKeys } from "../models/roles";
import { refusal } from "../problems";
import { currentCatalog } from "../store/definitions";
import { auth } from "./auth";
import { limitGuesses } from "./guesses";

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
    return withRoleKeys(response);
  });
}

/** It also extends the session. */
export async function currentSession(headers: Headers): Promise<Response> {
  return withRoleKeys(await auth().api.getSession({ headers, asResponse: true }));
}
