import { expect, it } from "vitest";
import * as key from "../../app/api/v1/keys/[id]/route";
import * as keys from "../../app/api/v1/keys/route";
import * as passwordLink from "../../app/api/v1/users/[id]/password-link/route";
import * as user from "../../app/api/v1/users/[id]/route";
import * as invite from "../../app/api/v1/users/invite/route";
import * as users from "../../app/api/v1/users/route";
import { query } from "../../testing/archives";
import { Client, newUser } from "../../testing/people";
import { admin, queriesDuring, useSite } from "../../testing/site";
import { database } from "../db/client";
import { updateUser } from "./users";

useSite();

async function withKey(roles: string[] = [], body: object = { name: "Nightly" }) {
  const { id, email } = await newUser({ roles });
  const owner = await Client.signedIn(email);
  const made = (await owner.call(keys.POST, { body })).body;
  return { id, owner, made, script: new Client(made.key) };
}

it("is shown once, and is stored only as a hash", async () => {
  const { owner, made } = await withKey();
  const { key: secret, ...listed } = made;
  expect(secret).toMatch(/^fh_[\w-]{43}$/);
  expect((await owner.call(keys.GET)).body).toEqual({ items: [listed] });
  expect(JSON.stringify(await database().apiKey.findMany())).not.toContain(secret.slice(8));
});

it("acts with the rights that its owner has at each request", async () => {
  const { id, script } = await withKey(["admin"]);
  const status = async () => (await script.call(users.GET)).status;
  expect(await status()).toBe(200);
  await updateUser(admin, id, { roles: [] });
  expect(await status()).toBe(403);
  await updateUser(admin, id, { active: false });
  expect(await status()).toBe(401);
  await updateUser(admin, id, { active: true, roles: ["admin"] });
  expect(await status()).toBe(200);
});

it("costs one query a request, and writes only at the first", async () => {
  const { id, owner, made, script } = await withKey();
  const rowVersion = () => query(`SELECT xmin::text FROM fieldhouse.api_key WHERE id = '${made.id}'`);
  expect(await queriesDuring(() => script.viewer())).toHaveLength(1);
  const noted = await rowVersion();
  const viewers = await Promise.all(Array.from({ length: 300 }, () => script.viewer()));
  expect(new Set(viewers.map((viewer) => viewer?.userId))).toEqual(new Set([id]));
  expect(await rowVersion()).toEqual(noted);
  expect((await owner.call(keys.GET)).body.items[0].lastUsedAt).not.toBeNull();
});

it("stops at its expiry", async () => {
  const { owner, made, script } = await withKey([], { name: "Brief", expiresAt: "2999-01-31" });
  expect(made.expiresAt).toBe("2999-01-31T23:59:59.999Z");
  expect(await script.viewer()).toBeDefined();
  await database().apiKey.update({
    where: { id: made.id },
    data: { expiresAt: new Date(Date.now() - 1000) },
  });
  expect(await script.viewer()).toBeUndefined();
  expect((await owner.call(keys.GET)).body.items).toMatchObject([{ expired: true }]);
  for (const expiresAt of ["2020-01-01", "soon"]) {
    expect((await owner.call(keys.POST, { body: { name: " ", expiresAt } })).outcome).toBe(
      "422 name: bad_key_name, expiresAt: bad_key_expiry",
    );
  }
});

it("is seen and revoked by its owner or an administrator, and by nobody else", async () => {
  const [one, other] = [await withKey(), await withKey()];
  const ada = await Client.signedIn("ada@example.com");
  const revoke = async (by: Client, { id }: { id: string }) =>
    (await by.call(key.DELETE, { params: { id } })).status;
  expect((await other.owner.call(keys.GET, { path: `/?user=${one.id}` })).status).toBe(403);
  expect((await ada.call(keys.GET, { path: `/?user=${one.id}` })).body.items).toHaveLength(1);
  expect(await revoke(other.owner, one.made)).toBe(404);
  expect([await revoke(one.owner, one.made), await revoke(ada, other.made)]).toEqual([204, 204]);
  expect([await one.script.viewer(), await other.script.viewer()]).toEqual([undefined, undefined]);
});

it("cannot make a key or a password link, even beside a session's cookie", async () => {
  const { id, owner, script } = await withKey(["admin"]);
  for (const [name, value] of owner.cookies) script.cookies.set(name, value);
  expect((await script.call(keys.POST, { body: { name: "Child" } })).outcome).toBe("403 needs_session");
  expect((await script.call(passwordLink.POST, { params: { id } })).outcome).toBe("403 needs_session");
});

it("cannot let anyone in as an administrator, which a session can", async () => {
  const { owner, script } = await withKey(["admin"]);
  const [clerk, former] = [await newUser(), await newUser({ roles: ["admin"] })];
  const edit = (by: Client, { id }: { id: string }, body: object) =>
    by.call(user.PATCH, { params: { id }, body });
  const person = { name: "New", roles: ["admin"] };
  expect((await edit(script, former, { active: false, name: "Former", roles: ["admin"] })).status).toBe(200);
  for (const [by, outcome] of [
    [script, /^403 needs_session$/],
    [owner, /^20[01]$/],
  ] as const) {
    const answers = [
      await by.call(users.POST, { body: { ...person, email: "a@example.com", password: "long enough" } }),
      await by.call(invite.POST, { body: { ...person, email: "b@example.com" } }),
      await edit(by, clerk, { roles: ["admin"] }),
      await edit(by, former, { active: true }),
      await edit(by, former, { email: "c@example.com" }),
    ];
    for (const answer of answers) expect(answer.outcome).toMatch(outcome);
    expect((await script.call(user.GET, { params: clerk })).body.roles).toEqual(
      by === owner ? ["admin"] : [],
    );
  }
  expect((await script.call(invite.POST, { body: { name: "Clerk", email: "d@example.com" } })).status).toBe(
    201,
  );
});

it("does not get an administrator's invitation by repeating a session's request", async () => {
  const { owner, script } = await withKey(["admin"]);
  const body = JSON.stringify({ email: "repeat@example.com", name: "New", roles: ["admin"] });
  const statuses = [];
  for (const { headers } of [owner, script, owner]) {
    headers.set("idempotency-key", "once");
    const request = new Request("http://localhost/", { method: "POST", headers, body });
    statuses.push((await invite.POST(request, { params: Promise.resolve({}) })).status);
  }
  expect(statuses).toEqual([201, 403, 201]);
});

it("is refused when it is wrong, whatever cookie comes with it", async () => {
  const { owner, made } = await withKey();
  const script = new Client(`${made.key}x`);
  for (const [name, value] of owner.cookies) script.cookies.set(name, value);
  expect((await script.call(keys.GET)).outcome).toBe("401 not_signed_in");
});
