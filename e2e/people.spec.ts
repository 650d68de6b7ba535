import type { Page } from "@playwright/test";
import { startIdentityProvider } from "../testing/identity-provider";
import { appCode } from "../testing/totp";
import { expectAccessible } from "./support/screens";
import { Site } from "./support/site";
import { bareTest, expect, open, pick, signIn } from "./support/test";

const PASSWORD = "a good password";

const test = bareTest.extend<
  object,
  { office: { site: Site; provider: Awaited<ReturnType<typeof startIdentityProvider>> } }
>({
  office: [
    async ({}, use) => {
      const variables = { FIELDHOUSE_OIDC_NAME: "Acme ID" };
      const site = await Site.create(variables);
      const provider = await startIdentityProvider(site.url);
      Object.assign(variables, provider.variables);
      await (await site.start()).signIn();
      await site.api("POST", "schema/apply", {
        format: 1,
        models: [
          { key: "shop", fields: [{ key: "name", type: "text" }] },
          {
            key: "user",
            fields: [
              { key: "shop", type: "reference", to: "shop" },
              { key: "desk", type: "integer", min: 1 },
            ],
          },
        ],
        roles: [{ key: "clerk", label: "Shop clerk", grants: [{ model: "shop", actions: ["read"] }] }],
      });
      await site.create("shop", { name: "North" });
      await use({ site, provider });
      await Promise.all([site.dispose(), provider.close()]);
    },
    { scope: "worker", timeout: 120_000 },
  ],
  baseURL: ({ office }, use) => use(office.site.url),
});

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).last().click();
const shown = (page: Page, name: string) => page.getByRole("group", { name }).locator("code").innerText();
const isSignedInAs = (page: Page, name: string) =>
  expect(page.getByRole("button", { name: `User menu: ${name}` })).toBeVisible();

