import type { Page } from "@playwright/test";
import { credentials } from "./support/site";
import { expect, open, pick, test } from "./support/test";

const field = (page: Page, label: string) =>
  page.getByLabel(label, { exact: true }).and(page.locator(":not(th)"));

async function save(page: Page, toast: string | RegExp = /^(Saved|Added) /) {
  await page.keyboard.press("Control+s");
  await expect(page.getByText(toast).first()).toBeVisible();
}

test("computed fields and defaults follow what is typed, and errors stand at their fields", async ({
  page,
  site,
}) => {
  const [coffee] = await site.all("coffee", { filter: 'name = "Kenya Nyeri"' });
  await site.api("PATCH", `models/coffee/records/${coffee.id}`, { values: { price: "30" } });
  await open(page, "/m/order_line/new");
  await pick(page, "Coffee", "Kenya Nyeri");
  await expect(field(page, "Price per kg")).toHaveValue("30.00");
  await field(page, "Kilograms").fill("2.5");
  await field(page, "Discount").fill("10");
  await expect(field(page, "Total")).toHaveText("€67.50");
  await page.getByRole("button", { name: "Formula" }).first().click();
  await expect(page.getByText("Kilograms × Price per kg × (1 - coalesce(Discount, 0))")).toBeVisible();

  await field(page, "Kilograms").fill("0.1");
  await page.keyboard.press("Control+s");
  await expect(page.getByRole("combobox", { name: "Order", exact: true })).toBeFocused();
  await expect(field(page, "Kilograms")).toHaveAccessibleDescription("Kilograms must be at least 0.5.");
  await pick(page, "Order", "SO-1001");
  await field(page, "Kilograms").fill("2");
  await save(page);
  await page.waitForURL(/order_line\/\d+$/);
  await expect(field(page, "Total")).toHaveText("€54.00");
});

test("a select narrowed by another field follows it, and flags a value that no longer fits", async ({
  page,
  site,
}) => {
  const [first, second] = await site.all("customer");
  const contactsOf = async ({ id }: { id: string }) =>
    (await site.all("contact", { filter: `customer = "${id}"`, sort: "_title" })).map(({ title }) => title);
  await open(page, `/m/order/new?customer=${first.id}&placed_on=2026-02-01`);
  const contact = page.getByRole("combobox", { name: "Ordered by" });
  await expect(field(page, "Placed on")).toHaveValue("01/02/2026");
  await expect(contact).toHaveAccessibleDescription("The choices depend on Customer.");
  await contact.click();
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText([
    ...(await contactsOf(first)),
    "Add new",
  ]);
  await page.getByRole("listbox").getByRole("option").first().click();

  await pick(page, "Customer", second.title);
  await expect(contact).toHaveAccessibleDescription(/no longer one of the choices/);
  await page.keyboard.press("Control+s");
  await expect(contact).toHaveAttribute("aria-invalid", "true");
  await contact.click();
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText([
    ...(await contactsOf(second)),
    "Add new",
  ]);
  await page.keyboard.press("Escape");

  await expect(field(page, "Reason for cancelling")).toBeHidden();
  await field(page, "Status").selectOption("Cancelled");
  await expect(field(page, "Reason for cancelling")).toBeVisible();
});

test("an author is picked by scrolling or typing, and a missing one added without losing the form", async ({
  page,
  site,
}) => {
  await site.define(
    { key: "writer", fields: [{ key: "name", type: "text", required: true }] },
    {
      key: "novel",
      fields: [
        { key: "title", type: "text" },
        { key: "writer", type: "reference", to: "writer" },
      ],
    },
  );
  for (let number = 100; number < 230; number += 1) await site.create("writer", { name: `Writer ${number}` });
  await open(page, "/m/novel/new");
  await field(page, "Title").fill("Solaris");
  const writer = page.getByRole("combobox", { name: "Writer" });
  await writer.click();
  await page.getByRole("option", { name: "Writer 149" }).scrollIntoViewIfNeeded();
  await page.getByRole("option", { name: "Writer 160" }).click();
  await expect(writer).toHaveValue("Writer 160");

  await writer.fill("222");
  await expect(page.getByRole("option")).toHaveText(["Writer 222", "Add new"]);
  await writer.press("Enter");
  await expect(writer).toHaveValue("Writer 222");
  await writer.press("Escape");
  await expect(writer).toHaveValue("Writer 222");

  await writer.fill("Stanisław Lem");
  await page.getByRole("option", { name: "Add new" }).click();
  await expect(page.getByRole("dialog").getByLabel("Name")).toHaveValue("Stanisław Lem");
  await save(page, "Added Stanisław Lem");
  await expect(writer).toHaveValue("Stanisław Lem");
  await save(page, "Added Solaris");
  expect(await site.all("novel")).toMatchObject([
    { values: { title: "Solaris", writer: { title: "Stanisław Lem" } } },
  ]);
});

