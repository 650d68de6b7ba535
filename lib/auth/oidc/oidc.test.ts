import { afterAll, afterEach, beforeAll, beforeEach, expect, it, vi } from "vitest";
import { GET } from "../../../app/api/auth/[...path]/route";
import * as disconnect from "../../../app/api/v1/me/single-sign-on/disconnect/route";
import { startIdentityProvider } from "../../../testing/identity-provider";
import { Client, newUser, PASSWORD, userWithSecondFactor } from "../../../testing/people";
import { admin, read, refused, useSite } from "../../../testing/site";
import { appCode } from "../../../testing/totp";
import { database } from "../../db/client";
import { applyBlueprint } from "../../schema/apply";
import { settings } from "../../settings";
import { getUser, listUsers } from "../users/directory";
import { createPasswordLink, findLinkOwner, inviteUser } from "../passwords/links";
import { resetPassword, updateUser } from "../users";
import { isConnected } from "./connection";
import { oidcSettings } from "./settings";

useSite();

let provider: Awaited<ReturnType<typeof startIdentityProvider>>;
const configure = (variables: object) =>
  Object.entries(variables).forEach(([name, value]) => vi.stubEnv(name, value));

beforeAll(async () => void (provider = await startIdentityProvider(settings().url.origin)));
beforeEach(() => configure(provider.variables));
afterEach(() => void vi.unstubAllEnvs());
afterAll(() => provider.close());

async function visit(client: Client, path: string) {
  const params = { path: new URL(path, settings().url).pathname.split("/").slice(3) };
  return (await client.call(GET, { path, params })).headers.get("location")!;
}

/** Follows the provider's redirects, and gives the address on the site that they end at. */
async function throughProvider(client: Client, next = "/m/order", at = provider, more = {}) {
  const cookies: string[] = [];
  let address = await visit(client, `/api/auth/oidc?${new URLSearchParams({ next, ...more })}`);
  while (address.startsWith(at.variables.FIELDHOUSE_OIDC_ISSUER)) {
    const { headers } = await fetch(address, { redirect: "manual", headers: { cookie: cookies.join("; ") } });
    cookies.unshift(...headers.getSetCookie().map((cookie) => cookie.split(";")[0]));
    address = new URL(headers.get("location")!, address).href;
  }
  return address;
}

/** `outcome` is the id of the user who is then signed in, or else the problem. */
async function signOn(person: typeof provider.person, next?: string, at = provider) {
  at.person = person;
  const client = new Client();
  const destination = await visit(client, await throughProvider(client, next, at));
  const problem = new URL(destination, settings().url).searchParams.get("problem");
  return { client, destination, outcome: (await client.viewer())?.userId ?? problem };
}

const verified = (email: string, sub = email) => ({
  sub,
  email,
  email_verified: true,
  name: "As the provider says",
});

/** Presses "Connect" on the account page, and gives the address that it ends at. */
async function connect(client: Client, person: typeof provider.person, at = provider) {
  at.person = person;
  return visit(client, await throughProvider(client, "/account", at, { connect: "true" }));
}

async function hoursLeft(userId: string) {
  const session = await database().session.findFirstOrThrow({
    where: { userId },
    orderBy: { createdAt: "desc" },
  });
  return Math.round((session.expiresAt.getTime() - Date.now()) / 3_600_000);
}

const invite = (email: string) => inviteUser(admin, { email, name: "New", roles: [] });

it("enters an account with a password only once its own session has connected it", async () => {
  const { id, email } = await newUser({ roles: ["admin"] });
  const person = verified(email.toUpperCase());
  await createPasswordLink(admin, id);
  expect((await signOn(person)).outcome).toBe("sso_not_connected");
  expect(await isConnected(oidcSettings()!, id)).toBe(false);

  const client = await Client.signedIn(email);
  expect(await connect(client, person)).toBe("/account");
  expect(await isConnected(oidcSettings()!, id)).toBe(true);
  expect(await signOn(person)).toMatchObject({ outcome: id, destination: "/m/order" });
  expect(await getUser(admin, id)).toMatchObject({ name: "Bea", email, hasPassword: true });
  const other = await signOn(person, "//other.example");
  expect(other.destination).toBe("/");

  const leave = async (password: string) =>
    (await client.call(disconnect.POST, { body: { password } })).outcome;
  expect([await leave("wrong"), await leave(PASSWORD)]).toEqual(["422 password: wrong_password", "204"]);
  expect(await other.client.viewer()).toBeUndefined();
  expect((await signOn(person)).outcome).toBe("sso_not_connected");
});

