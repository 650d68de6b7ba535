import { gzipSync } from "node:zlib";
import type { Page, Response } from "@playwright/test";
import { addCondition, pickFromMenu } from "./support/builders";
import { pickUp } from "./support/reorder";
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
        { key: "filled", type: "date" },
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
      filled: number === 7 || number === 8 ? new Date().toISOString().slice(0, 10) : "2020-01-01",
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
  await page.waitForURL("**?sort=lid,-grams");
  await firstOf(page, "Grams").toBe("1,190.0");
  await expect(page.getByRole("columnheader", { name: "Grams" })).toHaveAttribute("aria-sort", "descending");

  await page.getByRole("button", { name: "Next page" }).click();
  await firstOf(page, "Name").toBe("Jar 19");
  await page.getByRole("button", { name: "Last page" }).click();
  await expect(page.getByRole("button", { name: "Next page" })).toBeDisabled();
  await expect.poll(async () => (await cells(page, "Name")).at(-1)).toBe("Jar 2");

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
    await pickFromMenu(page, field);
  };
  const apply = async (chip: string) => {
    await page.getByRole("button", { name: "Apply" }).click();
    await expect(page.getByRole("button", { name: chip })).toBeVisible();
  };
  const filterButton = page.getByRole("button", { name: "Filter", exact: true });
  await filterButton.click();
  await page.getByRole("combobox", { name: "Find a field" }).press("Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(filterButton).toBeFocused();

  await addFilter("Shelf");
  await pick(page, "Value", "Top");
  await apply("Shelf is Top");
  await addFilter("Lid");
  await page.getByRole("checkbox", { name: "Tin" }).check();
  await apply("Lid is any of Tin");
  await addFilter("Grams");
  await page.getByLabel("Condition", { exact: true }).selectOption("is more than");
  await page.getByLabel("Value").fill("lots");
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(page.getByLabel("Value")).toHaveAccessibleDescription("Grams must be a number.");
  await page.getByLabel("Value").fill("10.5");
  await apply("Grams is more than 10.5");
  await expect.poll(() => cells(page, "Name")).toEqual(["Jar 3"]);

  await page.getByRole("button", { name: "Remove this filter" }).nth(1).click();
  await expect.poll(() => cells(page, "Name")).toEqual(["Jar 2", "Jar 3"]);

  const editor = page.getByRole("dialog", { name: "Filter" });
  await page.getByRole("button", { name: "Shelf is Top" }).click();
  await expect(page.getByRole("group", { name: "Most common" }).getByRole("button")).toHaveText([
    "Empty 117",
    "Top 2",
  ]);
  await addCondition(editor, "Lid");
  await editor.getByLabel("How the conditions combine").selectOption("or");
  await editor.getByRole("button", { name: "Remove this condition" }).last().click();
  await addCondition(editor, "Lid", "Add a group");
  const group = editor.getByRole("group", { name: "Condition 2" }).first();
  await group.getByRole("checkbox", { name: "Tin 59" }).check();
  await addCondition(group, "Filled");
  await group.getByRole("combobox", { name: "Value" }).selectOption("Past 7 days");
  await expect(page.getByRole("dialog").getByRole("status").last()).toHaveText("3 records");
  await apply("Shelf is Top or (Lid is any of Tin and Filled");
  await expect.poll(() => cells(page, "Name")).toEqual(["Jar 2", "Jar 3", "Jar 7"]);
  expect(new URL(page.url()).searchParams.get("filter")).toContain("filled >= today() - 6");

  await page.getByRole("button", { name: "Totals" }).click();
  await expect(page.locator("tfoot")).toContainText("120.0");
  await page.getByRole("button", { name: "Clear all" }).click();
  await expect(page.locator("tfoot")).toContainText("72,600.0");
  await page.getByLabel("Total of Grams").selectOption("Average");
  await expect(page.locator("tfoot")).toContainText("605.00");
});

test("on a slow line, each change builds on the one before", async ({ page }) => {
  await open(page, `/m/jar?filter=grams > 20 and lid = "tin" and name != null`);
  // No answer arrives until all the clicks are made.
  let held = Promise.resolve();
  await page.route(/jar\/records\?/, (route) => held.then(() => route.continue()));
  const inOneGo = async (clicks: () => Promise<void>) => {
    let release = (): void => {};
    held = new Promise((resolve) => (release = resolve));
    await clicks();
    release();
    await expect(page.locator("main [aria-busy=true]")).toHaveCount(0);
  };
  const click = async (name: string) => {
    await page.getByRole("button", { name, exact: true }).first().click();
    await expect(page.locator("main [aria-busy=true]")).toHaveCount(1);
  };

  await inOneGo(async () => {
    await click("Remove this filter");
    await click("Remove this filter");
  });
  await expect(page.getByRole("button", { name: "Remove this filter" })).toHaveCount(1);
  await expect(page.locator("footer")).toContainText("120 records");

  await inOneGo(async () => {
    for (const name of ["Grams", "Grams", "Next page", "Next page"]) await click(name);
  });
  await firstOf(page, "Name").toBe("Jar 20");

  await inOneGo(async () => {
    await page.getByRole("searchbox").fill("jar 11");
    await page.getByRole("searchbox").press("Enter");
    await click("Remove this filter");
    await click("Grams");
  });
  await firstOf(page, "Name").toBe("Jar 11");
  await expect(page.getByRole("searchbox")).toHaveValue("jar 11");
  expect(new URL(page.url()).searchParams.has("filter")).toBe(false);
});

