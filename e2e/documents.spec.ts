import type { Locator, Page } from "@playwright/test";
import { picture } from "../testing/picture";
import { expectAccessible } from "./support/screens";
import { pickUp } from "./support/reorder";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

const button = (scope: Page | Locator, name: string | RegExp) =>
  scope.getByRole("button", { name, exact: true });

const text = (...keys: string[]) => keys.map((key) => ({ key, type: "text" }));
const money = (key: string, formula: string) => ({
  key,
  type: "computed",
  formula,
  scale: 2,
  currency: "EUR",
});

test("an invoice is designed beside its preview with no formula typed, and printed", async ({
  page,
  site,
}) => {
  await site.define(
    { key: "company", singleton: true, fields: [...text("name", "address"), { key: "logo", type: "file" }] },
    { key: "customer", fields: text("name", "city") },
    {
      key: "invoice",
      fields: [
        ...text("number"),
        { key: "customer", type: "reference", to: "customer" },
        { key: "issued_on", type: "date" },
        money("net", "sum(lines, net)"),
        money("gross", "net + sum(lines, vat)"),
      ],
    },
    {
      key: "line",
      plural: "Lines",
      fields: [
        { key: "invoice", type: "reference", to: "invoice", reverse: "lines", onDelete: "cascade" },
        ...text("item"),
        { key: "quantity", type: "integer" },
        { key: "price", type: "decimal", currency: "EUR" },
        { key: "vat_rate", type: "decimal", percent: true },
        money("net", "quantity * price"),
        money("vat", "net * vat_rate"),
      ],
    },
  );
  await site.api("POST", "schema/apply", {
    format: 1,
    roles: [{ key: "clerk", grants: [{ model: "invoice", actions: ["read"] }] }],
  });
  const logo = await site.upload("logo.png", await picture(300, 100).png().toBuffer());
  await site.create("company", { name: "Crane Hire", address: "7 Long Street", logo: logo.id });
  const customer = await site.create("customer", { name: "Acme <b>", city: "Łódź" });
  const { id } = await site.create("invoice", {
    number: "FV/1",
    customer: customer.id,
    issued_on: "2026-03-10",
  });
  await site.create("line", { invoice: id, item: "Digger", quantity: 2, price: "120", vat_rate: "0.23" });
  await site.create("line", { invoice: id, item: "Crane", quantity: 1, price: "340", vat_rate: "0.23" });

  await open(page, "/settings/models/invoice/documents");
  await button(page, "New document").click();
  const preview = page.getByRole("region", { name: "Document preview" }).getByRole("article");
  await expect(preview).toContainText(/Crane Hire\s+7 Long Street\s*Invoice FV\/1\s*Acme <b>\s+Łódź/);
  await expect(preview).toContainText(/23%€580.00€133.40.*Gross€713.40/s);
  await expect(preview.getByRole("img", { name: "logo.png" })).toBeVisible();

  await button(page, /^Table/).click();
  await page.getByRole("textbox", { name: "Label of Item" }).fill("Machine");
  await button(page, "Add up Quantity").click();
  await expect(preview).toContainText(/MachineQuantity.*Total3/s);
  await expectAccessible(page, "the document editor");

  await button(page, "Add a block").click();
  await page.getByRole("menuitem", { name: "Text" }).click();
  await page.getByRole("textbox", { name: "Text" }).fill("Pay to ");
  await page
    .getByRole("combobox", { name: /^Insert/ })
    .first()
    .click();
  await page.keyboard.type("company name");
  await page.getByRole("option", { name: "Company → Name" }).click();
  await expect(preview).toContainText(/Total3.*Pay to Crane Hire/s);
  await button(page, /^Text Pay to/).click();
  await pickUp(button(page, "Move Text").last());
  await page.keyboard.press("ArrowUp");
  await expect(page.getByText(/^Position 4 of/)).toBeAttached();
  await page.keyboard.press("Space");
  await expect(preview).toContainText(/Pay to Crane Hire.*Machine/s);
  expect(await site.api("GET", "models/invoice")).toMatchObject({ documents: [{ key: "default" }] });

  await page.keyboard.press("Control+s");
  const unread = page.getByRole("note").filter({ hasText: /print without.*Company.*Clerk/ });
  await button(unread, "Allow reading").click();
  await expect(unread).toBeHidden();
  const address = await page.getByRole("link", { name: "Open PDF" }).getAttribute("href");
  const pdf = await page.request.get(address!);
  expect(pdf.headers()).toMatchObject({
    "content-type": "application/pdf",
    "content-disposition": 'inline; filename="Invoice FV-1.pdf"',
  });
  expect(await pdf.text()).toMatch(/^%PDF/);

  // Its own styles and picture must pass its policy, whose breach would fail the test.
  await page.goto(address!.replace("format=pdf", "format=html"));
  await expect(page.getByRole("columnheader", { name: "Machine" })).toHaveCSS("font-weight", "600");
  await expect(page.getByRole("img")).toHaveJSProperty("naturalWidth", 300);
});
