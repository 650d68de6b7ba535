import type { Locator, Page } from "@playwright/test";
import { expectColumns } from "./support/list";
import { untilReady } from "./support/ready";
import { expectAccessible, expectAccessibleInEveryLook, PHONE } from "./support/screens";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();
test.use({ permissions: ["clipboard-read", "clipboard-write"] });
test.beforeAll(({ site }) => site.api("POST", "examples/rental", {}));

const button = (scope: Page | Locator, name: string) => scope.getByRole("button", { name, exact: true });
const cell = (page: Page, name: string) => page.getByRole("cell", { name, exact: true });
const toasts = (page: Page) => page.getByRole("region", { name: "Notifications" });
const dialogOf = (page: Page) => page.getByRole("dialog", { name: /^Paste into/ });
const clipboard = (page: Page) => page.evaluate(() => navigator.clipboard.readText());

async function paste(page: Page, text: string) {
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.keyboard.press("ControlOrMeta+v");
}

const bolts = (key: string) => ({
  key,
  fields: [
    { key: "name", type: "text", required: true },
    { key: "price", type: "decimal", scale: 2 },
    { key: "due", type: "date" },
    { key: "note", type: "longText" },
  ],
  list: { columns: ["name", "price", "due", "note"], sort: "name" },
});

test("forty rows are pasted into a quote's lines, and two bad cells are mended first", async ({
  page,
  site,
}) => {
  const [customer] = (await site.api("GET", 'models/rental_customer/records?filter=name = "Dachy Kruk"'))
    .items;
  const quote = await site.create("quote", { customer: customer.id, currency: "PLN" });
  const stored = (key: string) => site.column("quote_line", key, { filter: `quote._id = "${quote.id}"` });
  const rows = Array.from({ length: 40 }, (_, index) => [
    "Digger 5 t",
    `Day ${index + 1}`,
    "2",
    "1.234,50 zł",
  ]);
  rows[6]![0] = "Diger 5 t";
  rows[31]![2] = "two";
  const lines = [["Product", "Description", "Quantity", "Unit price"], ...rows].map(
    (row) => `${row.join("\t")}\r\n`,
  );

  await open(page, `/m/quote/${quote.id}`);
  await button(page, "Paste rows").click();
  const dialog = dialogOf(page);
  await expect(dialog.getByRole("textbox")).toBeFocused();
  await paste(page, lines.join(""));
  await button(dialog, "2 problems to mend").click();
  await expect(dialog.getByLabel("Product, row 8")).toBeFocused();
  await expect(button(dialog, "Paste")).toBeDisabled();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("Digger 5 t");
  await button(dialog, "1 problem to mend").click();
  await expect(button(dialog, "Paste")).toBeDisabled();
  await dialog.getByLabel("Quantity, row 33").fill("3");
  await button(dialog, "Paste").click();
  await expect(page.getByLabel("Quantity, row 32")).toHaveValue("3");
  // The product's own rate, which nobody pasted.
  await expect(page.getByLabel("VAT rate, row 40")).toHaveValue(/^23/);
  expect(await stored("quantity")).toEqual([]);

  // Two rows over the last one: it is changed and one is added, until that is undone.
  await page.getByLabel("Description, row 40").focus();
  await paste(page, "Last\t9\nExtra\t5\n");
  await expect(dialog.getByLabel("Field for column B")).toHaveValue("quantity");
  await dialog.getByRole("button", { name: "Leave out row 2" }).click();
  await expect(dialog.getByRole("status")).toHaveText("0 to add, 1 to change.");
  await button(dialog, "Paste").click();
  await expect(page.getByLabel("Quantity, row 40")).toHaveValue("9");
  await button(toasts(page).getByRole("dialog").filter({ hasText: "1 row pasted" }), "Undo").click();
  await expect(page.getByLabel("Description, row 40")).toHaveValue("Day 40");

  await button(page, "Save").click();
  await expect(toasts(page)).toContainText("Saved");
  expect(await stored("description")).toEqual(rows.map((row) => row[1]));
  expect((await site.api("GET", `models/quote/records/${quote.id}`)).values.net).toBe("99994.50");
});