test("what was typed survives a lost connection, an ended session, a stray click and another editor", async ({
  page,
  site,
  context,
}) => {
  const { id } = await site.create("employee", { name: "Olga", team: "sales" });
  const path = `models/employee/records/${id}`;
  await open(page, "/m/employee");
  await page.getByRole("link", { name: "Olga", exact: true }).click();
  await field(page, "Name").and(page.locator("input")).fill("Mine");

  for (const leave of [
    () => page.getByRole("link", { name: "Home" }).click(),
    () => page.evaluate(() => history.back()),
  ]) {
    await leave();
    await page.getByRole("button", { name: "Keep editing" }).click();
  }

  await context.setOffline(true);
  await save(page, /could not be reached/);
  await context.setOffline(false);

  // The save that met the ended session carries on by itself.
  await site.api("PATCH", path, { values: { name: "Theirs", team: "dispatch" } });
  await context.clearCookies({ name: /session/ });
  await save(page, "Your session has ended");
  await page.getByLabel("Password").fill(credentials.password);
  await page.keyboard.press("Enter");
  await page.getByRole("radio", { name: "Yours Mine" }).check();
  await page.getByRole("button", { name: "Save with these" }).click();
  await expect(page.getByText("Saved Mine")).toBeVisible();
  await expect(field(page, "Team")).toHaveValue("dispatch");
  expect((await site.api("GET", path)).values).toMatchObject({ name: "Mine", team: "dispatch" });
});

test("a save is undone from its toast, unless someone has changed the same since", async ({ page, site }) => {
  const { id } = await site.create("employee", { name: "Before", team: "sales" });
  const undo = () => page.getByLabel("Notifications").getByText("Undo", { exact: true }).click();
  const name = field(page, "Name").and(page.locator("input"));
  await open(page, `/m/employee/${id}`);
  await name.fill("After");
  await save(page, "Saved After");
  await field(page, "Team").selectOption("dispatch");
  await undo();
  await expect(name).toHaveValue("Before");
  await expect(field(page, "Team")).toHaveValue("dispatch");

  await name.fill("Mine");
  await save(page, "Saved Mine");
  await site.update("employee", id, { name: "Theirs" });
  await undo();
  await expect(page.getByText("has been changed again since")).toBeVisible();
  expect((await site.api("GET", `models/employee/records/${id}`)).values).toMatchObject({
    name: "Theirs",
    team: "dispatch",
  });
});

test("save and add another clears the form, and deleting shows what goes and what forbids it", async ({
  page,
  site,
}) => {
  await open(page, "/m/customer/new");
  await field(page, "Name").fill("Pop-up Café");
  await page.getByRole("button", { name: "More actions" }).click();
  await page.getByRole("menuitem", { name: "Save and add another" }).click();
  await expect(field(page, "Name")).toHaveValue("");

  const [{ id }] = await site.all("customer", { search: "pop-up" });
  await site.create("contact", { first: "Una", last: "Only", customer: id });
  const order = await site.create("order", { customer: id });
  await open(page, `/m/customer/${id}`);
  const askToDelete = async () => {
    await page.getByRole("button", { name: "More actions" }).click();
    await page.getByRole("menuitem", { name: "Delete" }).click();
  };
  await askToDelete();
  await expect(page.getByRole("dialog").getByRole("link", { name: order.title })).toBeVisible();
  await expect(page.getByRole("button", { name: "Delete", exact: true })).toBeDisabled();
  await page.getByRole("button", { name: "Cancel" }).click();

  await site.api("DELETE", `models/order/records/${order.id}`);
  await askToDelete();
  await expect(page.getByRole("dialog")).toContainText(
    "1 record in Contacts will be deleted with it:Una Only",
  );
  await page.getByRole("button", { name: "Delete", exact: true }).click();
  await page.waitForURL("**/m/customer");
  expect(await site.all("contact", { search: "Una Only" })).toEqual([]);
});

test("a line break that came through the API survives an edit", async ({ page, site }) => {
  const { id } = await site.create("employee", { name: "Two\nlines", team: "sales" });
  await open(page, `/m/employee/${id}`);
  await field(page, "Name").press("Control+End");
  await page.keyboard.type("!");
  await save(page);
  expect((await site.api("GET", `models/employee/records/${id}`)).values.name).toBe("Two\nlines!");
});

