import type { Page } from "@playwright/test";
import { addRow, input, save } from "./support/form";
import { holdRequests, loseNextAnswer } from "./support/network";
import type { Site } from "./support/site";
import { expect, open, pick, test } from "./support/test";

const CHOICES = /\/choices\/|sort=_title/;
const SAVES = /\/hamper\/records(\/\d+)?\?/;
const UNFINISHED = /Finish choosing/;

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const option = (page: Page, name: string) => page.getByRole("option", { name, exact: true });
const stored = async (site: Site, id: string) =>
  (await site.api("GET", `models/hamper/records/${id}`)).values;

const ids: Record<string, string> = {};

async function linesOf(site: Site, id: string) {
  const { items } = await site.api("GET", `models/hamper/records/${id}/related/lines`);
  return items.map(({ values }: any) => `${values.fruit.title} ${values.kilos} ${values.price}`);
}

async function newHamper(site: Site, name: string) {
  const lines = { create: [{ values: { fruit: ids.Apple, kilos: 1 } }] };
  const values = { name, grower: ids.Ann };
  return (await site.api("POST", "models/hamper/records", { values, children: { lines } })).id;
}

test.beforeAll(async ({ site }) => {
  const name = { key: "name", type: "text" };
  await site.define(
    { key: "grower", fields: [name, { key: "region", type: "text" }] },
    { key: "crop", fields: [name, { key: "price", type: "decimal", scale: 2 }] },
    {
      key: "hamper",
      fields: [
        name,
        { key: "grower", type: "reference", to: "grower" },
        { key: "helpers", type: "references", to: "grower" },
        { key: "packer", type: "reference", to: "grower", steps: ["region", "name"] },
      ],
    },
    {
      key: "hamper_line",
      fields: [
        { key: "hamper", type: "reference", to: "hamper", reverse: "lines", onDelete: "cascade" },
        { key: "fruit", type: "reference", to: "crop" },
        { key: "price", type: "decimal", scale: 2, defaultFormula: "fruit.price" },
        { key: "kilos", type: "integer" },
      ],
    },
  );
  const add = async (model: string, values: { name: string; [key: string]: string }) =>
    (ids[values.name] = (await site.api("POST", `models/${model}/records`, { values })).id);
  for (const name of ["Ann", "Bo Berg", "Berg", "Cyril"]) await add("grower", { name, region: "North" });
  await add("grower", { name: "Abe", region: "Cyrenaica" });
  await add("crop", { name: "Apple", price: "41" });
  await add("crop", { name: "Pear", price: "52" });
  await add("crop", { name: "Plum", price: "63" });
});

test("text in a picker is taken by Tab and Enter, however slow its list, and otherwise stops the save", async ({
  page,
  site,
}) => {
  const id = await newHamper(site, "Picked");
  await open(page, `/m/hamper/${id}`);
  const [grower, helpers] = [input(page, "Grower"), input(page, "Helpers")];
  await grower.fill("Cyr");
  await expect(option(page, "Cyril")).toBeVisible();
  await page.keyboard.press("Control+s");
  await expect(grower).toHaveAccessibleDescription(UNFINISHED);
  await page.keyboard.press("Escape");
  await expect(grower).toHaveValue("Ann");
  await expect(page.getByText("Unsaved changes")).toBeHidden();

  await helpers.fill("Nobody \u0001".repeat(100));
  await expect(page.getByText("Nothing matches.")).toBeVisible();
  await page.getByText("Save and close").click();
  await expect(helpers).toHaveAccessibleDescription(UNFINISHED);
  await helpers.fill("");
  await page.keyboard.press("Escape");

  await input(page, "Region").selectOption("North");
  await button(page, "Save").click();
  await expect(page.getByText(UNFINISHED)).toBeVisible();
  await page.getByRole("group", { name: "Packer" }).getByLabel("Name").selectOption("Ann");

  const release = await holdRequests(page, CHOICES);
  await grower.fill("Cyr");
  await page.keyboard.press("Tab");
  await helpers.fill("berg");
  await page.keyboard.press("Enter");
  release();
  await expect(grower).toHaveValue("Cyril");
  await expect(button(page, "Remove Berg")).toBeVisible();
  expect((await site.api("GET", `models/hamper/records/${id}`)).version).toBe(1);
  await save(page);
  expect(await stored(site, id)).toMatchObject({
    grower: { title: "Cyril" },
    helpers: [{ title: "Berg" }],
    packer: { title: "Ann" },
  });
});

