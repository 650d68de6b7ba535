import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { expectColumns } from "./support/list";
import { expect, open, test } from "./support/test";

const BULK = "models/firkin/bulk";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const tick = (page: Page, title: string) =>
  page.getByRole("checkbox", { name: `Select ${title}`, exact: true });

test.beforeAll(async ({ site }) => {
  await site.define({
    key: "firkin",
    fields: [
      { key: "name", type: "text", required: true },
      { key: "kilos", type: "integer", min: 0 },
      { key: "grams", type: "computed", formula: "kilos * 1000" },
      { key: "state", type: "choice", options: [{ key: "packed" }, { key: "sent" }] },
      { key: "carrier", type: "text", requiredWhen: 'state = "sent"' },
    ],
    rules: [
      {
        key: "light",
        type: "check",
        formula: 'state != "sent" or kilos < 600',
        message: "Too heavy to send.",
      },
    ],
  });
  const rows = Array.from({ length: 600 }, (_, index) => `Firkin ${index + 1},${index + 1},packed`);
  await site.api("POST", "models/firkin/import", ["name,kilos,state", ...rows].join("\n"));
});

test("raises prices, moves dates and copies a field, and shows old and new first", async ({ page, site }) => {
  await site.define({
    key: "tariff",
    fields: [
      { key: "name", type: "text" },
      { key: "price", type: "decimal", scale: 2, currency: "EUR" },
      { key: "former", type: "decimal", scale: 2, currency: "EUR" },
      { key: "starts", type: "date" },
    ],
  });
  await site.api("POST", "models/tariff/import", "name,price,starts\nDay,9.99,2027-02-27\nNight,20,");
  await open(page, "/m/tariff");
  await tick(page, "this page").click();
  await button(page, "Edit").click();
  const dialog = page.getByRole("dialog");
  const choose = async (field: string, operation: string) => {
    await dialog.getByRole("button", { name: field, exact: true }).click();
    await dialog.getByLabel("How to change it").last().selectOption(operation);
  };
  await choose("Price", "Increase by a percentage");
  await dialog.getByRole("textbox", { name: "Price" }).fill("5");
  await choose("Former", "Copy from another field");
  await choose("Starts", "Move later by days");
  await dialog.getByRole("textbox", { name: "Starts" }).fill("2");
  await expect(dialog.getByRole("listitem").first()).toHaveText(/Day.*€9\.99€10\.49.*€9\.99.*Feb.*Mar/);
  await button(page, "Edit 2 records").click();
  await expectColumns(page, { Price: ["€10.49", "€21.00"], Former: ["€9.99", "€20.00"] });
  await button(page, "Undo").click();
  await expectColumns(page, { Price: ["€9.99", "€20.00"], Former: ["", ""] });
});

test("changes nothing without a sound filter, and takes a computed field in one", async ({ site }) => {
  const heavy = "models/firkin/summary?filter=grams > 597000&by=carrier&totals=sum:grams";
  for (const filter of [undefined, "", "  ", "grams >", "grms > 1", "kilos"]) {
    for (const change of [{ action: "delete" }, { action: "update", values: { carrier: "Van" } }]) {
      expect(await site.refusal("POST", BULK, { ...change, filter }), filter).toMatch(/^400 filter: /);
    }
  }
  expect(await site.refusal("GET", "models/firkin/summary?filter=grams >")).toMatch(/^400 filter: /);
  expect((await site.api("GET", "models/firkin/summary?by=carrier")).groups).toMatchObject([
    { value: null, count: 600 },
  ]);

  const { count, undo } = await site.api("POST", BULK, {
    action: "update",
    filter: "grams > 598000",
    values: { carrier: "Van" },
  });
  expect(count).toBe(2);
  expect((await site.api("GET", heavy)).groups).toMatchObject([
    { value: "Van", count: 2, totals: { "sum:grams": 1_199_000 } },
    { value: null, count: 1 },
  ]);
  await site.api("POST", `${BULK}/${undo}/undo`);
  expect((await site.api("GET", heavy)).groups).toMatchObject([{ value: null, count: 3 }]);
});