test("nothing can be typed, and so lost, before the page's script has loaded", async ({ page }) => {
  let arrive = () => {};
  const arrived = new Promise<void>((resolve) => (arrive = resolve));
  await page.route("**/*.js", (route) => arrived.then(() => route.continue()));
  await page.goto("/m/employee/new", { waitUntil: "commit" });
  await expect(field(page, "Name")).toBeDisabled();
  arrive();
  await field(page, "Name").fill("Early");
  await field(page, "Team").selectOption("Sales");
  await save(page, "Added Early");
});

test("a singleton opens straight on its form", async ({ page }) => {
  await open(page, "/m/company/new");
  await expect(field(page, "Name")).toHaveValue("Northlight Roasters");
});

test("users' text stays text", async ({ page, site }) => {
  const script = '<script>throw new Error("ran")</script><img src=x onerror="throw 1">';
  await site.define({
    key: "hostile",
    label: script,
    fields: [
      { key: "constructor", type: "text", label: `${script} {0}`, required: true },
      { key: "body", type: "markdown" },
    ],
  });
  await open(page, "/m/hostile/new");
  await page.keyboard.press("Control+s");
  await expect(page.getByText(`${script} {0} is required.`)).toBeVisible();
  await field(page, `${script} {0}`).fill(script);
  await field(page, "Body").fill(`[link](javascript:alert(1)) **bold**\n\n${script}`);
  await page.getByRole("button", { name: "Show formatted" }).click();
  await expect(page.locator(".markdown strong")).toHaveText("bold");
  await expect(page.locator(".markdown :is(img, script, a[href^=java])")).toHaveCount(0);
  await page.getByRole("button", { name: "Save and close" }).click();
  await page.waitForURL("**/m/hostile");
  await open(page, "/m/hostile?sort=constructor");
  await expect(page.getByRole("link", { name: script }).last()).toBeVisible();
});

test.describe("in Polish, on the other side of the world from the server", () => {
  test.use({ locale: "pl-PL" });

  test("every type is typed and shown in the user's locale, and no date shifts", async ({ page, site }) => {
    const entries: [type: string, typed: string, stored: unknown, shown: string][] = [
      ["text", "Żółw", "Żółw", "Żółw"],
      ["integer", "12 345", 12345, "12 345"],
      ["decimal", "12345678901234567890,125", "12345678901234567890.125", "12 345 678 901 234 567 890,125"],
      ["date", "1.3.2026", "2026-03-01", "1 mar 2026"],
      ["time", "9:05", "09:05:00", "09:05"],
      ["datetime", "31.01.2026 17:15", "2026-02-01T01:15:00.000Z", "31 sty 2026, 17:15"],
      ["duration", "1:30", 5400, "1 godz. 30 min"],
      ["email", "ola@example.com", "ola@example.com", "ola@example.com"],
      ["url", "example.com", "https://example.com", "https://example.com"],
      ["json", '{"a": [1]}', { a: [1] }, '{"a":[1]}'],
    ];
    const options = [{ key: "red", label: { pl: "Czerwony" } }];
    const fields = [
      ...entries.map(([type]) => ({ type })),
      { type: "boolean" },
      { type: "choice", options },
      { type: "multiChoice", options },
    ];
    await site.define({
      key: "sampler",
      list: { columns: fields.map(({ type }) => type.toLowerCase()) },
      fields: fields.map((entry) => ({
        ...entry,
        key: entry.type.toLowerCase(),
        label: { pl: `Pole ${entry.type}` },
      })),
    });

    await open(page, "/m/sampler/new");
    await field(page, "Pole date").fill("29.02.2023");
    await save(page, "Pole „Pole date” musi być istniejącą datą, np. 31.01.2026.");
    for (const [type, typed] of entries) await field(page, `Pole ${type}`).fill(typed);
    await field(page, "Pole boolean").selectOption("Nie");
    await field(page, "Pole choice").selectOption("Czerwony");
    await page.getByRole("checkbox", { name: "Czerwony" }).check();
    await page.getByRole("button", { name: "Zapisz i zamknij" }).click();

    await expect(page.locator("tbody td")).toHaveText([
      ...entries.map(([, , , shown]) => shown),
      "Nie",
      "Czerwony",
      "Czerwony",
    ]);
    const [{ values }] = await site.all("sampler");
    expect(values).toEqual({
      ...Object.fromEntries(entries.map(([type, , stored]) => [type, stored])),
      boolean: false,
      choice: "red",
      multichoice: ["red"],
    });
  });

  test("the language follows the browser until the user chooses, even in the middle of a form", async ({
    page,
    site,
  }) => {
    await open(page, "/m/coffee/new");
    await field(page, "Cena za kg").fill("1,5");
    await page.getByRole("button", { name: /Menu użytkownika/ }).click();
    await page.getByLabel("Język").selectOption("English");
    await expect(field(page, "Price per kg")).toHaveValue("1.50");
    await site.api("PATCH", "me", { language: null });
  });
});