test("a cell's editor waits for the match, and a bulk edit clears only when told to", async ({
  page,
  site,
}) => {
  const id = await newHamper(site, "Listed");
  await open(page, '/m/hamper?filter=name = "Listed"');
  await page.getByRole("cell", { name: "Ann" }).focus();
  await page.keyboard.press("F2");
  const release = await holdRequests(page, CHOICES);
  await input(page, "Grower").fill("Cyr");
  await page.keyboard.press("Enter");
  release();
  await expect(input(page, "Grower")).toHaveValue("Cyril");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("cell", { name: "Cyril" })).toBeVisible();

  // In a new page, the picker's script is yet to be loaded.
  await open(page, '/m/hamper?filter=name = "Listed"');
  await page.getByRole("checkbox", { name: "Select Listed" }).click();
  await page.getByRole("region", { name: "Selected records" }).getByRole("button", { name: "Edit" }).click();
  const dialog = page.getByRole("dialog", { name: "Edit 1 record" });
  const grower = dialog.getByRole("combobox", { name: "Grower" });
  await dialog.getByRole("button", { name: "Grower" }).click();
  await expect(grower).toBeFocused();
  await button(page, "Edit 1 record").click();
  await expect(grower).toHaveAccessibleDescription("Give Grower a value, or choose to clear it.");
  await grower.fill("An");
  await page.keyboard.press("Control+s");
  await expect(grower).toHaveAccessibleDescription(UNFINISHED);
  await page.keyboard.press("Escape");
  expect((await stored(site, id)).grower.title).toBe("Cyril");
  await dialog.getByRole("checkbox", { name: "Clear it in every record" }).check();
  await button(page, "Edit 1 record").click();
  await expect(dialog).toBeHidden();
  expect((await stored(site, id)).grower).toBeNull();
});

test("a default that arrives late is replaced by what is typed", async ({ page }) => {
  await open(page, "/m/hamper_line/new");
  const release = await holdRequests(page, /\/preview/);
  await pick(page, "Fruit", "Apple");
  await input(page, "Price").click();
  release();
  await expect(input(page, "Price")).toHaveValue("41.00");
  await page.keyboard.type("35");
  await expect(input(page, "Price")).toHaveValue("35");
});

test("a price follows its changed fruit in a form and a cell, however slow the line, unless it is typed", async ({
  page,
  site,
}) => {
  const id = await newHamper(site, "Priced");
  await open(page, `/m/hamper/${id}`);
  const price = input(page, "Price, row 1");
  const release = await holdRequests(page, /\/preview/);
  await pick(page, "Fruit, row 1", "Pear");
  await save(page);
  release();
  expect(await linesOf(site, id)).toEqual(["Pear 1 52.00"]);

  await pick(page, "Fruit, row 1", "Plum");
  await expect(price).toHaveValue("63.00");
  await price.fill("52.00");
  await save(page);
  expect(await linesOf(site, id)).toEqual(["Plum 1 52.00"]);

  await open(page, '/m/hamper_line?filter=hamper.name = "Priced"');
  await page.getByRole("cell", { name: "Plum" }).focus();
  await page.keyboard.press("F2");
  await pick(page, "Fruit", "Apple");
  await expect(input(page, "Price")).toHaveValue("41.00");
  await loseNextAnswer(page, /\/hamper_line\/records\/\d+\?/);
  await button(page, "Save").click();
  await expect(page.getByText("The server could not be reached")).toBeVisible();
  expect(await linesOf(site, id)).toEqual(["Apple 1 41.00"]);

  // Going back to the fruit that the editor opened with is a change too, since the first try was stored.
  await pick(page, "Fruit", "Plum");
  await button(page, "Save").click();
  await expect(page.getByRole("cell", { name: "63.00" })).toBeVisible();
  expect(await linesOf(site, id)).toEqual(["Plum 1 63.00"]);
});