test("a range is copied, pasted over and past the end, and undone", async ({ page, site }) => {
  await site.define(bolts("bolt"));
  const note = `Say "hi"\tthen\n${"long ".repeat(40)}end`;
  await site.createEach(
    "bolt",
    { name: "=A1", price: "-1.5", due: "2026-03-04", note },
    { name: "Bee", price: "2" },
  );
  await open(page, "/m/bolt");

  await page.getByRole("link", { name: "=A1" }).hover();
  await page.mouse.down();
  await page.locator("tbody tr").last().getByRole("cell").last().hover();
  await page.mouse.up();
  await page.keyboard.press("ControlOrMeta+c");
  await expect(toasts(page)).toContainText("8 cells copied");
  await expectAccessible(page, "a range");
  const copied = await clipboard(page);
  expect(copied).toBe(`'=A1\t-1.50\t2026-03-04\t"${note.replaceAll('"', '""')}"\nBee\t2.00\t\t`);
  const html = await page.evaluate(async () => {
    const [item] = await navigator.clipboard.read();
    return (await item!.getType("text/html")).text();
  });
  expect(html).toMatch(/;@"[^>]*>Bee<\/td><td[^@>]*>2\.00</);
  const dialog = dialogOf(page);
  await page.keyboard.press("ControlOrMeta+v");
  await expect(dialog.getByRole("status")).toHaveText("0 to add, 0 to change.");
  await page.keyboard.press("Escape");
  await expect(dialog).toBeHidden();

  await cell(page, "2.00").focus();
  await page.keyboard.press("Escape");
  for (const key of ["Shift+ArrowRight", "Shift+ArrowLeft", "Shift+ArrowLeft"]) {
    await page.keyboard.press(key);
  }
  await expect(page.locator("[data-in-range]")).toHaveText(["Bee", "2.00"]);
  await paste(page, "Bee\t7\t05/06/2026\nCog\tx\t\n");
  await dialog.getByRole("radio", { name: /the month comes first/ }).check();
  await expect(button(dialog, "1 problem to mend")).toBeVisible();
  await untilReady(page);
  await expectAccessibleInEveryLook(page, "a paste", { within: "[data-modal]" });
  await dialog.getByLabel("Price, row 2").fill("8");
  await button(dialog, "Paste").click();
  await expectColumns(page, { Name: ["=A1", "Bee", "Cog"], Price: ["-1.50", "7.00", "8.00"] });
  expect(await site.column("bolt", "due")).toContain("2026-05-06");
  await button(toasts(page), "Undo").click();
  await expectColumns(page, { Name: ["=A1", "Bee"], Price: ["-1.50", "2.00"] });

  await open(page, "/m/bolt");
  await paste(page, copied);
  await expect(button(dialog, "Paste")).toBeFocused();
  await page.keyboard.press("Enter");
  await expectColumns(page, { Name: ["=A1", "=A1", "Bee", "Bee"] });
  expect((await site.all("bolt")).filter(({ values }) => values.note === note)).toHaveLength(2);
});

test("a paste stops at a folded group, and keeps LibreOffice's line breaks", async ({ page, site }) => {
  await site.define(bolts("pin"));
  await site.createEach("pin", ...["A", "B", "C"].map((name) => ({ name, price: "1" })));
  await open(page, "/m/pin?layout=table:name");
  const dialog = dialogOf(page);
  const fold = page.locator("th[scope=rowgroup] button").nth(1);
  const pasteNotes = async () => {
    await page.locator("tr[data-record]").first().getByRole("cell").nth(3).focus();
    await page.evaluate(() => {
      const html =
        '<meta name="generator" content="LibreOffice 7.4"/><table><tr><td>a<br>b<tr><td>"c"</table>';
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", 'a b\n"c"\n');
      clipboardData.setData("text/html", html);
      document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    });
    await dialog.getByRole("radio", { name: /^Over the list/ }).check();
  };
  await fold.click();
  await expect(page.locator("tr[data-record]")).toHaveCount(2);
  await pasteNotes();
  await expect(dialog).toContainText("Only 1 is in sight");
  await expect(button(dialog, "Paste")).toBeDisabled();
  await button(dialog, "Cancel").click();
  await expect(dialog).toBeHidden();

  await fold.click();
  await expect(page.locator("tr[data-record]")).toHaveCount(3);
  await pasteNotes();
  await button(dialog, "Paste").click();
  await expect(dialog).toBeHidden();
  await expect(cell(page, '"c"')).toBeVisible();
  expect(await site.column("pin", "note", { sort: "name" })).toEqual(["a\nb", '"c"', null]);
});

test.describe("on a phone, in Arabic", () => {
  test.use({ viewport: PHONE, hasTouch: true, isMobile: true, locale: "ar", colorScheme: "dark" });

  test("a cell is edited and rows are pasted by touch", async ({ page, site }) => {
    await site.define(bolts("nut"));
    await site.create("nut", { name: "Wing", price: "2" });
    await open(page, "/m/nut");
    await button(page, "تحرير الخلايا").tap();
    await page.locator("tbody td").nth(1).tap();
    await page.getByRole("textbox", { name: "Price" }).fill("3");
    await button(page, "حفظ").tap();
    await expect.poll(() => site.column("nut", "price")).toEqual(["3.00"]);

    await open(page, "/m/nut");
    await button(page, "لصق").tap();
    const dialog = page.getByRole("dialog", { name: /^لصق في/ });
    await dialog.getByRole("textbox").fill("Cap\t٤\nHex\tكثير");
    await button(dialog, "معاينة").tap();
    await dialog.getByRole("button", { name: /^بحاجة إلى تصحيح/ }).tap();
    await expectAccessible(page, "a paste in Arabic");
    await dialog.getByRole("textbox").fill("5");
    await button(dialog, "لصق").tap();
    await expect.poll(() => site.column("nut", "price")).toEqual(["4.00", "5.00", "3.00"]);

    await open(page, "/settings/roles/manager");
    await button(page, "الصفحة الرئيسية").tap();
    await expect(page.getByRole("article")).toHaveCount(4);
    await untilReady(page);
    await expectAccessible(page, "a role's home page in Arabic");
  });
});

test("a role's home page is arranged by clicks, and its users get it", async ({ page, site }) => {
  const mechanic = { email: "max@example.com", password: "a long enough phrase" };
  await site.api("POST", "users", { ...mechanic, name: "Max", roles: ["mechanic"] });
  await site.define({
    key: "asset",
    views: [{ key: "whole", label: "Whole fleet", chart: { type: "number" } }],
  });
  await open(page, "/settings/roles/mechanic");
  await button(page, "Home page").click();
  const dialog = page.getByRole("dialog", { name: /^Home page/ });
  await expect(dialog.getByRole("option", { name: "Whole fleet" })).toHaveCount(2);
  await expect(dialog.getByRole("option", { name: /Overdue|Revenue/ })).toHaveCount(0);
  await dialog.getByLabel("Add a chart…").selectOption({ label: "Whole fleet" });
  await dialog
    .getByRole("region", { name: "Counts" })
    .getByRole("button", { name: /^Remove/ })
    .first()
    .click();
  await expect(dialog.getByRole("article", { name: "Whole fleet" })).toBeVisible();
  await untilReady(page);
  await button(dialog, "Save").click();
  await expect(dialog).toBeHidden();

  await page.goto("about:blank");
  await page.context().clearCookies();
  await page.request.post(`${site.url}/api/auth/sign-in/email`, { data: mechanic });
  await open(page, "/");
  await expect(page.getByRole("region", { name: "Figures" }).getByRole("heading", { level: 3 })).toHaveText([
    "Whole fleet",
    /open/i,
  ]);
  await expect(page.getByRole("main").getByRole("region", { name: "Views" }).getByRole("link")).toHaveText([
    /open/i,
  ]);
});
