import { symmetricEncrypt } from "better-auth/crypto";
import { expect, it } from "vitest";
import * as keys from "../../../app/api/v1/keys/route";
import * as password from "../../../app/api/v1/me/password/route";
import * as renew from "../../../app/api/v1/me/two-factor/backup-codes/route";
import * as confirm from "../../../app/api/v1/me/two-factor/confirm/route";
import * as disable from "../../../app/api/v1/me/two-factor/disable/route";
import * as begin from "../../../app/api/v1/me/two-factor/route";
import * as ofUser from "../../../app/api/v1/users/[id]/two-factor/route";
import { Client, newUser, PASSWORD, userWithSecondFactor } from "../../../testing/people";
import { admin, useSite } from "../../../testing/site";
import { appCode } from "../../../testing/totp";
import { database } from "../../db/client";
import { resetPassword, updateUser } from "../users";

useSite();

const withPassword = { body: { password: PASSWORD } };

/** Gives the outcome of a whole sign-in. */
async function signIn(email: string, code: string) {
  const client = await Client.signedIn(email);
  expect(await client.viewer()).toBeUndefined();
  const { outcome, status } = await client.auth("sign-in/code", { code });
  expect((await client.viewer())?.email).toBe(status === 204 ? email : undefined);
  return outcome;
}

it("is on only once the password and a code from the app are both proved", async () => {
  const { email } = await newUser();
  const client = await Client.signedIn(email);
  const send = async (code: string) => (await client.call(confirm.POST, { body: { code } })).outcome;
  expect(await send("123456")).toBe("422 second_factor_off");
  expect((await client.call(begin.POST, { body: { password: "a guess" } })).outcome).toBe(
    "422 password: wrong_password",
  );
  const { uri, secret, backupCodes } = (await client.call(begin.POST, withPassword)).body;
  expect(uri).toMatch(`otpauth://totp/Fieldhouse:${encodeURIComponent(email)}?secret=${secret}`);
  expect(await send(backupCodes[0])).toBe("422 code: wrong_code");
  expect(await (await Client.signedIn(email)).viewer()).toBeDefined();

  expect(await send(appCode(secret))).toBe("204");
  expect(await client.viewer()).toBeDefined();
  expect((await new Client().signIn(email)).body.twoFactorRedirect).toBe(true);
  expect((await client.call(begin.POST, withPassword)).outcome).toBe("422 second_factor_on");
});

it("takes each code from the app once, and none that is stale", async () => {
  const { email, secret } = await userWithSecondFactor();
  const code = appCode(secret, 1);
  expect(await signIn(email, appCode(secret, -5))).toBe("401 code: wrong_code");
  expect(await signIn(email, code.replace(/^.../, "$& "))).toBe("204");
  expect(await signIn(email, code)).toBe("401 code: code_used");
  expect((await new Client().auth("sign-in/code", { code })).outcome).toBe("401 sign_in_lapsed");
});

it("takes each backup code once, until they are renewed, and stores none", async () => {
  const { email, client, backupCodes } = await userWithSecondFactor();
  expect(JSON.stringify(await database().twoFactor.findMany())).not.toContain(backupCodes[0]);
  expect(await signIn(email, backupCodes[0])).toBe("204");
  expect(await signIn(email, backupCodes[0])).toBe("401 code: wrong_code");
  expect(await signIn(email, backupCodes[1].toUpperCase().replaceAll("-", " "))).toBe("204");
  const renewed = (await client.call(renew.POST, withPassword)).body.backupCodes;
  expect([await signIn(email, backupCodes[2]), await signIn(email, renewed[0])]).toEqual([
    "401 code: wrong_code",
    "204",
  ]);
});

it("leaves the backup codes working when the site's secret has changed", async () => {
  const { id, email, secret, backupCodes } = await userWithSecondFactor();
  const underOldSecret = await symmetricEncrypt({ key: "the secret of another site", data: "seed" });
  await database().twoFactor.update({ where: { userId: id }, data: { secret: underOldSecret } });
  expect(await signIn(email, appCode(secret, 1))).toBe("401 code: second_factor_unreadable");
  expect(await signIn(email, backupCodes[0])).toBe("204");
});

it("cuts off guessing, however often the password is given again", async () => {
  const { email, secret } = await userWithSecondFactor();
  for (let guess = 0; guess < 10; guess += 1) {
    expect(await signIn(email, `guess ${guess}`)).toBe("401 code: wrong_code");
  }
  expect(await signIn(email, appCode(secret, 1))).toBe("429 too_many_attempts");
});

it("is not answered by the code of someone else who is signed in", async () => {
  const [one, other] = [await userWithSecondFactor(), await userWithSecondFactor()];
  const client = await Client.signedIn(one.email);
  for (const [name, value] of other.client.cookies) client.cookies.set(name, value);
  expect((await client.auth("sign-in/code", { code: appCode(other.secret, 1) })).outcome).toBe(
    "401 sign_in_lapsed",
  );
});

it("drops a sign-in that is half done at a reset or a deactivation", async () => {
  const { id, email, backupCodes } = await userWithSecondFactor();
  for (const interrupt of [
    () => resetPassword(admin, email, PASSWORD),
    () => updateUser(admin, id, { active: false }),
  ]) {
    const client = await Client.signedIn(email);
    await interrupt();
    expect((await client.auth("sign-in/code", { code: backupCodes[0] })).outcome).toBe("401 sign_in_lapsed");
  }
});

it("is turned off by its owner with their password, or by another who is an administrator", async () => {
  const [own, lost] = [await userWithSecondFactor(), await userWithSecondFactor()];
  const turnOff = async (by: Client, id: string) =>
    (await by.call(ofUser.DELETE, { params: { id } })).outcome;
  const ada = await Client.signedIn("ada@example.com");
  expect((await own.client.call(disable.POST, { body: { password: "a guess" } })).status).toBe(422);
  expect(await turnOff(own.client, lost.id)).toBe("403 administrators_only");
  expect(await turnOff(ada, admin.userId!)).toBe("403 own_account");
  expect((await own.client.call(disable.POST, withPassword)).status).toBe(204);
  expect(await turnOff(ada, lost.id)).toBe("204");
  for (const { email } of [own, lost]) expect(await (await Client.signedIn(email)).viewer()).toBeDefined();
});

it("is out of a key's reach, as is the password", async () => {
  const ada = await Client.signedIn("ada@example.com");
  const script = new Client((await ada.call(keys.POST, { body: { name: "Script" } })).body.key);
  const answers = [
    ...[begin, renew, disable].map(({ POST }) => script.call(POST, withPassword)),
    script.call(confirm.POST, { body: { code: "123456" } }),
    script.call(ofUser.DELETE, { params: { id: (await newUser()).id } }),
    script.call(password.POST, { body: { current: PASSWORD, password: "a new password" } }),
  ];
  for (const { outcome } of await Promise.all(answers)) expect(outcome).toBe("403 needs_session");
});