it("connects no other address, and nothing for a session that did not ask", async () => {
  const [bea, cy] = [await newUser(), await newUser()];
  const client = await Client.signedIn(bea.email);
  for (const email of [cy.email, "nobody@example.com"]) {
    expect(await connect(client, verified(email))).toBe("/account?problem=sso_other_account");
  }
  provider.person = verified(cy.email);
  expect(await visit(client, await throughProvider(client))).toContain("problem=sso_not_connected");

  const late = new Client();
  const answer = await throughProvider(late);
  await late.signIn(cy.email);
  expect(await visit(late, answer)).toContain("problem=sso_not_connected");

  const led = await Client.signedIn(cy.email);
  const { headers } = led;
  headers.set("sec-fetch-site", "cross-site");
  vi.spyOn(led, "headers", "get").mockReturnValueOnce(headers);
  expect(await connect(led, verified(cy.email))).toContain("problem=");
  expect(await isConnected(oidcSettings()!, cy.id)).toBe(false);
});

it("ends a session after a day, whatever the browser does to extend it", async () => {
  const { id, email } = await invite("daily@example.com");
  const { client } = await signOn(verified(email));
  expect(client.cookies.delete("fieldhouse.dont_remember")).toBe(true);
  await visit(client, "/api/auth/get-session");
  expect(await hoursLeft(id)).toBe(24);

  const user = await newUser();
  const byPassword = await Client.signedIn(user.email);
  await database().$executeRaw`UPDATE fieldhouse.session
    SET created_at = created_at - interval '6.5 days', expires_at = expires_at - interval '6.5 days' WHERE user_id = ${user.id}`;
  await visit(byPassword, "/api/auth/get-session");
  expect(await hoursLeft(user.id)).toBe(7 * 24);
});

it("refuses an invitation that has expired, until there is a new one", async () => {
  const { id, email } = await invite("late@example.com");
  await database().verification.updateMany({ where: { value: id }, data: { expiresAt: new Date(0) } });
  expect((await signOn(verified(email))).outcome).toBe("sso_invitation_expired");
  await createPasswordLink(admin, id);
  expect((await signOn(verified(email))).outcome).toBe(id);
});

it("takes up an invitation, whose link then lapses", async () => {
  const { id, email, link } = await inviteUser(admin, { email: "new@example.com", name: "New", roles: [] });
  expect((await signOn(verified(email))).outcome).toBe(id);
  expect(await getUser(admin, id)).toMatchObject({ invited: false, hasPassword: false });
  expect((await refused(findLinkOwner(new URL(link).hash.slice(1)))).code).toBe("bad_password_link");
});

it("refuses an address that is not verified, and trusts an unmarked one only when told to", async () => {
  const { id, email } = await invite("kim@example.com");
  expect((await signOn({ sub: "a", email })).outcome).toBe("sso_unverified");
  expect((await signOn(verified("\u212Aim@example.com", "a"))).outcome).toBe("sso_unverified");
  configure({ FIELDHOUSE_OIDC_TRUST_EMAIL: "true" });
  expect((await signOn({ sub: "a", email, email_verified: false })).outcome).toBe("sso_unverified");
  expect((await signOn({ sub: "a", email })).outcome).toBe(id);
});

it("follows the person and not the address, until a reset", async () => {
  const { id, email } = await invite("moved@example.com");
  await signOn(verified(email, "first"));
  expect((await signOn(verified("ada@example.com", "first"))).outcome).toBe(id);
  expect((await signOn(verified(email, "second"))).outcome).toBe("sso_other_identity");
  await resetPassword(admin, email, PASSWORD);
  await connect(await Client.signedIn(email), verified(email, "second"));
  expect((await signOn(verified(email, "second"))).outcome).toBe(id);
});

