import { readFile } from "node:fs/promises";
import type { BrowserContext } from "@playwright/test";
import { expectAccessible } from "./support/screens";
import type { Site } from "./support/site";
import { cells, expect, open, testOnSite } from "./support/test";

const test = testOnSite();

async function signInWith(context: BrowserContext, site: Site, roles: string[], shop: string) {
  const data = { email: `${roles.join(".")}@example.com`, password: "a long password" };
  await site.api("POST", "users", { ...data, name: "Sam", roles, values: { shop } });
  await context.clearCookies();
  await context.request.post(`${site.url}/api/auth/sign-in/email`, { data });
}

test.describe.serial("shops sign in", () => {
  let [north, lamp, desk] = ["", "", ""];

  test.beforeAll(async ({ site }) => {
    await site.api("POST", "schema/apply", await readFile("examples/shops.json", "utf8"));
    const shops = await site.createEach("shop", { name: "North" }, { name: "South" });
    north = shops[0];
    [lamp, desk] = await site.createEach(
      "sale",
      { item: "Lamp", shop: shops[0], amount: 40, cost: 25 },
      { item: "Desk", shop: shops[1], amount: 300, cost: 180 },
    );
  });

  test("a shop sees only its own sales, and is offered only what it may do", async ({
    page,
    context,
    site,
  }) => {
    await signInWith(context, site, ["shop_staff"], north);
    await open(page, "/m/sale");
    await expect(page.getByRole("navigation").first().getByRole("link")).toHaveText([
      "Home",
      "Inbox",
      "Shops",
      "Sales",
      "Last 30 days",
      "Takings by week",
      "Takings by branch",
    ]);
    await expect(page.getByRole("columnheader")).toHaveText(["Item", "Shop", "Sold on", "Amount"]);
    expect(await cells(page, "Item")).toEqual(["Lamp"]);

    await page.getByRole("link", { name: "New" }).click();
    await page.getByRole("textbox", { name: "Item" }).fill("Rug");
    await page.getByRole("textbox", { name: "Amount" }).fill("60");
    await expect(page.getByRole("main").getByRole("combobox")).toHaveCount(0);
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await page.waitForURL(/sale\/\d+/);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Rug");
    await page.getByRole("button", { name: "More" }).click();
    await expect(page.getByRole("menuitem")).toHaveText([
      "Save and close",
      "Save and add another",
      "Save as new",
    ]);

    await open(page, `/m/shop/${north}`);
    await expect(page.getByText("View only")).toBeVisible();
    await expect(page.getByRole("main")).toContainText("€100.00");
    await expect(page.getByRole("button", { name: /^Save/ })).toHaveCount(0);
    await expectAccessible(page, "a record that cannot be edited");
    expect((await page.goto(`/m/sale/${desk}`))?.status()).toBe(404);
  });

  test("roles add up row by row", async ({ page, context, site }) => {
    await signInWith(context, site, ["shop_staff", "auditor"], north);
    await open(page, "/m/sale?sort=item");
    expect(await cells(page, "Shop")).toEqual(["No access", "North", "North"]);
    expect(await cells(page, "Amount")).toEqual(["No access", "€40.00", "€60.00"]);
    await expectAccessible(page, "a list with hidden values");

    await open(page, `/m/sale/${desk}`);
    await expect(page.getByText("View only")).toBeVisible();
    await expect(page.getByRole("main")).not.toContainText("Amount");
    await page.getByRole("button", { name: "History" }).click();
    await expect(page.getByRole("complementary", { name: "History" })).toContainText("another user");
    await open(page, `/m/sale/${lamp}`);
    await expect(page.getByRole("textbox", { name: "Amount" })).toBeEditable();
    await expect(page.getByRole("textbox", { name: "Cost" })).toHaveCount(0);
  });
});
