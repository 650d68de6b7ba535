import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { deliver } from "../../../testing/deliveries";
import { heldOpen } from "../../../testing/held-open";
import { MailServer, type ReceivedMail } from "../../../testing/mail-server";
import { Client, newUser, userWithSecondFactor } from "../../../testing/people";
import { admin, english, useSite } from "../../../testing/site";
import { database } from "../../db/client";
import { transaction } from "../../db/transaction";
import { listDeliveries } from "../../messages/deliveries";
import { provideSettings } from "../../settings";
import { createPasswordLink, inviteUser } from "./links";
import { savePreferences, updateUser } from "../users";

useSite({ FIELDHOUSE_URL: "https://office.example.com" });

let server: MailServer;

beforeAll(async () => provideSettings((server = await MailServer.start()).settings));

afterAll(async () => {
  provideSettings({ FIELDHOUSE_SMTP_URL: "", FIELDHOUSE_URL: "" });
  await server.stop();
});

const tokenIn = ({ text }: ReceivedMail) =>
  /^https:\/\/office\.example\.com\/set-password#(\S+)$/m.exec(text!)![1];
const ask = async (email: string, client = new Client()) =>
  (await client.auth("forgot-password", { email })).outcome;
const use = async (mail: ReceivedMail) =>
  (await new Client().auth("set-password", { token: tokenIn(mail), password: "a new password" })).outcome;

/** A request is answered before its mail is queued. */
async function mailsTo(address: string, count = 1) {
  await vi.waitUntil(() => deliver().then(() => server.to(address).length >= count), { timeout: 20_000 });
  return server.to(address);
}

it("mails an invitation in its reader's language, and keeps its link readable nowhere", async () => {
  const invited = await inviteUser(admin, {
    email: "noor@example.com",
    name: "Noor",
    roles: [],
    language: "ar",
  });
  const token = new URL(invited.link).hash.slice(1);
  const stored = [
    await database().delivery.findMany({ omit: { id: true } }),
    await listDeliveries(admin, {}, english),
  ];
  expect(JSON.stringify(stored)).not.toContain(token);
  const [mail] = await mailsTo(invited.email);
  expect([invited.mailed, mail.subject, tokenIn(mail)]).toEqual([
    true,
    "دعوتك إلى office.example.com",
    token,
  ]);
  expect([await use(mail), await use(mail)]).toEqual(["204", "403 bad_password_link"]);
});

it("sends no link that has been replaced, and none to an old address", async () => {
  const { id, email } = await inviteUser(admin, { email: "typo@example.com", name: "Tom", roles: [] });
  await updateUser(admin, id, { email: "tom@example.com" });
  await createPasswordLink(admin, id);
  expect(await mailsTo("tom@example.com")).toHaveLength(1);
  expect((await listDeliveries(admin, { state: "failed" }, english)).items).toMatchObject([{ to: email }]);
  expect(server.to(email)).toEqual([]);
});

it("resets a forgotten password once, in the user's language, and still asks for a second factor", async () => {
  const { id, email } = await userWithSecondFactor();
  await savePreferences({ userId: id, roles: [] }, { language: "pl" });
  expect([await ask(` ${email.toUpperCase()}`), await ask(email)]).toEqual(["204", "204"]);
  const [first, second] = await mailsTo(email, 2);
  expect(first.subject).toBe("Wybierz nowe hasło do office.example.com");
  expect((await new Client().signIn(email)).status).toBe(200);
  expect([await use(first), await use(second)]).toEqual(["204", "403 bad_password_link"]);
  const client = new Client();
  expect((await client.signIn(email, "a new password")).body.twoFactorRedirect).toBe(true);
  expect(await client.viewer()).toBeUndefined();
});

it("answers alike for everybody, and gives a link only to an active account that has a password", async () => {
  const [known, gone, signedOn] = [await newUser(), await newUser(), await newUser({ password: undefined })];
  await updateUser(admin, gone.id, { active: false });
  await database().account.create({
    data: { id: "sso", userId: signedOn.id, providerId: "https://id", accountId: "1" },
  });
  const invited = await inviteUser(admin, { email: "pending@example.com", name: "Pat", roles: [] });
  const others = [gone.email, signedOn.email, invited.email, "nobody@example.com"];

  // The answer cannot wait for the account, which is locked.
  const unlock = await heldOpen((pause) =>
    transaction((db) => db.$executeRaw`LOCK TABLE fieldhouse."user"`.then(pause)),
  );
  for (const email of [...others, known.email]) expect(await ask(email)).toBe("204");
  await unlock();

  const [link] = await mailsTo(known.email);
  expect(others.map((email) => server.to(email).length)).toEqual([0, 0, 1, 0]);
  expect(await use(server.to(invited.email)[0])).toBe("204");
  await database()
    .$executeRaw`UPDATE fieldhouse.verification SET expires_at = expires_at - interval '2 hours'`;
  expect(await use(link)).toBe("403 bad_password_link");
});

it("limits requests whether or not there is an account, and locks nobody out", async () => {
  const { email } = await newUser();
  for (const address of [email, "stranger@example.com"]) {
    const outcomes = [
      await ask(address),
      await ask(address),
      await ask(address),
      await ask(address.toUpperCase()),
    ];
    expect(outcomes).toEqual(["204", "204", "204", "429 too_many_links"]);
  }
  const client = new Client();
  for (let count = 0; count < 20; count += 1) await ask(`guess${count}@example.com`, client);
  expect(await ask("one.more@example.com", client)).toBe("429 too_many_links");
  expect((await client.signIn(email)).status).toBe(200);
  expect(await use((await mailsTo(email, 3))[0])).toBe("204");
  expect(await ask("a@example.com\nb@example.com")).toBe("422 email: bad_account_email");
});
