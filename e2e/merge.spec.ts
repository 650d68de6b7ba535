import type { Page } from "@playwright/test";
import { expectAccessible, PHONE } from "./support/screens";
import type { Site } from "./support/site";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

const CUSTOMER = "rental_customer";

const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const choice = (page: Page, field: string, name: string | RegExp) =>
  page.getByRole("radiogroup", { name: field, exact: true }).getByRole("radio", { name });

test.beforeEach(async ({ site }) => {
  if ((await site.call("GET", `models/${CUSTOMER}`)).status === 404) {
    await site.api("POST", "examples/rental", {});
  }
});

/** Two customers, of which the second has a contact, a quote and a comment. */
async function twins(site: Site, first: string, second: string) {
  const address = "ul. Krótka 1\n60-001 Poznań";
  const one = await site.create(CUSTOMER, { name: first, address, email: "old@example.com" });
  const other = await site.create(CUSTOMER, {
    name: second,
    address,
    email: "new@example.com",
    phone: "61 555 01",
  });
  const contact = await site.create("rental_contact", { name: "Ewa", customer: other.id });
  const quote = await site.create("quote", { customer: other.id, contact: contact.id });
  await site.api("POST", `models/${CUSTOMER}/records/${other.id}/comments`, { text: "Pays late." });
  const ownerOf = async (model: string, id: string) =>
    (await site.api("GET", `models/${model}/records/${id}`)).values.customer.id;
  const owners = () => Promise.all([ownerOf("rental_contact", contact.id), ownerOf("quote", quote.id)]);
  return { one, other, owners };
}

test("twins are found and merged, all that is theirs follows, and Undo parts them", async ({
  page,
  site,
}) => {
  const { one, other, owners } = await twins(site, "Żuraw Nowak", "NOWAK, Zuraw");
  const comments = async (id: string) =>
    (await site.api("GET", `models/${CUSTOMER}/records/${id}/comments`)).items;
  await open(page, `/m/${CUSTOMER}?search=zuraw`);
  await page.getByRole("link", { name: "Find duplicates" }).click();
  await expect(page.getByRole("rowheader")).toHaveText(["Żuraw Nowak", "NOWAK, Zuraw"]);
  await button(page, /^Merge…/).click();
  await expect(page.getByRole("dialog").getByRole("status")).toHaveText(/Quotes 1.*Contacts 1.*Comments 1/);
  await expect(choice(page, "Phone", "61 555 01")).toBeChecked();
  await choice(page, "Email", "new@example.com").check();
  await button(page, "Merge 2 records").click();
  await expect(page.getByText("No duplicates found")).toBeVisible();

  // Under the pointer, the toast stays.
  await button(page, "Undo").hover();
  const { values } = await site.api("GET", `models/${CUSTOMER}/records/${one.id}`);
  expect(values).toMatchObject({ name: "Żuraw Nowak", email: "new@example.com", phone: "61 555 01" });
  expect(await owners()).toEqual([one.id, one.id]);
  expect(await comments(one.id)).toMatchObject([{ text: "Pays late." }]);

  await button(page, "Undo").click();
  await expect(page.getByRole("rowheader")).toHaveText(["Żuraw Nowak", "NOWAK, Zuraw"]);
  expect(await owners()).toEqual([other.id, other.id]);
  expect([await comments(one.id), await comments(other.id)]).toMatchObject([[], [{ text: "Pays late." }]]);

  await page.setViewportSize({ width: 1600, height: 900 });
  await open(page, `/m/${CUSTOMER}/${other.id}`);
  const entry = page.getByRole("listitem").filter({ hasText: /^Merged by/ });
  await expect(entry).toContainText("Merged into Żuraw Nowak");
});

test("a locked invoice refuses a merge, and the other customer is kept instead, by keyboard", async ({
  page,
  site,
}) => {
  const { one, other } = await twins(site, "Kafar One", "Kafar Two");
  const [product] = (await site.api("GET", "models/rental_product/records?limit=1")).items;
  const invoice = await site.create("invoice", { customer: other.id });
  await site.create("invoice_line", { invoice: invoice.id, product: product.id, quantity: 1 });
  await site.api("POST", `models/invoice/records/${invoice.id}/actions/issue`, {});
  const { title } = await site.api("GET", `models/invoice/records/${invoice.id}`);

  await open(page, `/m/${CUSTOMER}?search=kafar`);
  await page.getByRole("checkbox", { name: "Select this page" }).press("Space");
  await button(page, "Merge").press("Enter");
  await expect(choice(page, "Record to keep", /^Kafar One/)).toBeFocused();
  const refusal = page.getByRole("dialog").getByRole("alert");
  await expect(refusal).toContainText("An issued invoice cannot change.");
  await expect(refusal.getByRole("link")).toHaveText(title);
  await expectAccessible(page, "a refused merge");
  await button(page, "Keep Kafar Two instead").press("Enter");
  await expect(choice(page, "Record to keep", /^Kafar Two/)).toBeChecked();
  await choice(page, "Name", "Kafar Two").press("ArrowLeft");
  await expect(choice(page, "Name", "Kafar One")).toBeChecked();
  await page.keyboard.press("Enter");
  await expect(page.getByText("Merged into Kafar One")).toBeVisible();
  await expect(page.getByRole("table").getByRole("link", { name: /^Kafar/ })).toHaveCount(1);
  expect((await site.call("GET", `models/${CUSTOMER}/records/${one.id}`)).status).toBe(404);
});

test("a repeated request merges once", async ({ site }) => {
  const { one, other } = await twins(site, "Walec A", "Walec B");
  const path = `models/${CUSTOMER}/records/${one.id}/merge`;
  const send = () => site.call("POST", path, { from: [other.id] }, { "idempotency-key": one.id });
  const [first, second] = await Promise.all([send(), send()]);
  expect([first.status, Object.keys(first.body)]).toEqual([200, ["record", "undo"]]);
  expect(second.body).toEqual(first.body);
});

test.describe("on a phone, in the dark and in Arabic", () => {
  test.use({ locale: "ar", colorScheme: "dark", viewport: PHONE, hasTouch: true });

  test("one of three is left out, and the others are merged by touch", async ({ page, site }) => {
    const { other, one, owners } = await twins(site, "مؤسسة النور", "النور مؤسسة");
    await site.create(CUSTOMER, { name: "مُؤسسة النّور", address: "—" });
    await open(
      page,
      `/duplicates/${CUSTOMER}?filter=_id in ${JSON.stringify([one.id, other.id])} or name = "مُؤسسة النّور"`,
    );
    await expect(page.getByRole("rowheader")).toHaveCount(3);
    await expectAccessible(page, "duplicates");
    await button(page, /^دمج…/).tap();
    await button(page, /^استبعاد/)
      .last()
      .tap();
    await page.getByRole("radio", { name: "new@example.com" }).tap();
    await expect(page.getByRole("dialog").getByRole("status")).toContainText("التعليقات");
    await expectAccessible(page, "side by side");
    await button(page, "دمج سجلين").tap();
    await expect(page.getByRole("rowheader")).toHaveCount(2);
    expect(await owners()).toEqual([one.id, one.id]);
  });
});
