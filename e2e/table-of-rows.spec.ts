import { chooseIn } from "./support/builders";
import { input, save } from "./support/form";
import { expectAccessible } from "./support/screens";
import { expect, open, test } from "./support/test";

test("a table of rows is designed from labels alone, filled in, and undone as one change", async ({
  page,
  site,
}) => {
  await site.define({ key: "trip", fields: [{ key: "name", type: "text" }] });
  const control = (label: string) => page.getByLabel(label, { exact: true });
  await open(page, "/settings/models/trip");
  await page.getByRole("button", { name: "Add field" }).click();
  await page.getByRole("button", { name: /^Table of rows/ }).click();
  await control("Label (English)").fill("Trip costs");
  await expect(control("One row is called (English)")).toHaveValue("Trip cost");
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await expect(page.getByText("Name at least one column.")).toBeVisible();
  await control("Column 1 (English)").fill("Purpose");
  await page.keyboard.press("Enter");
  await page.keyboard.type("Repaid");
  await control("Type of column 2").selectOption({ label: "Yes or no" });
  await expectAccessible(page, "a new table of rows");
  await page.getByRole("button", { name: "Save", exact: true }).click();

  await page.getByRole("link", { name: "Trip costs Purpose, Repaid Edit columns" }).click();
  await expect(page.getByRole("link", { name: "Go to Trip" })).toBeVisible();

  await open(page, "/m/trip/new");
  await input(page, "Name").fill("Lisbon");
  await page.getByRole("button", { name: /^Add (a )?(row|Trip cost)/ }).click();
  await page.getByRole("textbox", { name: /Purpose/ }).fill("Tram");
  await save(page);
  expect((await site.all("trip_cost"))[0].values).toMatchObject({ purpose: "Tram", repaid: false });

  const [latest] = (await site.api("GET", "schema/changes")).items;
  await site.api("POST", `schema/changes/${latest.change}/undo?allowLoss=true`);
  expect((await site.api("GET", "models/trip")).relations).toEqual([]);
});

test("a new yes or no is No in older records, unless it may be undecided", async ({
  page,
  site,
  designer,
}) => {
  await site.define({ key: "guest", fields: [{ key: "name", type: "text" }] });
  await site.create("guest", { name: "Ann" });
  await designer.field("guest", "Yes or no", "Paid");
  await designer.field("guest", "Yes or no", "Coming", () => page.getByLabel("May be undecided").check());
  const [ann] = await site.all("guest", { filter: "paid = false" });
  expect(ann.values).toEqual({ name: "Ann", paid: false, coming: null });
});

test("a row's price takes its default's currency, its empty picker says why, and a rename reaches the sidebar", async ({
  page,
  site,
  designer,
}) => {
  const to = (key: string, rest = {}) => ({ key, type: "reference", to: key, ...rest });
  await site.define(
    { key: "kitchen", label: "Kitchen", plural: "Kitchens", fields: [{ key: "name", type: "text" }] },
    { key: "dish", fields: [to("kitchen"), { key: "price", type: "decimal", currency: "EUR" }] },
    { key: "banquet", fields: [to("kitchen")] },
    {
      key: "serving",
      fields: [
        to("banquet", { reverse: "servings", onDelete: "cascade", required: true }),
        to("dish", { choices: "kitchen = $record.banquet.kitchen" }),
        { key: "price", type: "decimal" },
      ],
    },
  );
  await designer.edit("serving", "Price");
  await page.getByText("Conditions and formulas", { exact: true }).click();
  await chooseIn(
    page.getByRole("group", { name: "Default from a formula" }),
    "Field or value",
    "Dish → Price",
  );
  await expect(page.getByLabel("Currency", { exact: true })).toHaveValue("EUR");
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await expect(page.getByText("Changes saved")).toBeVisible();

  await open(page, "/settings/models/kitchen");
  await page.getByRole("button", { name: "Model settings" }).click();
  await page.getByLabel("Label (English)").fill("Canteen");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("link", { name: "Canteens" })).toBeVisible();

  await open(page, "/m/banquet/new");
  await page.getByRole("button", { name: "Add a row" }).click();
  await page.getByRole("combobox", { name: "Dish, row 1" }).click();
  await expect(page.getByText("The choices depend on Banquet → Kitchen.")).toBeVisible();
});
