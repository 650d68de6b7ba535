import { expect, it } from "vitest";
import { Client, newUser, userWithSecondFactor } from "../../../testing/people";
import { admin, refused, useSite } from "../../../testing/site";
import { operator } from "../../access/actor";
import { database } from "../../db/client";
import { getUser } from "../users/directory";
import { createPasswordLink, inviteUser, type PasswordLink } from "./links";
import { updateUser } from "../users";

useSite();

const tokenOf = ({ link }: PasswordLink) => new URL(link).hash.slice(1);
const daysLeft = ({ expiresAt }: PasswordLink) =>
  Math.round((Date.parse(expiresAt) - Date.now()) / 86_400_000);
const use = async (link: PasswordLink, password = "a new password") =>
  (await new Client().auth("set-password", { token: tokenOf(link), password })).outcome;

it("lets an invited user choose a password, once", async () => {
  const invited = await inviteUser(admin, { email: "new@example.com", name: "New", roles: [] });
  expect([invited.invited, daysLeft(invited)]).toEqual([true, 7]);
  expect(JSON.stringify(await database().verification.findMany())).not.toContain(tokenOf(invited));
  expect((await new Client().signIn(invited.email, "")).outcome).toBe("401 wrong_credentials");
  expect((await new Client().auth("password-link", { token: tokenOf(invited) })).body).toEqual({
    email: invited.email,
  });

  expect(await use(invited, "short")).toBe("422 password: bad_password");
  expect((await Promise.all([use(invited), use(invited)])).sort()).toEqual(["204", "403 bad_password_link"]);
  await Client.signedIn(invited.email, "a new password");
  expect((await getUser(admin, invited.id)).invited).toBe(false);
});

it("ends the old password and the sessions when a reset link is used, and not before", async () => {
  const { id, email } = await newUser();
  const link = await createPasswordLink(operator, id);
  const client = await Client.signedIn(email);
  expect([daysLeft(link), await use(link)]).toEqual([1, "204"]);
  expect(await client.viewer()).toBeUndefined();
  expect((await client.signIn(email)).status).toBe(401);
});

it("lets a user who was locked out sign in with the new password, as far as their second factor", async () => {
  const [plain, guarded] = [await newUser(), await userWithSecondFactor()];
  for (const { id, email } of [plain, guarded]) {
    const client = new Client();
    await Promise.all(Array.from({ length: 10 }, () => client.signIn(email, "")));
    expect((await client.signIn(email)).outcome).toBe("429 too_many_attempts");
    await use(await createPasswordLink(operator, id));
    expect((await client.signIn(email, "a new password")).status).toBe(200);
    expect((await client.viewer())?.email).toBe(id === plain.id ? email : undefined);
  }
});

it.each<[string, (id: string) => Promise<unknown>]>([
  [
    "it expires",
    (value) => database().verification.updateMany({ where: { value }, data: { expiresAt: new Date(0) } }),
  ],
  ["another is made", (id) => createPasswordLink(operator, id)],
  ["the address changes", (id) => updateUser(admin, id, { email: "moved@example.com" })],
  [
    "the user is deactivated for a while",
    (id) => updateUser(admin, id, { active: false }).then(() => updateUser(admin, id, { active: true })),
  ],
])("stops working when %s", async (_, event) => {
  const { id } = await newUser();
  const link = await createPasswordLink(operator, id);
  await event(id);
  expect(await use(link)).toBe("403 bad_password_link");
});

it("is made only by an administrator, for someone else who is active", async () => {
  const { id, email } = await newUser();
  const viewerOf = async (address: string) => (await (await Client.signedIn(address)).viewer())!;
  const ada = await viewerOf("ada@example.com");
  expect((await refused(createPasswordLink(await viewerOf(email), id))).code).toBe("administrators_only");
  expect((await refused(createPasswordLink(ada, ada.userId))).code).toBe("own_account");
  await updateUser(admin, id, { active: false });
  expect((await refused(createPasswordLink(ada, id))).code).toBe("link_for_deactivated");
});

it("cuts off an address that guesses at links", async () => {
  const client = new Client();
  const statuses = [];
  for (let guess = 0; guess <= 100; guess += 1) {
    statuses.push((await client.auth("password-link", { token: `${guess}` })).status);
  }
  expect(statuses).toEqual([...Array(100).fill(403), 429]);
});
