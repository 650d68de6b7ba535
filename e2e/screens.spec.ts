import { readdir } from "node:fs/promises";
import path from "node:path";
import type { Locator, Page } from "@playwright/test";
import { type Furniture, furnish, type Screen, TOUR } from "./screens/tour";
import { OVERLAY, Visitor } from "./screens/visitor";
import { expectAccessibleInEveryLook, PHONE } from "./support/screens";
import { credentials, Site } from "./support/site";
import { bareTest, expect, signIn } from "./support/test";

// One site, which the first journey takes from empty to working, and the tour then fills.
const test = bareTest.extend<{ visitor: Visitor }, { site: Site; setupLink: string; furniture: Furniture }>({
  site: [
    async ({}, use) => {
      const site = await Site.create({ FIELDHOUSE_ADMIN_EMAIL: "", FIELDHOUSE_ADMIN_PASSWORD: "" });
      await use(await site.start());
      await site.dispose();
    },
    { scope: "worker", timeout: 120_000 },
  ],

  setupLink: [
    async ({ site }, use) => {
      await expect.poll(() => site.server!.stdout).toContain("/setup?token=");
      await use(/http:\S+token=\S+/.exec(site.server!.stdout)![0]);
    },
    { scope: "worker" },
  ],

  furniture: [
    async ({ site, setupLink }, use) => {
      // Refused, and not needed, where the journey has run before.
      const token = new URL(setupLink).searchParams.get("token");
      await site.call("POST", "/api/setup", { ...credentials, name: "Ada", token });
      await use(await furnish(await site.signIn()));
    },
    { scope: "worker", timeout: 120_000 },
  ],

  async visitor({ page, site }, use) {
    const visitor = new Visitor(page, site.url);
    await use(visitor);
    expect(visitor.faults).toEqual([]);
  },
});

/** Presses Tab until the target has the focus, which must then be visible. */
async function tabTo(page: Page, target: Locator, key = "Tab") {
  await expect(target).toBeEnabled();
  const hasFocus = () => target.evaluate((element) => element === document.activeElement);
  for (let presses = 0; presses < 40 && !(await hasFocus()); presses += 1) await page.keyboard.press(key);
  await expect(target).toBeFocused();
  await expect(target).not.toHaveCSS("outline-style", "none");
}

test("a new site goes from its first model to an edited record by keyboard alone", async ({
  page,
  site,
  setupLink,
  visitor,
}) => {
  const { keyboard } = page;
  const button = (name: string | RegExp) => page.getByRole("button", { name, exact: true }).last();
  const input = (name: string) => page.getByRole("textbox", { name, exact: true });
  const enter = async (target: Locator) => {
    await tabTo(page, target);
    await keyboard.press("Enter");
  };
  const typeAtCursor = async (target: Locator, text: string) => {
    await expect(target).toBeFocused();
    await keyboard.type(text);
  };
  const jump = async (words: string) => {
    await keyboard.press("Control+k");
    await keyboard.type(`${words}\n`);
  };

  await visitor.visit({ address: setupLink, shows: "Create the first administrator" });
  await expectAccessibleInEveryLook(page, "setup");
  await typeAtCursor(input("Name"), "Ada");
  for (const text of [credentials.email, `${credentials.password}\n`]) {
    await keyboard.press("Tab");
    await keyboard.type(text);
  }
  await expect(page.getByRole("link", { name: "Design a model" })).toBeVisible();
  await expectAccessibleInEveryLook(page, "an empty site");

  await enter(page.getByRole("link", { name: "Design a model" }));
  await typeAtCursor(input("Label (English)"), "Supplier\n");
  await page.waitForURL("**/models/supplier");
  for (const [type, label] of [
    ["Text", "Name"],
    ["Whole number", "Days"],
  ]) {
    await enter(button("Add field"));
    await enter(button(new RegExp(`^${type} [A-Z]`)));
    await typeAtCursor(input("Label (English)"), `${label}\n`);
    await expect(button(new RegExp(`^${label} [a-z]`))).toBeVisible();
    await expect(page.locator("[data-modal]")).toHaveCount(0);
  }

  await jump("new supplier");
  await page.waitForURL("**/m/supplier/new");
  await typeAtCursor(input("Name"), "Finca Azul");
  await keyboard.press("Control+s");
  await page.waitForURL(/supplier\/\d+$/);

  await jump("suppl");
  await page.waitForURL("**/m/supplier");
  await expect(page.getByRole("main")).toBeFocused();
  await enter(page.getByRole("link", { name: "Finca Azul" }));
  await page.waitForURL(/supplier\/\d+$/);
  await tabTo(page, input("Days"));
  await keyboard.type("14\n");
  await expect(page.getByText("Saved Finca Azul")).toBeVisible();
  expect(await (await site.signIn()).column("supplier", "days")).toEqual([14]);
});

test("every page is in the tour", async () => {
  const routes = (await readdir("app", { recursive: true }))
    .filter((file) => path.basename(file) === "page.tsx")
    .map((file) => path.posix.join("/", path.dirname(file).replace(/\(\w+\)/g, "")));
  expect(Object.keys(TOUR).toSorted()).toEqual(routes.toSorted());
});

const AREAS: Record<string, (screen: Screen) => boolean> = {
  "for signing in": ({ isSignedOut = false }) => isSignedOut,
  "for daily work": ({ isSignedOut, address }) => !isSignedOut && !address.startsWith("/settings"),
  "of the settings": ({ address }) => address.startsWith("/settings"),
};

for (const [area, includes] of Object.entries(AREAS)) {
  test(`every screen ${area} is accessible in light and dark, fits a phone, and calls no other host`, async ({
    page,
    context,
    site,
    furniture,
    visitor,
  }) => {
    test.slow();
    const screens = Object.values(TOUR)
      .flatMap((screensOf) => screensOf(furniture))
      .filter(includes);
    if (!screens[0].isSignedOut) await signIn(context, site);
    for (const screen of screens) {
      await test.step(screen.address, async () => {
        await visitor.visit(screen);
        // The sidebar is the same on every screen.
        const without = screen.address === "/" ? [] : ["aside:has(+ main)"];
        await expectAccessibleInEveryLook(page, screen.address, { without });
        for (const steps of screen.opens ?? []) {
          await visitor.open(steps);
          await expectAccessibleInEveryLook(page, `${screen.address}: ${steps.join(", ")}`, {
            within: OVERLAY,
          });
          await visitor.close();
        }
      });
    }
  });
}

test("the sidebar of a phone is accessible", async ({ page, context, site, furniture, visitor }) => {
  await signIn(context, site);
  await page.setViewportSize(PHONE);
  await visitor.visit({ address: `/m/order/${furniture.order}`, shows: "Delivery and payment" });
  await visitor.open(["Open the menu"]);
  await expectAccessibleInEveryLook(page, "the sidebar of a phone", { within: OVERLAY });
});
