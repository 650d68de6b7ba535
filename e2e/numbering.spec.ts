import { addCondition } from "./support/builders";
import { expectAccessible } from "./support/screens";
import { cells, expect, open, testOnSite } from "./support/test";

const test = testOnSite();

const choice = (key: string, ...keys: string[]) => ({
  key,
  type: "choice",
  options: keys.map((option) => ({ key: option })),
});

test("numbers that start again each year are set up by clicks", async ({ page, site, designer }) => {
  await site.define({
    key: "bill",
    fields: [
      { key: "issued", type: "boolean" },
      { key: "issued_on", type: "date" },
    ],
  });
  const drawer = page.getByRole("dialog");
  await designer.field("bill", "Sequence", "Number", async () => {
    await drawer.getByLabel("Prefix", { exact: true }).fill("FV/");
    await drawer.getByLabel("Start again").selectOption("Each year");
    await drawer.getByLabel("Going by").selectOption("Issued on");
    await drawer.getByLabel("Digits").fill("4");
    await addCondition(drawer.getByRole("group", { name: "Give the number when" }), "Issued");
    await expect(drawer.getByText(/^Next number/)).toHaveText(/FV\/\d{4}\/0001$/);
    await expectAccessible(page, "sequence");
  });
  const days = ["2026-12-30", "2026-12-31", "2027-01-01"];
  await site.createEach("bill", ...days.map((day, index) => ({ issued_on: day, issued: index > 0 })));
  await open(page, "/m/bill?sort=issued_on");
  expect(await cells(page, "Number")).toEqual(["", "FV/2026/0001", "FV/2027/0001"]);
});

test("a new rule on dates takes the last day, among the records that are chosen", async ({
  page,
  site,
  designer,
}) => {
  await site.define({
    key: "hire",
    fields: [
      { key: "name", type: "text" },
      { key: "from", type: "date" },
      { key: "to", type: "date" },
      { key: "confirmed", type: "boolean" },
    ],
  });
  await designer.startRule("hire", "No overlap", { "Starts at": ["From"], "Ends at": ["To"] });
  const drawer = page.getByRole("dialog");
  await expect(drawer.getByRole("checkbox", { name: /^The last day/ })).toBeChecked();
  await addCondition(drawer, "Confirmed");
  await page.keyboard.press("Control+s");
  await expect(
    page.getByRole("button", { name: /^No overlap From – To only where Confirmed/ }),
  ).toBeVisible();
  await site.createEach("hire", { name: "Digger", from: "2026-03-10", to: "2026-03-12", confirmed: true });
  const id = (await site.createEach("hire", { from: "2026-03-12", to: "2026-03-12" }))[0];
  await open(page, `/m/hire/${id}`);
  await page.getByLabel("Confirmed", { exact: true }).selectOption("Yes");
  await page.keyboard.press("Control+s");
  await expect(page.getByText("This overlaps Digger.").first()).toBeVisible();
});

test("each amount is in its record's currency, and totals and charts keep them apart", async ({
  page,
  site,
  designer,
}) => {
  await site.define({
    key: "sale",
    fields: [
      { key: "name", type: "text" },
      choice("shop", "north", "south"),
      choice("currency", "eur", "pln"),
    ],
  });
  await designer.field("sale", "Decimal", "Amount", async () => {
    await page.getByLabel("Currency of each record").selectOption("Currency");
  });
  const [first] = await site.createEach(
    "sale",
    { name: "A", shop: "north", currency: "pln", amount: "10.5" },
    { name: "B", shop: "north", currency: "eur", amount: "2" },
    { name: "C", shop: "south", currency: "eur", amount: "3" },
  );
  await open(page, "/m/sale?sort=name");
  expect(await cells(page, "Amount")).toEqual(["PLN\u00a010.50", "€2.00", "€3.00"]);
  await page.getByRole("button", { name: "Totals", exact: true }).click();
  await expect(page.locator("tfoot")).toContainText("€5.00PLN 10.50");
  await page.getByRole("button", { name: "Chart", exact: true }).click();
  const chart = page.getByRole("region", { name: "Chart" });
  await chart.getByLabel("Show").selectOption("Amount (sum)");
  await expect(chart.getByRole("link")).toHaveText(["South €3.00", "North €2.00", "North PLN 10.50"]);

  await open(page, `/m/sale/${first}`);
  const amount = page.getByLabel("Amount", { exact: true }).locator("..");
  await expect(amount).toHaveText("PLN");
  await page.getByLabel("Currency", { exact: true }).selectOption("Eur");
  await expect(amount).toHaveText("€");
});
