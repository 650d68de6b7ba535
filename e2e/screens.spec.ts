import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/screens";
import { credentials } from "./support/site";
import { expect, open, test } from "./support/test";

function hostsCalledBy(page: Page) {
  const hosts = new Set<string>();
  page.on("request", (request) => hosts.add(new URL(request.url()).origin));
  return hosts;
}

async function check(page: Page, address: string) {
  await open(page, address);
  await expectAccessible(page, address);
}

for (const [name, options] of Object.entries({
  "light, on a desktop": { colorScheme: "light" },
  "dark, on a phone": { colorScheme: "dark", viewport: { width: 390, height: 800 } },
} as const)) {
  test.describe(name, () => {
    test.use(options);

    test("every screen is accessible, fits the width and calls no other host", async ({
      page,
      site,
      context,
    }) => {
      const hosts = hostsCalledBy(page);
      const [order] = await site.all("order");
      for (const address of [
        "/",
        "/m/order",
        "/m/coffee?filter=price > 30",
        `/m/order/${order.id}`,
        `/m/customer/${order.values.customer.id}`,
        "/m/coffee/new",
        "/m/nothing",
        "/trash",
      ]) {
        await check(page, address);
      }
      await context.clearCookies();
      await check(page, "/login");
      expect([...hosts]).toEqual([site.url]);
    });

    test("every settings page is accessible, fits the width and calls no other host", async ({
      page,
      site,
    }) => {
      const hosts = hostsCalledBy(page);
      for (const name of [
        "models",
        "models?new",
        "models/order",
        "tables",
        "roles",
        "changes",
        "changes?undo=2",
        "jobs",
      ]) {
        await check(page, `/settings/${name}`);
      }
      expect([...hosts]).toEqual([site.url]);
    });
  });
}

test("signing in leads back to the page that was asked for, and signing out ends the session", async ({
  page,
  context,
}) => {
  await context.clearCookies();
  await open(page, "/m/coffee?sort=-price");
  await page.getByLabel("Email").fill(credentials.email);
  await page.getByLabel("Password").fill("not the password");
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page.getByText("The email or the password is wrong.")).toBeVisible();
  await page.getByLabel("Password").fill(credentials.password);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.waitForURL("**/m/coffee?sort=-price", { waitUntil: "networkidle" });

  await page.getByRole("button", { name: /User menu/ }).click();
  await page.getByRole("button", { name: "Sign out" }).click();
  await page.waitForURL("**/login");
  expect((await page.request.get("/api/v1/me")).status()).toBe(401);
});