test("a save whose answer is lost is stored once, also if it is edited before the next try", async ({
  page,
  site,
}) => {
  const saveInVain = async () => {
    await loseNextAnswer(page, SAVES);
    await page.keyboard.press("Control+s");
    await expect(page.getByText("The server could not be reached")).toBeVisible();
  };
  const addLine = async (row: number, fruit: string) => {
    await addRow(page, "Hamper line");
    await pick(page, `Fruit, row ${row}`, fruit);
    await input(page, `Kilos, row ${row}`).fill(String(row));
  };
  await open(page, "/m/hamper/new");
  await page.getByRole("textbox", { name: "Name" }).fill("Lost");
  await addLine(1, "Apple");
  await addLine(2, "Pear");
  await saveInVain();
  await page.getByRole("textbox", { name: "Name" }).fill("Lost and found");
  await input(page, "Kilos, row 2").fill("20");
  await addLine(3, "Plum");
  await button(page, "Remove row 1").click();
  await page.keyboard.press("Control+s");
  await page.waitForURL(/hamper\/\d+$/);
  const [hamper, ...twins] = await site.all("hamper", { search: "Lost" });
  expect([hamper.title, twins]).toEqual(["Lost and found", []]);
  expect(await linesOf(site, hamper.id)).toEqual(["Pear 20 52.00", "Plum 3 63.00"]);

  await open(page, `/m/hamper/${hamper.id}`);
  await addLine(3, "Apple");
  await saveInVain();
  await save(page);
  expect(await linesOf(site, hamper.id)).toEqual(["Pear 20 52.00", "Plum 3 63.00", "Apple 3 41.00"]);
});

test("a save waits for the closest title, and leaves the cursor in its row", async ({ page, site }) => {
  const id = await newHamper(site, "Hurried");
  await open(page, `/m/hamper/${id}`);
  const release = await holdRequests(page, CHOICES);
  // Abe comes first by title, and matches by his region.
  await input(page, "Grower").fill("cyr");
  await page.keyboard.press("Tab");
  await input(page, "Kilos, row 1").fill("5");
  await page.keyboard.press("Control+s");
  release();
  await expect(page.getByText("Saved Hurried")).toBeVisible();
  expect((await stored(site, id)).grower.title).toBe("Cyril");
  await expect(input(page, "Kilos, row 1")).toBeFocused();
});

test("what is typed while a cell's editor loads goes into it", async ({ page, site }) => {
  const id = await newHamper(site, "Early");
  await open(page, '/m/hamper_line?filter=hamper.name = "Early"');
  const release = await holdRequests(page, /\/hamper_line\/records\/\d+\?/);
  await page.getByRole("cell", { name: "Apple" }).focus();
  await page.keyboard.press("F2");
  // N is also the shortcut for a new record.
  await page.keyboard.type("pen");
  await page.keyboard.press("Backspace");
  release();
  await expect(option(page, "Pear")).toBeVisible();
  await expect(input(page, "Fruit")).toHaveValue("pe");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Control+s");
  await expect(page.getByRole("cell", { name: "52.00" })).toBeVisible();
  expect(await linesOf(site, id)).toEqual(["Pear 1 52.00"]);
});

test("a record that is entered again after a lost answer and a reload is stored once", async ({
  page,
  site,
}) => {
  page.on("dialog", (dialog) => dialog.accept());
  const enter = async (name: string) => {
    await open(page, "/m/hamper/new");
    await page.getByRole("textbox", { name: "Name" }).fill(name);
    await page.keyboard.press("Control+s");
  };
  const enterInVain = async (name: string) => {
    await loseNextAnswer(page, SAVES);
    await enter(name);
    await expect(page.getByText("The server could not be reached")).toBeVisible();
  };
  await enterInVain("Again 1");
  await enter("Again 1");
  await page.waitForURL(/hamper\/\d+$/);

  await enterInVain("Again 2");
  await enter("Again 3");
  await expect(page.getByText("Your earlier attempt was saved")).toBeVisible();
  await save(page);
  const hampers = await site.all("hamper", { search: "Again" });
  expect(hampers.map(({ title }) => title).sort()).toEqual(["Again 1", "Again 2", "Again 3"]);
});
