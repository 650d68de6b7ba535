import { POST } from "../app/api/auth/[...path]/route";
import * as confirm from "../app/api/v1/me/two-factor/confirm/route";
import * as twoFactor from "../app/api/v1/me/two-factor/route";
import { createUser, type NewUser } from "../lib/auth/users";
import { findViewer } from "../lib/auth/find-viewer";
import type { Handler } from "../lib/http/route";
import { CLIENT_ADDRESS_HEADER } from "../lib/request-headers";
import { settings } from "../lib/settings";
import { admin } from "./site";
import { appCode } from "./totp";

export const PASSWORD = "correct horse";

let people = 0;

/** Adds a user with an address of their own. */
export async function newUser(user: Partial<NewUser> = {}) {
  const email = user.email ?? `user${(people += 1)}@example.com`;
  const id = await createUser(admin, { email, name: "Bea", password: PASSWORD, roles: [], ...user });
  return { id, email };
}

/** Calls route handlers as a browser with cookies would, or as a script with a key. */
export class Client {
  readonly cookies = new Map<string, string>();
  address = `192.0.2.${(people += 1)}`;

  constructor(private readonly key?: string) {}

  static async signedIn(email: string, password = PASSWORD) {
    const client = new Client();
    const { status } = await client.signIn(email, password);
    if (status !== 200) throw new Error(`Signing in gave ${status}.`);
    return client;
  }

  get headers() {
    return new Headers({
      cookie: [...this.cookies].map((cookie) => cookie.join("=")).join("; "),
      [CLIENT_ADDRESS_HEADER]: this.address,
      ...(this.key !== undefined && { authorization: `Bearer ${this.key}` }),
    });
  }

  viewer() {
    return findViewer(this.headers);
  }

  /** With a body it is a POST. `outcome` is such as `422 name: required`. */
  async call(
    handler: Handler<any>,
    { body, params = {}, path = "/" }: { body?: unknown; params?: object; path?: string } = {},
  ) {
    const request = new Request(new URL(path, settings().url), {
      headers: this.headers,
      ...(body !== undefined && { method: "POST", body: JSON.stringify(body) }),
    });
    const response = await handler(request, { params: Promise.resolve(params) });
    for (const cookie of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(cookie)!;
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    const { status, headers } = response;
    const text = await response.text();
    const answer = headers.get("content-type")?.includes("json") ? JSON.parse(text) : text || null;
    const problems = answer?.errors?.map(({ path, code }: any) => (path ? `${path}: ${code}` : code));
    return { status, headers, body: answer, outcome: `${status} ${problems?.join(", ") ?? ""}`.trim() };
  }

  /** Posts to a route under `/api/auth`. */
  auth(path: string, body: object = {}) {
    return this.call(POST, { body, params: { path: path.split("/") } });
  }

  signIn(email: string, password = PASSWORD) {
    return this.auth("sign-in/email", { email, password });
  }
}

/** Adds a user who has turned a second factor on, and is still signed in. */
export async function userWithSecondFactor() {
  const user = await newUser();
  const client = await Client.signedIn(user.email);
  const { secret, backupCodes } = (await client.call(twoFactor.POST, { body: { password: PASSWORD } })).body;
  await client.call(confirm.POST, { body: { code: appCode(secret) } });
  return { ...user, client, secret: secret as string, backupCodes: backupCodes as string[] };
}
