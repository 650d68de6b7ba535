import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { pickFromMenu } from "./support/builders";
import { untilReady } from "./support/ready";
import { expectAccessible, expectAccessibleInEveryLook, PHONE } from "./support/screens";
import type { Site } from "./support/site";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite().extend<object, { rental: void }>({
  rental: [
    async ({ site }, use) => use(await site.api("POST", "examples/rental", {})),
    { scope: "worker", auto: true, timeout: 120_000 },
  ],
});

const REVENUE = "/m/invoice_line?view=revenue";

const digitsOf = (text: string) => text.replace(/\D/g, "");

/** The list that a click has opened adds up to the figure that was clicked. */
async function expectRecordsOf(page: Page, site: Site, figure: string) {
  await page.waitForURL(/filter=/);
  const filter = new URL(page.url()).searchParams.get("filter")!;
  const { groups } = await site.api(
    "GET",
    `models/invoice_line/summary?${new URLSearchParams({ filter, totals: "sum:net" })}`,
  );
  const sums = groups[0].byCurrency["sum:net"].map(({ value }: { value: string }) => digitsOf(value));
  expect(sums).toContain(digitsOf(figure));
}

test("revenue is shown by month and category beside last year, and the pivot's total is the footer's", async ({
  page,
  site,
}) => {
  const chart = page.getByRole("region", { name: "Chart" });
  const plot = chart.getByRole("link", { name: /arrow keys/ }).last();
  const readout = chart.getByRole("status").last();
  await open(page, "/m/invoice_line?view=revenue&chart=bar,product,sum:net");
  await chart.getByRole("combobox", { name: "By", exact: true }).click();
  await pickFromMenu(page, "Invoice → Issue date");
  await chart.getByRole("combobox", { name: "Split by" }).click();
  await pickFromMenu(page, "Product → Category");
  await chart.getByLabel("Year before").check();
  // That is the view's own chart.
  await expect(page).toHaveURL(REVENUE);
  await expect(chart.getByRole("list", { name: "Legend" }).last()).toContainText(/Diggers.*Year before/);
  await untilReady(page);
  await expectAccessibleInEveryLook(page, "stacked bars", { within: "section[aria-label=Chart]" });

  // The first part of a period is one of the year before.
  await plot.locator("[data-part]").first().hover();
  await expect(readout).toContainText("·");
  const figure = await readout.locator(".font-semibold").innerText();
  await plot.locator("[data-part]").first().click();
  await expectRecordsOf(page, site, figure);

  await page.goBack();
  await chart.getByRole("radio", { name: "Pivot" }).check();
  const totals = chart.locator("tfoot tr td:nth-last-child(2)");
  await expect(totals).toHaveCount(2);
  await page.getByRole("button", { name: "Totals", exact: true }).click();
  for (const total of await totals.allInnerTexts()) {
    await expect(page.locator("tfoot").last()).toContainText(total);
  }
  await expectAccessibleInEveryLook(page, "pivot", { within: "section[aria-label=Chart]" });

  await chart.getByRole("button", { name: "Export the pivot" }).click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("menuitem", { name: "CSV" }).click(),
  ]);
  const lines = (await readFile(await download.path(), "utf8")).trim().split("\r\n");
  expect(lines.slice(-2).map((line) => digitsOf(line.split(",").at(-2)!))).toEqual(
    (await totals.allInnerTexts()).map(digitsOf),
  );

  await chart.getByRole("button", { name: "Pin to Home" }).click();
  await page.getByRole("textbox", { name: "Name" }).fill("My pivot");
  await page.getByRole("button", { name: "Pin", exact: true }).click();
  await page.getByRole("button", { name: "Show", exact: true }).click();
  const card = page.getByRole("article", { name: "My pivot" }).last();
  await card.locator("a[tabindex='0']").press("ArrowUp");
  await page.keyboard.press("ArrowLeft");
  const cell = await card.locator("tbody a:focus").innerText();
  await page.keyboard.press("Enter");
  await expectRecordsOf(page, site, cell);
});

test.describe("on a dark phone in Arabic", () => {
  test.use({ locale: "ar", colorScheme: "dark", viewport: PHONE, hasTouch: true });

  test("a chart's settings unfold, and a tap on a part opens its records", async ({ page }) => {
    const chart = page.getByRole("region", { name: "رسم بياني" });
    await open(page, `${REVENUE}&chart=bar,product.category,split=invoice.status,stacked=true,compare=year`);
    await chart.getByRole("button", { name: "إعدادات الرسم البياني" }).tap();
    await expectAccessible(page, "bars by group");
    await chart.locator("[data-part='1']").first().tap();
    await page.waitForURL(/product\.category.*invoice\.status/);
  });
});
