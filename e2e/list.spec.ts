import type { Page } from "@playwright/test";
import { cells, expect, open, pick, test } from "./support/test";

const firstOf = (page: Page, heading: string) => expect.poll(async () => (await cells(page, heading))[0]);

test.beforeAll(async ({ site }) => {
  await site.define(
    { key: "shelf", fields: [{ key: "name", type: "text" }] },
    {
      key: "jar",
      fields: [
        { key: "name", type: "text" },
        { key: "grams", type: "decimal", scale: 1 },
        { key: "lid", type: "choice", options: [{ key: "tin" }, { key: "cork" }] },
        { key: "shelf", type: "reference", to: "shelf" },
        { key: "story", type: "longText" },
      ],
    },
  );
  const top = await site.create("shelf", { name: "Top" });
  for (let number = 1; number <= 120; number += 1) {
    const story = number === 1 ? `${"long ".repeat(40)}THE END` : null;
    await site.create("jar", {
      name: `Jar ${number}`,
      grams: number * 10,
      lid: number % 2 ? "tin" : "cork",
      shelf: number <= 3 ? top.id : null,
      story,
    });
  }
});

test("is a table in the first HTML, with only the start of a long text", async ({ site }) => {
  const { text } = await site.call("GET", "/m/jar");
  expect(text).toMatch(/<table[^]*Jar 50[^]*<\/table>/);
  expect(text).toContain("long long");
  expect(text).not.toContain("THE END");
});

test("sorts, pages and searches through its address, which coming back restores", async ({ page }) => {
  await open(page, "/m/jar");
  await page.getByRole("button", { name: "Lid", exact: true }).click();
  await page.waitForURL("**?sort=lid");
  await page.getByRole("button", { name: "Grams" }).click({ modifiers: ["Shift"] });
  await page.waitForURL("**?sort=lid,grams");
  await page.getByRole("button", { name: "Grams" }).click({ modifiers: ["Shift"] });
  await firstOf(page, "Grams").toBe("1,190.0");
  await expect(page.getByRole("columnheader", { name: "Grams" })).toHaveAttribute("aria-sort", "descending");

  await page.getByRole("button", { name: "Next page" }).click();
  await firstOf(page, "Name").toBe("Jar 19");
  await page.getByRole("button", { name: "Last page" }).click();
  await expect(page.getByRole("button", { name: "Next page" })).toBeDisabled();
  expect((await cells(page, "Name")).at(-1)).toBe("Jar 2");

  await page.getByRole("searchbox").fill("jar 11");
  await expect(page.getByRole("contentinfo").or(page.locator("footer"))).toContainText("11 records");
  const address = page.url();
  await page.getByRole("link", { name: "Jar 119" }).click();
  await page.getByRole("navigation", { name: "Breadcrumbs" }).getByRole("link").click();
  await expect(page.getByRole("searchbox")).toHaveValue("jar 11");
  expect(decodeURIComponent(page.url())).toBe(decodeURIComponent(address));
});

test("filters with chips that are built from each field's type", async ({ page }) => {
  await open(page, "/m/jar");
  const addFilter = async (field: string) => {
    await page.getByRole("button", { name: "Filter", exact: true }).click();
    await page.getByLabel("Field", { exact: true }).selectOption({ label: field });
  };
  const apply = async (chip: string) => {
    await page.getByRole("button", { name: "Apply" }).click();
    await expect(page.getByRole("button", { name: chip })).toBeVisible();
  };
  await addFilter("Shelf");
  await pick(page, "Value", "Top");
  await apply("Shelf is Top");
  await addFilter("Lid");
  await page.getByRole("checkbox", { name: "Tin" }).check();
  await apply("Lid is any of Tin");
  await addFilter("Grams");
  await page.getByLabel("Condition").selectOption("is more than");
  await page.getByLabel("Value").fill("lots");
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(page.getByLabel("Value")).toHaveAccessibleDescription("Grams must be a number.");
  await page.getByLabel("Value").fill("10.5");
  await apply("Grams is more than 10.5");
  expect(await cells(page, "Name")).toEqual(["Jar 3"]);

  await page.getByRole("button", { name: "Remove this filter" }).nth(1).click();
  await expect.poll(() => cells(page, "Name")).toEqual(["Jar 2", "Jar 3"]);
});

test("never shows a failed query as no records", async ({ page }) => {
  await open(page, "/m/jar?filter=grms > 1");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("Did you mean “grams”?");
  await page.getByRole("button", { name: "Show it without that" }).click();
  await firstOf(page, "Name").toBe("Jar 1");
});

test("remembers which columns a user shows, their order and their width", async ({ page }) => {
  await open(page, "/m/jar");
  const headings = () => page.getByRole("columnheader").allInnerTexts();
  const saved = () => page.waitForResponse("**/columns");
  await page.getByRole("button", { name: "Columns" }).click();
  await Promise.all([saved(), page.getByRole("checkbox", { name: "Story" }).uncheck()]);
  await page.getByRole("button", { name: "Move Grams" }).press("Space");
  await expect(page.getByText("Position 2 of 5.")).toBeAttached();
  await page.keyboard.press("ArrowDown", { delay: 100 });
  await expect(page.getByText("Position 3 of 5.")).toBeAttached();
  await Promise.all([saved(), page.keyboard.press("Space")]);
  await page.keyboard.press("Escape");

  const name = page.getByRole("columnheader", { name: "Name" });
  const before = (await name.boundingBox())!;
  await name.getByRole("separator").hover();
  await page.mouse.down();
  await page.mouse.move(before.x + before.width + 96, before.y + 10);
  await Promise.all([saved(), page.mouse.up()]);

  await open(page, "/m/jar");
  expect(await headings()).toEqual(["Name", "Lid", "Grams", "Shelf"]);
  expect((await name.boundingBox())!.width).toBeCloseTo(before.width + 100, -1);
  await page.getByRole("button", { name: "Columns" }).click();
  await Promise.all([saved(), page.getByRole("button", { name: "Reset to the default" }).click()]);
  await firstOf(page, "Story").toContain("long long");
});