test("edits, exports and deletes ticked rows, then all that match, and undoes it", async ({ page, site }) => {
  const dialog = page.getByRole("dialog", { name: /\d+ records/ }).and(page.locator("[data-modal]"));
  const bar = page.getByRole("region", { name: "Selected records" });
  const counted = async (filter: string) =>
    (await site.api("GET", `models/firkin/summary?filter=${filter}`)).groups[0].count;
  await open(page, "/m/firkin?filter=grams > 596000");
  await tick(page, "Firkin 598").click();
  await tick(page, "Firkin 600").click({ modifiers: ["Shift"] });

  await bar.getByRole("button", { name: "Export" }).click();
  await expect(page.getByRole("dialog", { name: "Export" })).toContainText("3 records");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "CSV" }).click(),
  ]);
  expect((await readFile(await download.path(), "utf8")).match(/Firkin \d+/g)).toEqual([
    "Firkin 598",
    "Firkin 599",
    "Firkin 600",
  ]);

  await button(page, "Edit").click();
  await dialog.getByRole("button", { name: "Carrier" }).click();
  await page.keyboard.type("Van");
  await dialog.getByRole("button", { name: "State", exact: true }).click();
  await dialog.getByRole("combobox", { name: "State" }).selectOption("Sent");
  await button(page, "Edit 3 records").click();
  await expect(dialog.getByRole("alert")).toHaveText(
    "Nothing was changed.Too heavy to send. See Firkin 600.",
  );
  await button(page, "Do not change State").click();
  await button(page, "Edit 3 records").click();
  await expectColumns(page, { Carrier: ["", "Van", "Van", "Van"] });
  await button(page, "Undo").click();
  await expectColumns(page, { Carrier: ["", "", "", ""] });

  await open(page, "/m/firkin?filter=grams > 10000&search=firkin");
  await tick(page, "this page").click();
  await button(page, "Select all 590 that match").click();
  await button(page, "Delete").click();
  await expect(dialog.getByRole("heading")).toHaveText("Delete 590 records?");
  const [late] = await site.createEach("firkin", { name: "Firkin 601", kilos: 601 });
  await dialog.getByRole("button", { name: "Delete" }).click();
  await expect(dialog.getByRole("alert")).toContainText("More records match now: 591.", { timeout: 30_000 });
  await expect(dialog.getByRole("heading")).toHaveText("Delete 591 records?");
  await site.api("DELETE", `models/firkin/records/${late}`);
  const [queued] = await Promise.all([
    page.waitForResponse("**/bulk"),
    dialog.getByRole("button", { name: "Delete" }).click(),
  ]);
  expect(queued.status()).toBe(202);
  await expect(page.getByText("Deleted 590 records")).toBeVisible({ timeout: 30_000 });
  await page.getByText("Deleted 590 records").hover();
  expect(await counted("true")).toBe(10);
  await button(page, "Undo").click();
  await expect(page.locator("footer")).toContainText("590 records", { timeout: 30_000 });
});

test("works from the keyboard, and edits a cell under the form's rules", async ({ page, site }) => {
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = page.locator(":focus");
  const editor = page.getByRole("dialog", { name: "Edit Firkin 2" });
  await open(page, "/m/firkin?filter=name in ['Firkin 1', 'Firkin 2', 'Firkin 3']");
  await press("/", "ArrowDown", "j", "ArrowRight");
  await expect(focused).toHaveText("2");

  await press("e");
  await expect(editor.getByLabel("Kilos")).toBeFocused();
  await page.keyboard.type("-4\n");
  await expect(editor.getByLabel("Kilos")).toHaveAccessibleDescription(/at least 0/);
  await expect(editor.getByLabel("Kilos")).toHaveValue("-4");
  await editor.getByLabel("Kilos").fill("40");
  const [, { id }] = await site.all("firkin", { filter: "kilos < 3" });
  await site.update("firkin", id, { kilos: 20 });
  await press("Enter");
  await page.getByRole("radio", { name: /40/ }).press("Space");
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).last().press("Enter");
  await expectColumns(page, { Grams: ["1,000", "40,000", "3,000"] });
  await expect(focused).toHaveText("40");

  // A computed cell opens nothing, and a value that makes another field required brings that one along.
  await press("ArrowRight", "e", "ArrowRight", "F2");
  await expect(editor.getByLabel("State")).toBeFocused();
  await press("s", "Enter");
  await expect(editor.getByLabel("Carrier")).toBeFocused();
  await page.keyboard.type("Ship\n");
  await expectColumns(page, { State: ["Packed", "Sent", "Packed"], Carrier: ["", "Ship", ""] });
  await button(page, "Undo").first().click();
  await expectColumns(page, { State: ["Packed", "Packed", "Packed"], Kilos: ["1", "40", "3"] });

  await page.getByRole("searchbox").focus();
  await press("ArrowDown", "Space", "Shift+ArrowDown", "Delete");
  await expect(page.getByRole("heading", { name: "Delete 2 records?" })).toBeVisible();
  await press("Escape");
  await expect(focused).toHaveText("Firkin 3");
  await press("Escape");
  await expect(page.getByRole("checkbox", { checked: true })).toHaveCount(0);

  await press("?");
  await page.getByRole("checkbox", { name: /^Use single letters/ }).uncheck();
  await press("Escape");
  await expect(focused).toHaveText("Firkin 3");
  await press("/", "Enter");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Firkin 3");
});

