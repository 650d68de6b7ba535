import { credentials } from "./support/site";
import { expect, test } from "./support/test";

test("a file's link leads through signing in to the file, or to a page that says why not", async ({
  page,
  context,
  site,
}) => {
  const { id } = await site.upload("menu.txt");
  await context.clearCookies();
  await page.goto(`/api/v1/files/${id}`);
  await page.getByLabel("Email").fill(credentials.email);
  await page.getByLabel("Password").fill(credentials.password);
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Sign in" }).click();
  expect((await download).suggestedFilename()).toBe("menu.txt");
  await expect(page.getByRole("heading", { name: "Your download is starting" })).toBeVisible();

  await page.goto("/api/v1/files/gone/thumbnail");
  await expect(page.getByRole("heading", { name: "You cannot open this file" })).toBeVisible();
  await page.goto("/api/v1/models/order/export?filter=renamed");
  await expect(page.getByRole("heading", { name: "This link no longer works" })).toBeVisible();
});

test("a user who is locked out is signed in by a reset link", async ({ page, context, site }) => {
  const email = "locked@example.com";
  const { id } = await site.api("POST", "users", { email, name: "Lo", password: "long enough" });
  const { link } = await site.api("POST", `users/${id}/password-link`);
  await context.clearCookies();
  const guess = () => context.request.post("/api/auth/sign-in/email", { data: { email, password: "wrong" } });
  await Promise.all(Array.from({ length: 10 }, guess));
  expect((await guess()).status()).toBe(429);
  await page.goto(link);
  await page.getByLabel("Password", { exact: true }).fill("a new password");
  await page.keyboard.press("Enter");
  await page.waitForURL("/");
});
