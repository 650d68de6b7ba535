import type { Page } from "@playwright/test";
import { input } from "./support/form";
import { untilReady } from "./support/ready";
import { credentials } from "./support/site";
import { expect, open, test } from "./support/test";

const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).last();

async function signInAgain(page: Page) {
  const dialog = page.getByRole("dialog", { name: "Your session has ended" });
  await dialog.getByLabel("Password").fill(credentials.password);
  await dialog.getByRole("button", { name: "Sign in" }).click();
  await expect(dialog).toBeHidden();
}

test("Ctrl-K leads to lists, views, records and actions, and asks before it leaves typing", async ({
  page,
  site,
}) => {
  const { keyboard } = page;
  const option = (name: string | RegExp) => page.getByRole("option", { name });
  const ask = async (words: string) => {
    await keyboard.press("Control+k");
    await keyboard.type(words);
  };
  const { id } = await site.create("employee", { name: "Żaneta Quill", team: "sales" });
  const view = await site.api("POST", "models/coffee/views", { label: "Dear beans", filter: "price > 30" });

  await open(page, "/account");
  // Enter comes before the records have, and waits for them.
  await ask("zaneta qui\n");
  await page.waitForURL(`**/m/employee/${id}`);

  await input(page, "Name").fill("Unsaved");
  await ask("dear b\n");
  await button(page, "Keep editing").click();
  await expect(input(page, "Name")).toHaveValue("Unsaved");
  await ask("dear b\n");
  await button(page, "Discard changes").click();
  await page.waitForURL(`**/m/coffee?view=${view.id}`);
  await site.api("DELETE", `models/coffee/views/${view.id}`);

  await button(page, "Go to…").click();
  await expect(page.getByRole("group", { name: "Recently opened" })).toContainText("Żaneta Quill");
  await keyboard.type("no such thing");
  await expect(page.getByText("Nothing matches.")).toBeVisible();
  await keyboard.press("Escape");
  await expect(button(page, "Go to…")).toBeFocused();

  await ask("order");
  await expect(option(/^Orders/)).toHaveAttribute("aria-selected", "true");
  await keyboard.press("ArrowDown");
  await expect(option(/^Order lines/)).toHaveAttribute("aria-selected", "true");
  await keyboard.press("Enter");
  await page.waitForURL("**/m/order_line");

  await ask("dark\n");
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");

  await page.route("**/api/v1/search?*", (route) => route.abort());
  await ask("zaneta");
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("could not be reached");
});

test("what is typed in a drawer survives a refusal, a lost connection and an ended session", async ({
  page,
  context,
  site,
}) => {
  const drawer = page.getByRole("dialog", { name: /Customer/ });
  await open(page, "/m/order/new");
  await page.getByLabel("Notes").fill("Behind the drawer");
  await page.getByRole("combobox", { name: "Customer", exact: true }).fill("Quay Kiosk");

  // The drawer's code has not been fetched yet, and arrives when the connection does.
  const add = page.getByRole("option", { name: /^Add/ });
  await expect(add).toBeVisible();
  await page.route("**/_next/static/**", (route) => route.abort());
  await add.click();
  await expect(page.getByText("could not be reached")).toBeVisible();
  await page.unrouteAll();

  await drawer.getByLabel("Email").fill("not an address");
  await button(page, "Save").click();
  await expect(drawer.getByLabel("Email")).toBeFocused();
  await drawer.getByLabel("Email").fill("quay@example.com");

  await context.setOffline(true);
  await button(page, "Save").click();
  await expect(drawer.getByText("could not be reached")).toBeVisible();
  await context.setOffline(false);

  await context.clearCookies({ name: /session/ });
  await button(page, "Save").click();
  await expect(page.getByText("Your session has ended")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.getByText("Your session has ended")).toBeHidden();
  await expect(page.getByText("Discard your changes?")).toBeHidden();

  await button(page, "Save").click();
  await signInAgain(page);
  await expect(page.getByText("Added Quay Kiosk")).toBeVisible();
  await expect(page.getByLabel("Notes")).toHaveValue("Behind the drawer");
  const [customer, ...twins] = await site.all("customer", { search: "Quay Kiosk" });
  expect([customer.values.email, twins]).toEqual(["quay@example.com", []]);
  await site.api("DELETE", `models/customer/records/${customer.id}`);
});

test("a search, a cell and a dialog of the settings wait out a lost connection and an ended session", async ({
  page,
  context,
}) => {
  await open(page, "/m/coffee");
  await context.setOffline(true);
  await page.getByRole("searchbox").fill("guji");
  await expect(page.getByText("could not be reached")).toBeVisible();
  await context.setOffline(false);
  await expect(page.locator("tbody tr")).toHaveCount(1);

  await page.locator("tbody td").filter({ hasText: "€" }).first().focus();
  await page.keyboard.press("e");
  await page.getByRole("dialog").getByRole("textbox").fill("41.25");
  await context.clearCookies({ name: /session/ });
  await page.keyboard.press("Enter");
  await signInAgain(page);
  await expect(page.getByRole("cell", { name: "€41.25" })).toBeVisible();
  await page.getByLabel("Notifications").getByText("Undo", { exact: true }).click();
  await expect(page.getByRole("cell", { name: "€41.25" })).toBeHidden();

  await page.getByRole("link", { name: "Settings", exact: true }).click();
  await page.getByRole("link", { name: "Roles" }).click();
  await button(page, "New role").click();
  await input(page, "Label (English)").fill("Night shift");
  await page.evaluate(() => history.back());
  await button(page, "Keep editing").click();
  await context.clearCookies({ name: /session/ });
  await button(page, "Create role").click();
  await signInAgain(page);
  await page.waitForURL("**/roles/night_shift");
  await page.getByLabel("Notifications").getByText("Undo", { exact: true }).click();
  await expect(page.getByRole("heading", { name: "Night shift" })).toBeHidden();
});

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
  await page.waitForURL("**/m/coffee?sort=-price");
  await untilReady(page);

  await page.getByRole("button", { name: /User menu/ }).click();
  await page.getByRole("button", { name: "Sign out" }).click();
  await page.waitForURL("**/login");
  expect((await page.request.get("/api/v1/me")).status()).toBe(401);
});