test("offers a user only what their grants allow", async ({ page, context, site }) => {
  const grants = [
    { model: "firkin", actions: ["read"] },
    {
      model: "firkin",
      actions: ["read", "update"],
      readOnly: ["name", "kilos", "state"],
      where: "kilos > 1",
    },
  ];
  await site.api("POST", "schema/apply", { format: 1, roles: [{ key: "porter", grants }] });
  const data = { email: "porter@example.com", password: "a long password" };
  await site.api("POST", "users", { ...data, name: "Pia", roles: ["porter"] });
  await context.clearCookies();
  await context.request.post(`${site.url}/api/auth/sign-in/email`, { data });

  await open(page, "/m/firkin");
  const bar = page.getByRole("region", { name: "Selected records" });
  const cell = (row: number, column: number) =>
    page.locator("tbody tr").nth(row).getByRole("cell").nth(column);
  for (const [row, column, pencils] of [
    [2, 4, 1],
    [2, 1, 0],
    [0, 4, 0],
  ]) {
    await cell(row, column).hover();
    await expect(page.getByRole("button", { name: "Edit here" })).toHaveCount(pencils);
  }
  await tick(page, "Firkin 1").click();
  await expect(bar.getByRole("button")).toHaveText([""]);
  await tick(page, "Firkin 3").click();
  await expect(bar.getByRole("button")).toHaveText(["", "Edit"]);
  await button(page, "Edit").click();
  await expect(page.getByRole("dialog").getByRole("group").getByRole("button")).toHaveText(["Carrier"]);
  await page.getByRole("dialog").getByRole("button", { name: "Carrier" }).click();
  await page.keyboard.type("Cart\n");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText(
    "You may not edit 1 of these records. See Firkin 1.",
  );
});

test("runs an action on the selected records that it is available for", async ({ page, site }) => {
  await site.define({
    key: "docket",
    fields: [
      { key: "name", type: "text" },
      { key: "state", type: "choice", options: [{ key: "open" }, { key: "closed" }] },
      { key: "note", type: "text" },
    ],
    rules: [
      {
        key: "kept",
        type: "check",
        formula: 'name != "Docket 3" or note != "spam"',
        message: "It is no spam.",
      },
    ],
    actions: [
      {
        key: "shut",
        when: "state = 'open'",
        ask: [{ key: "reason", type: "text", required: true }],
        steps: [{ set: { state: "'closed'", note: "$input.reason" } }],
      },
    ],
  });
  const rows = Array.from({ length: 510 }, (_, index) => `Docket ${index + 1},${index ? "open" : "closed"}`);
  await site.api("POST", "models/docket/import", ["name,state", ...rows].join("\n"));
  const closed = async () =>
    (await site.api("GET", "models/docket/records?count=exact&filter=state = 'closed'")).count.value;
  const dialog = page.getByRole("dialog", { name: "Shut" });
  await open(page, "/m/docket");
  await tick(page, "Docket 1").click();
  await expect(button(page, "Edit")).toBeVisible();
  await expect(button(page, "Shut")).toHaveCount(0);

  await tick(page, "Docket 2").click();
  await tick(page, "Docket 3").click();
  await button(page, "Shut").click();
  await expect(dialog).toContainText("Available for 2 of the 3 selected records.Left out: Docket 1.");
  await dialog.getByLabel("Reason").fill("spam");
  await button(page, "Run on 2 records").click();
  await expect(dialog.getByRole("alert")).toContainText(/It is no spam.*Docket 3/);
  await dialog.getByLabel("Reason").fill("done");
  await button(page, "Run on 2 records").click();
  await expect(page.getByText("Shut: done for 2 records").last()).toBeVisible();
  expect(await closed()).toBe(3);

  await open(page, "/m/docket");
  await tick(page, "this page").click();
  await button(page, "Select all 510 that match").click();
  await expect(button(page, "Shut")).toBeVisible();
  await page.keyboard.press("Control+k");
  await page.keyboard.type("shut");
  await page.keyboard.press("Enter");
  await dialog.getByLabel("Reason").fill("all");
  const queued = page.waitForResponse((response) => response.status() === 202);
  await button(page, "Run on 507 records").click();
  await queued;
  await expect(page.getByText("Shut: done for 507 records").last()).toBeVisible();
  await button(page, "Undo").click();
  await expect.poll(closed).toBe(3);
});
