import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { Designer } from "./support/designer";
import { model, named, reference } from "./support/models";
import { DESKTOP, expectAccessible, PHONE } from "./support/screens";
import { expect, open, test } from "./support/test";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const link = (page: Page, name: string) => page.getByRole("main").getByRole("link", { name, exact: true });
const tick = (page: Page, title: string) =>
  page.getByRole("checkbox", { name: `Select ${title}`, exact: true });

async function expectOnRow(page: Page, title: string) {
  await expect(page.locator("tbody tr:focus-within")).toContainText(title);
  await expect(link(page, title)).toBeInViewport();
}

async function saveAndClose(page: Page, name: string) {
  await page.getByRole("textbox", { name: "Name" }).fill(name);
  await button(page, "More actions").click();
  await page.getByRole("menuitem", { name: "Save and close" }).click();
}

test.beforeAll(async ({ site }) => {
  const views = [{ key: "latest", label: "Latest kegs", sort: "-_id" }];
  await site.define(model("keg", { name: "text" }, { plural: "Kegs", views }), named("cask"));
  for (const [key, label] of Object.entries({ keg: "Keg", cask: "Cask" })) {
    const rows = Array.from({ length: 126 }, (_, index) => `${label} ${index + 1}`);
    await site.api("POST", `models/${key}/import`, ["name", ...rows].join("\n"));
  }
});

test("Back, the breadcrumb and Save and close return to the row", async ({ page }) => {
  await open(page, "/m/keg?view=latest");
  await link(page, "Keg 85").click();
  await page.waitForURL(/keg\/\d+$/);
  await page.goBack();
  await expectOnRow(page, "Keg 85");

  await button(page, "Next page").click();
  await link(page, "Keg 33").click();
  await page.waitForURL(/keg\/\d+$/);
  await link(page, "Kegs").click();
  await expectOnRow(page, "Keg 33");

  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await saveAndClose(page, "Keg 32a");
  await expectOnRow(page, "Keg 32a");
  await expect(page).toHaveURL(/view=latest&cursor=/);
});

test("a new record is shown on its own page of the present list", async ({ page }) => {
  const past = `/m/keg?asOf=${new Date().toISOString()}`;
  await open(page, past);
  await link(page, "New").click();
  await saveAndClose(page, "Keg 127");
  await expectOnRow(page, "Keg 127");
  await expect(page).not.toHaveURL(/asOf|row=/);

  await open(page, past);
  await link(page, "New").click();
  await page.getByRole("textbox", { name: "Name" }).fill("Keg 128");
  await button(page, "Save").click();
  await page.waitForURL(/keg\/\d+$/);
  await page.goBack();
  await expectOnRow(page, "Keg 128");
});

test("rows unticked after Select all are left out of an export, an edit and a delete", async ({
  page,
  site,
}) => {
  const bar = page.getByRole("region", { name: "Selected records" });
  const dialog = page.locator("[data-modal][role=dialog]");
  await open(page, "/m/cask");
  await tick(page, "this page").click();
  await button(page, "Select all 126 that match").click();
  await tick(page, "Cask 2").click();
  await expect(bar).toContainText("125 records selected");
  await button(page, "Next page").click();
  await tick(page, "Cask 51").click();

  await bar.getByRole("button", { name: "Export" }).click();
  await expect(page.getByRole("dialog", { name: "Export" })).toContainText("124 records");
  const started = page.waitForEvent("download");
  await page.getByRole("button", { name: "CSV" }).click();
  const exported = (await readFile(await (await started).path(), "utf8")).match(/Cask \d+/g);
  expect([exported?.length, exported?.[1]]).toEqual([124, "Cask 3"]);

  await button(page, "Edit").click();
  await expect(dialog.getByRole("heading")).toHaveText("Edit 124 records");
  await page.keyboard.press("Escape");
  await button(page, "Delete").click();
  await expect(dialog.getByRole("heading")).toHaveText("Delete 124 records?");
  await dialog.getByRole("button", { name: "Delete" }).click();
  await expect(page.locator("tbody tr")).toHaveText(["Cask 2", "Cask 51"]);
  expect(await site.column("cask", "name")).toEqual(["Cask 2", "Cask 51"]);
});

