import { asText } from "./support/builders";
import { expectAccessible } from "./support/screens";
import { expect, open, test } from "./support/test";

test("a role is made, given grants, renamed and removed", async ({ page, site }) => {
  const saved = async (key: string) =>
    (await site.api("GET", "schema")).roles?.find((role: any) => role.key === key);
  const button = (name: string | RegExp) => page.getByRole("button", { name, exact: true });
  const control = (label: string) => page.getByLabel(label, { exact: true });
  const submit = async (name = "Save") => {
    await button(name).last().click();
    await expect(page.locator("[role=dialog][data-open]")).toHaveCount(0);
  };

  const save = async () => {
    await button("Save").click();
    await expect(page.getByText("Unsaved changes")).toBeHidden();
  };

  await open(page, "/settings/roles");
  await button("New role").click();
  await control("Label (English)").fill("Order desk");
  await submit("Create role");
  await page.waitForURL("**/roles/order_desk");

  // Edit brings Read along, and the arrow keys move between the boxes.
  await control("Orders: Create").focus();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Space");
  await expect(control("Orders: Read")).toBeChecked();

  await button("Limit records and fields: Orders").click();
  const condition = await asText(page, "Only where");
  await condition.fill("stauts = 1");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("Did you mean “status”?");
  // CodeMirror's own styles pass the policy, even after a navigation.
  await expect(page.locator(".cm-editor")).toHaveCSS("display", "flex");
  await condition.fill("");
  await button("Use the builder").click();
  await button("Created by is The signed-in user").click();
  await control("Hidden fields").selectOption("customer");
  await control("Read-only fields").selectOption("status");
  await control("Revealed fields").selectOption("total");
  await expectAccessible(page, "a grant");
  await submit("Apply");
  await expect(button(/^Only where Created by is The signed-in user/)).toBeVisible();
  await expectAccessible(page, "a role");
  await button("Allow reading").first().click();
  await button("Add another grant on Orders").click();
  await submit("Apply");
  await save();
  const own = { model: "order", actions: ["read", "update"], where: "_created_by = $user" };
  const lists = { hide: ["customer"], readOnly: ["status"], reveal: ["total"] };
  const lines = { model: "order_line", actions: ["read"], where: "order._created_by = $user" };
  const contacts = { model: "contact", actions: ["read"] };
  const others = [lines, contacts, { model: "coffee", actions: ["read"] }];
  expect((await saved("order_desk")).grants).toEqual([
    { ...own, ...lists },
    ...others,
    { model: "order", actions: ["read"] },
  ]);

  // Someone else takes the second grant away, and saving another must not bring it back.
  await control("Coffees: Export").check();
  await site.api("POST", "schema/apply", {
    format: 1,
    roles: [{ key: "order_desk", grants: [{ ...own, ...lists }, ...others] }],
  });
  await button("Save").click();
  await expect(page.getByText("Someone else has just changed this role")).toBeVisible();
  await expect(control("Orders, grant 2: Read")).toHaveCount(0);
  await save();
  expect((await saved("order_desk")).grants).toEqual([
    lines,
    contacts,
    { model: "coffee", actions: ["read", "export"] },
    { ...own, ...lists },
  ]);

  await button("Role settings").click();
  await control("Key").fill("desk");
  await submit();
  await page.waitForURL("**/roles/desk");
  await button("Limit records and fields: Orders").click();
  await submit("Remove grant");
  await control("Coffees: Read").uncheck();
  await save();
  expect(await saved("desk")).toMatchObject({ label: { en: "Order desk" }, grants: [lines, contacts] });

  await button("Role settings").click();
  await button("Remove role").click();
  await page
    .getByRole("dialog", { name: /^Remove the role/ })
    .getByRole("button", { name: "Remove role" })
    .click();
  await page.waitForURL("**/settings/roles");
  expect(await saved("desk")).toBeUndefined();
});

test("an administrator views the site as a user, in every tab, and comes back", async ({
  page,
  context,
  site,
}) => {
  const grants = [{ model: "coffee", actions: ["read", "create", "update", "delete"], hide: ["cost"] }];
  await site.api("POST", "schema/apply", { format: 1, roles: [{ key: "taster", grants }] });
  await site.api("POST", "users", {
    email: "tess@example.com",
    name: "Tess",
    password: "long enough",
    roles: ["taster"],
  });
  const otherTab = await context.newPage();
  await Promise.all([open(otherTab, "/"), open(page, "/settings/roles/taster")]);

  await page.getByRole("button", { name: "View as…" }).click();
  await page.getByRole("button", { name: "Tess" }).waitFor();
  await page.getByRole("button", { name: "Tess" }).click();
  await page.waitForURL("/");
  for (const tab of [page, otherTab]) {
    await expect(tab.getByRole("region", { name: "Viewing as Tess" })).toBeVisible();
  }
  await otherTab.close();

  const navigation = page.getByRole("navigation").first();
  await expect(navigation.getByRole("link")).toHaveText(["Home", "Inbox", "Coffees"]);
  await navigation.getByRole("link", { name: "Coffees" }).click();
  await expect(page.getByRole("columnheader").first()).toBeVisible();
  await expect(page.getByRole("link", { name: "New" })).toHaveCount(0);
  await expectAccessible(page, "viewing as a user");
  await page.locator("tbody a").first().click();
  await page.waitForURL(/coffee\/.+/);
  await expect(page.getByText(/^(Price|Cost) per kg$/)).toHaveText(["Price per kg"]);
  await expect(page.getByRole("button", { name: "Save", exact: true })).toHaveCount(0);
  await page.goto("/account");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("No access");

  await page.getByRole("button", { name: "Stop viewing" }).click();
  await page.waitForURL("**/roles/taster");
  await expect(page.getByRole("region", { name: "Viewing as Tess" })).toHaveCount(0);

  await open(page, "/settings/users");
  await page.getByRole("row", { name: "Tess" }).getByRole("button").last().click();
  await page.getByRole("menuitem", { name: "View as this user" }).click();
  await expect(page.getByRole("region", { name: "Viewing as Tess" })).toBeVisible();
  await site.api("POST", "schema/apply", { format: 1, roles: [{ key: "taster", remove: true }] });
});