async function enter(page: Page, label: string, text: string) {
  await page.getByRole("textbox", { name: label, exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

test("an administrator invites someone, who chooses a password and is later deactivated", async ({
  page,
  context,
  office: { site },
}) => {
  await signIn(context, site);
  await open(page, "/settings/users");
  await press(page, "Add user");
  const drawer = page.getByRole("dialog");
  await drawer.getByLabel("Name").fill("Bea Nowak");
  await drawer.getByLabel("Email").fill("ada@example.com");
  await drawer.getByLabel("Shop clerk").check();
  await pick(drawer, "Shop", "North");
  await press(page, "Invite");
  await expect(drawer.getByLabel("Email")).toHaveAccessibleDescription(/already a user/);
  await expect(drawer.getByLabel("Email")).toBeFocused();
  await expectAccessible(page, "new user");
  await enter(page, "Email", "bea@example.com");
  const link = await shown(page, "Invitation link");
  await press(page, "Done");
  const row = page.getByRole("row", { name: /Bea Nowak/ });
  await expect(row).toContainText(/Shop clerk.*Invited/);
  await expectAccessible(page, "users");

  await press(page, "Bea Nowak");
  await enter(page, "Desk", "7");
  await expect(page.getByText("Saved Bea Nowak")).toBeVisible();
  expect((await site.all("user", { search: "bea" }))[0].values).toMatchObject({
    shop: { title: "North" },
    desk: 7,
  });

  const theirs = await (await context.browser()!.newContext()).newPage();
  await theirs.goto(link);
  await enter(theirs, "Password", PASSWORD);
  await press(theirs, "User menu: Bea Nowak");
  await theirs.getByRole("link", { name: "Account" }).click();
  await press(theirs, "Change password");
  await theirs.getByLabel("Current password").fill(PASSWORD);
  await enter(theirs, "New password", "a better password");
  await expect(theirs.getByText("Changed your password")).toBeVisible();

  for (const [name, outcome] of [
    ["ada", /last administrator/],
    ["Bea Nowak", /Deactivated Bea/],
  ] as const) {
    await press(page, `Actions for ${name}`);
    await page.getByRole("menuitem", { name: "Deactivate" }).click();
    await press(page, "Deactivate");
    await expect(page.getByText(outcome)).toBeVisible();
    await page.keyboard.press("Escape");
  }
  await press(page, "Actions for Bea Nowak");
  await page.getByRole("menuitem", { name: "History" }).click();
  const entries = page.getByRole("dialog").getByRole("listitem");
  await expect(entries).toContainText([/by ada.*Active.*Deactivated/, /Desk/, /Added by ada.*Shop clerk/]);
  await theirs.reload();
  await expect(theirs).toHaveURL(/\/login/);
  await theirs.goto(link);
  await expect(theirs.getByText("has been used or has expired")).toBeVisible();
  await theirs.context().close();
});

test("a user turns on a second factor, answers it in both sign-in forms, and keeps a key", async ({
  page,
  context,
  office: { site },
}) => {
  const email = "cy@example.com";
  await site.api("POST", "users", { email, name: "Cy", password: PASSWORD, roles: [] });
  await context.request.post("/api/auth/sign-in/email", { data: { email, password: PASSWORD } });
  await open(page, "/account");
  await press(page, "Turn on");
  await enter(page, "Your password", PASSWORD);
  const secret = await shown(page, "Set-up key");
  await expect(page.getByRole("button", { name: "Copy" })).toBeFocused();
  await expectAccessible(page, "enrolment");
  await enter(page, "Code from the app", appCode(secret));
  const backupCodes = (await shown(page, "Your backup codes")).split("\n");
  await press(page, "Done");
  await expect(page.getByText("10 backup codes left")).toBeVisible();

  await context.clearCookies();
  await press(page, "New key");
  await enter(page, "Name", "Nightly");
  await enter(page, "Password", PASSWORD);
  await enter(page, "Code", backupCodes[0]);
  const bearer = { cookie: "", authorization: `Bearer ${await shown(page, "Your new key")}` };
  await press(page, "Done");
  expect((await site.call("GET", "me", undefined, bearer)).body).toMatchObject({ email, twoFactor: true });

  await context.clearCookies();
  await open(page, "/account");
  await page.getByLabel("Email").fill(email);
  await enter(page, "Password", PASSWORD);
  await enter(page, "Code", backupCodes[0]);
  await expect(page.getByText("That code is wrong.")).toBeVisible();
  await enter(page, "Code", appCode(secret, 1));
  await page.waitForURL("**/account");
  const sessions = page.getByRole("region", { name: "Open sessions" }).getByRole("listitem");
  await expect(sessions).toHaveCount(3);
  await expectAccessible(page, "account");
  await press(page, "Sign out everywhere else");
  await expect(sessions).toHaveCount(1);

  await press(page, "Revoke Nightly");
  await press(page, "Revoke");
  await expect(page.getByText("No keys yet.")).toBeVisible();
  expect((await site.call("GET", "me", undefined, bearer)).status).toBe(401);
});

test("a user with a password connects single sign-on on the account page", async ({
  page,
  office: { site, provider },
}) => {
  const email = "eli@example.com";
  await site.api("POST", "users", { email, name: "Eli", password: PASSWORD });
  provider.person = { sub: "eli", email, email_verified: true };
  await page.goto("/account");
  await page.getByRole("link", { name: "Continue with Acme ID" }).click();
  await expect(page.getByText("not connected to single sign-on yet")).toBeVisible();
  await page.request.post("/api/auth/sign-in/email", { data: { email, password: PASSWORD } });
  await open(page, "/account");
  await page.getByRole("link", { name: "Connect", exact: true }).click();
  await expect(page.getByText("You can sign in with Acme ID")).toBeVisible();

  await open(page, "/account");
  await press(page, "Disconnect");
  await enter(page, "Your password", PASSWORD);
  await expect(page.getByText("Connect your account to sign in")).toBeVisible();
});

test("single sign-on refuses a stranger, lets an invited user in, and renews a session that has ended", async ({
  page,
  context,
  office: { site, provider },
}) => {
  const email = "dee@example.com";
  provider.person = { sub: "dee", email, email_verified: true };
  const signOn = page.getByRole("link", { name: "Continue with Acme ID" });
  await page.goto("/account");
  await signOn.click();
  await expect(page.getByText("There is no account here")).toBeVisible();
  await site.api("POST", "users/invite", { email, name: "Dee" });
  await signOn.click();
  await expect(page.getByText("have no password here")).toBeVisible();

  await context.clearCookies({ name: /fieldhouse/ });
  await press(page, "New key");
  await enter(page, "Name", "Kept");
  const [tab] = await Promise.all([context.waitForEvent("page"), signOn.click()]);
  await isSignedInAs(tab, "Dee");
  await tab.close();
  // A browser with no window moves no focus.
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  expect(await shown(page, "Your new key")).toMatch(/^fh_/);
});