test("a record's address as its old subtype leads to it", async ({ page, site }) => {
  await site.define(named("vessel"), ...["jug", "urn"].map((key) => ({ key, extends: "vessel" })));
  const { id } = await site.create("jug", { name: "Amphora" });
  const old = `models/jug/records/${id}`;
  await site.api("PATCH", old, { model: "urn" });

  const { status, headers } = await site.call("GET", `${old}?mostLinks=1`);
  expect([status, headers.get("location")]).toEqual([307, `/api/v1/models/urn/records/${id}?mostLinks=1`]);
  expect(await site.refusal("DELETE", old)).toBe("404 : record_moved");
  await page.goto(`/m/jug/${id}`);
  await expect(page).toHaveURL(`/m/urn/${id}`);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Amphora");
});

test("whoever may import finds a dry run and a failed import again under Jobs", async ({ page, site }) => {
  const clerk = { email: "tun-clerk@example.com", password: "a long enough one" };
  await site.api("POST", "schema/apply", {
    format: 1,
    models: [model("tun", { name: "text", litres: "integer" }, { plural: "Tuns" })],
    roles: [{ key: "tun_clerk", grants: [{ model: "tun", actions: ["read", "create", "import"] }] }],
  });
  await site.api("POST", "users", { ...clerk, name: "Tess", roles: ["tun_clerk"] });
  await page.context().clearCookies();
  await page.request.post("/api/auth/sign-in/email", { data: clerk });
  const choose = (name: string, text: string) =>
    page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

  await open(page, "/import/tun");
  await choose("bad.csv", "name,litres\nOak,5\nAsh,many");
  await button(page, "Import 2 rows").click();
  await expect(page.getByRole("heading", { name: "Nothing was imported" })).toBeVisible();
  await choose("good.csv", "name,litres\nOak,5\nAsh,6");
  await button(page, "Check without storing").click();
  await link(page, "Earlier imports in Jobs").click();

  await expect(page.getByRole("main").getByRole("listitem")).toHaveText([
    /good\.csv.*Dry run.*Into Tuns.*Nothing was stored: 2 to add/,
    /bad\.csv Into Tuns.*Failed.*One problem was found/,
  ]);
  await expect(page.getByRole("link", { name: "Jobs", exact: true })).toHaveAttribute("aria-current", "page");
  await link(page, "bad.csv").click();
  await expect(page.getByRole("table", { name: "Problems" }).locator("tbody tr")).toHaveText([/^3B/]);
});

test("a new field shows where the columns were chosen, and hidden ones stay hidden", async ({
  page,
  site,
}) => {
  const fields = { name: "text", wood: "text", maker: "text" };
  await site.define(model("vat", fields, { list: { columns: ["name", "wood"] } }));
  await site.create("vat", { name: "Big" });
  const headings = page.getByRole("columnheader");
  await open(page, "/m/vat");
  await button(page, "Columns").click();
  const saved = page.waitForResponse(/vat\/columns$/);
  await page.getByRole("checkbox", { name: "Wood" }).uncheck();
  await saved;

  await new Designer(page).field("vat", "Text", "Cellar");
  await open(page, "/m/vat");
  await expect(headings).toHaveText(["Name", "Cellar"]);
});

test("a date far ahead leaves the other months on a chart", async ({ page, site }) => {
  const views = [{ key: "monthly", chart: { type: "line", by: "on", period: "month" } }];
  await site.define(model("brew", { on: "date" }, { views }));
  await site.createEach(
    "brew",
    ...["2025-01-10", "2025-02-10", "2025-04-10", "2062-01-10"].map((on) => ({ on })),
  );
  await open(page, "/m/brew?view=monthly");
  const chart = page.getByRole("region", { name: "Chart" });
  await expect(chart.getByRole("listitem")).toHaveText([
    "Jan 2025 1",
    "Feb 2025 1",
    "Apr 2025 1",
    "Jan 2062 1",
  ]);
  await expect(chart).toContainText("Shortened, with no records: May 2025");
});

test("the designer fits a label of 160 characters, and its preview scrolls by keyboard", async ({
  page,
  site,
}) => {
  const long = { label: "W".repeat(160), plural: "W".repeat(160) };
  const totals = Array.from({ length: 12 }, (_, index) => [`n${index}`, { type: "computed", formula: "1" }]);
  await site.define(
    model("spigot", Object.fromEntries(totals), long),
    model("washer", { spigot: reference("spigot") }, long),
  );
  await open(page, "/settings/models/spigot");
  for (const size of [PHONE, DESKTOP]) {
    await page.setViewportSize(size);
    await expectAccessible(page, `at ${size.width} px`);
  }
  const preview = page.getByRole("region", { name: "Form preview" });
  await preview.press("End");
  await expect(preview.getByRole("listitem")).toBeInViewport({ ratio: 1 });
});