it("refuses a deactivated user, whether or not they have come before", async () => {
  const users = [await invite("gone@example.com"), await newUser()];
  await signOn(verified(users[0].email));
  for (const { id, email } of users) {
    await updateUser(admin, id, { active: false });
    expect((await signOn(verified(email))).outcome).toBe("deactivated");
  }
});

it("gives a stranger an account only if their domain is listed", async () => {
  expect((await signOn(verified("sam@shop.example"))).outcome).toBe("sso_unknown");
  await applyBlueprint(admin, { format: 1, roles: [{ key: "clerk", grants: [] }] });
  configure({
    FIELDHOUSE_OIDC_SIGN_UP_DOMAINS: "mill.example, Shop.example",
    FIELDHOUSE_OIDC_SIGN_UP_ROLES: "clerk",
  });
  expect((await signOn(verified("sam@workshop.example"))).outcome).toBe("sso_unknown");
  const { outcome: id } = await signOn(verified("sam@shop.example"));
  expect((await listUsers(admin, { search: "sam@" })).items).toMatchObject([{ id, roles: ["clerk"] }]);
  expect(await read("user", id!)).toEqual({ name: "As the provider says", email: "sam@shop.example" });
});

it("still asks for a second factor", async () => {
  const { id, email, secret, client: own } = await userWithSecondFactor();
  await connect(own, verified(email));
  const { client, ...first } = await signOn(verified(email));
  expect(first).toEqual({ outcome: null, destination: "/login?step=code&next=%2Fm%2Forder" });
  await client.auth("sign-in/code", { code: appCode(secret, 1) });
  expect((await client.viewer())?.userId).toBe(id);
  expect(await hoursLeft(id)).toBe(24);
});

it("takes an answer only once, and only in the browser that asked for it", async () => {
  provider.person = verified((await invite("once@example.com")).email);
  const [asker, idle, busy, copy] = [new Client(), new Client(), new Client(), new Client()];
  const answer = await throughProvider(asker);
  await throughProvider(busy);
  for (const [name, value] of asker.cookies) copy.cookies.set(name, value);
  expect(await visit(idle, answer)).toContain("problem=sso_failed");
  expect(await visit(busy, answer)).toContain("problem=sso_failed");
  expect(await visit(asker, answer)).toBe("/m/order");
  expect(await visit(copy, answer)).toContain("problem=sso_failed");
});

it("says so when the person declines, or the client's secret is wrong", async () => {
  expect((await signOn(undefined)).outcome).toBe("sso_failed");
  configure({ FIELDHOUSE_OIDC_CLIENT_SECRET: "wrong" });
  expect((await signOn(verified("ada@example.com"))).outcome).toBe("sso_failed");
});

it.each(["client_secret_post", "none"] as const)(
  "works by %s, and leaves passwords working once it is down",
  async (method) => {
    const other = await startIdentityProvider(settings().url.origin, method);
    configure(other.variables);
    await connect(await Client.signedIn("ada@example.com"), verified("ada@example.com"), other);
    expect((await signOn(verified("ada@example.com"), "/", other).finally(other.close)).outcome).toBe(
      admin.userId,
    );
    expect(await visit(new Client(), "/api/auth/oidc")).toContain("problem=sso_failed");
    await Client.signedIn("ada@example.com");
  },
);

it.each([
  [{ FIELDHOUSE_OIDC_ISSUER: "http://id.example.com" }, "must be an https address"],
  [{ FIELDHOUSE_OIDC_ISSUER: "https://login.microsoftonline.com/common/v2.0" }, "any tenant"],
  [{ FIELDHOUSE_OIDC_CLIENT_ID: "" }, "Set both"],
  [{ FIELDHOUSE_OIDC_TRUST_EMAIL: "yes" }, "true or false"],
  [{ FIELDHOUSE_OIDC_SIGN_UP_ROLES: "clerk,admin" }, "cannot hold admin"],
])("refuses the settings %j", (variables, message) => {
  configure(variables);
  expect(oidcSettings).toThrow(message);
});