test("a page turn straight after a sort waits for the sorted list", async ({ page }) => {
  await open(page, "/m/jar");
  const buttons = await Promise.all(
    ["Grams", "Next page"].map((name) => page.getByRole("button", { name, exact: true }).elementHandle()),
  );
  // React draws between the clicks, but no timer runs, so the address has not changed yet.
  await page.evaluate(async (targets) => {
    for (const target of targets) await (target as HTMLElement).click();
  }, buttons);
  await firstOf(page, "Name").toBe("Jar 51");
});

test("filters a datetime by a day, a whole number by 19 digits, and by related records", async ({
  page,
  site,
}) => {
  await site.define({
    key: "tasting",
    fields: [
      { key: "at", type: "datetime" },
      { key: "code", type: "integer" },
      { key: "jar", type: "reference", to: "jar" },
    ],
  });
  const [first, second] = await site.all("jar");
  await site.create("tasting", { at: "2026-03-10T15:00Z", code: 1, jar: first.id });
  await site.create("tasting", { at: "2026-03-12T15:00Z", code: 2, jar: second.id });
  const editor = page.getByRole("dialog", { name: "Filter" });
  const compare = async (operator: string, value: string) => {
    await editor.getByLabel("Condition", { exact: true }).last().selectOption(operator);
    await editor.getByRole("textbox", { name: "Value" }).last().fill(value);
  };

  await open(page, "/m/jar");
  await page.getByRole("button", { name: "Filter", exact: true }).click();
  await pickFromMenu(page, "Tasting");
  await addCondition(editor, "At", "Only those where…");
  await compare("is", "10/03/2026");
  await addCondition(editor.getByRole("group", { name: "Only those where…" }), "Code");
  await compare("is less than", "9223372036854775807");
  await page.getByRole("button", { name: "Apply" }).click();
  await expect.poll(() => cells(page, "Name")).toEqual(["Jar 1"]);
  await page
    .getByRole("button", {
      name: /^Tasting has any where.*At is 10 Mar 2026 and Code is less than 9,223,372,036,854,775,807/,
    })
    .click();
  await expect(editor.getByRole("textbox", { name: "Value" }).first()).toHaveValue("10/03/2026");
});

test("loads under 250 kB of compressed JavaScript, with a filter and totals", async ({ page, site }) => {
  const { fields } = await site.api("GET", "models/jar");
  const field = fields.find(({ key }: any) => key === "grams").id;
  await site.api("PUT", "models/jar/columns", { columns: [{ field, visible: true, total: "sum" }] });
  const scripts: Response[] = [];
  page.on("response", (response) => response.request().resourceType() === "script" && scripts.push(response));
  // The poller's script comes last.
  await Promise.all([page.waitForRequest(/v1\/live/), open(page, "/m/jar?filter=grams > 1")]);
  await expect(page.locator("tfoot")).toBeVisible();
  await site.api("PUT", "models/jar/columns", { columns: [] });
  const sizes = await Promise.all(scripts.map(async (script) => gzipSync(await script.body()).length));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  console.log(`The list loads ${total} bytes of JavaScript.`);
  expect(total).toBeGreaterThan(100_000);
  expect(total).toBeLessThan(250_000);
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
  await pickUp(page.getByRole("button", { name: "Move Grams" }));
  await expect(page.getByText("Position 2 of 6.")).toBeAttached();
  await page.keyboard.press("ArrowDown");
  await expect(page.getByText("Position 3 of 6.")).toBeAttached();
  await Promise.all([saved(), page.keyboard.press("Space")]);
  await page.keyboard.press("Escape");

  const name = page.getByRole("columnheader", { name: "Name" });
  const before = (await name.boundingBox())!;
  await name.getByRole("separator").hover();
  await page.mouse.down();
  await page.mouse.move(before.x + before.width + 96, before.y + 10);
  await Promise.all([saved(), page.mouse.up()]);

  await open(page, "/m/jar");
  expect(await headings()).toEqual(["Name", "Lid", "Grams", "Shelf", "Filled"]);
  expect((await name.boundingBox())!.width).toBeCloseTo(before.width + 100, -1);
  await page.getByRole("button", { name: "Columns" }).click();
  await Promise.all([saved(), page.getByRole("button", { name: "Reset to the default" }).click()]);
  await firstOf(page, "Story").toContain("long long");
});
