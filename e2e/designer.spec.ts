import type { Page } from "@playwright/test";
import { addCondition, asText, chooseIn } from "./support/builders";
import { expect, open, test } from "./support/test";

const drawer = (page: Page) => page.getByRole("dialog").filter({ has: page.locator("form") });

async function saveDrawer(page: Page, button = "Save") {
  await drawer(page).getByRole("button", { name: button, exact: true }).click();
  await expect(drawer(page)).toBeHidden();
}

async function startField(page: Page, type: string, label: string) {
  await page.getByRole("button", { name: "Add field" }).click();
  await page.getByRole("button", { name: new RegExp(`^${type} [A-Z]`) }).click();
  await page.getByLabel("Label (English)").fill(label);
}

const editField = (page: Page, label: string) =>
  page
    .getByRole("listitem")
    .getByRole("button", { name: new RegExp(`^${label}`) })
    .click();

test("a model is designed, used, renamed and removed with no restart", async ({ page, site }) => {
  const blueprint = async (key: string) =>
    (await site.api("GET", "schema")).models.find((model: any) => model.key === key);
  await open(page, "/settings/models");
  await page.getByRole("button", { name: "New model" }).click();
  await page.getByLabel("Label (English)").fill("Espresso machine");
  await page.getByLabel("Label (Polish)").fill("Ekspres");
  await expect(page.getByLabel("Key")).toHaveValue("espresso_machine");
  await expect(page.getByLabel("Plural (English)")).toHaveValue("Espresso machines");
  await saveDrawer(page, "Create model");
  await page.waitForURL("**/espresso_machine");

  await startField(page, "Text", "Name");
  await page.getByRole("checkbox", { name: /^Required/ }).check();
  await saveDrawer(page);
  await expect(page.getByRole("button", { name: "Add field" })).toBeFocused();
  await startField(page, "Decimal", "Price");
  await page.getByLabel("Decimal places").fill("2");
  await page.getByLabel("Default", { exact: true }).fill("1,200.5");
  await saveDrawer(page);
  await startField(page, "Choice", "State");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel(/^Option.*\(English\)$/)).toBeFocused();
  await page.keyboard.type("In use\nBroken");
  await saveDrawer(page);
  await startField(page, "Reference", "Keeper");
  await page.getByLabel("Refers to").selectOption("Employee");
  await (await asText(page, "Offer only records where")).fill('team = "roasting"');
  await saveDrawer(page);
  await startField(page, "Computed", "Gross");
  const formula = await asText(page, "Formula");
  await formula.fill("prize * 1.23");
  await expect(formula).toHaveAccessibleDescription(/Did you mean “price”\?/);
  await formula.fill("round(price * 1.23, 2)");
  await saveDrawer(page);

  const preview = page.getByRole("region", { name: "Form preview" });
  await expect(preview.getByLabel("Gross")).toHaveText("1,476.62");
  await preview.getByLabel("Price").fill("100");
  await expect(preview.getByLabel("Gross")).toHaveText("123.00");
  const { id } = await site.create("espresso_machine", { name: "Old faithful", state: "broken" });

  await editField(page, "Gross");
  await page.getByRole("textbox", { name: "Decimal places" }).fill("1");
  await page.getByLabel("Currency", { exact: true }).fill("EUR");
  await expect(page.getByRole("group", { name: "Formula" })).toHaveAccessibleDescription(
    /Old faithful.*€1,476\.60/,
  );
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByRole("button", { name: "Discard changes" }).click();

  await editField(page, "Price");
  await page.getByLabel("Key", { exact: true }).fill("net");
  await saveDrawer(page);
  await editField(page, "State");
  await page.getByLabel("Option key").last().fill("in_repair");
  await page.getByRole("button", { name: "Remove this option" }).first().click();
  await saveDrawer(page);
  await page.getByRole("button", { name: "Move Name" }).hover();
  await page.mouse.down();
  await page.getByRole("button", { name: "Move Price" }).hover({ force: true });
  await expect(page.getByText("Position 1 of 5.").or(page.getByText("Position 2 of 5."))).toBeAttached();
  await page.mouse.move(300, (await page.getByRole("button", { name: "Move Name" }).boundingBox())!.y + 56, {
    steps: 4,
  });
  await page.mouse.up();
  await expect.poll(async () => (await blueprint("espresso_machine")).fields[0].key).toBe("net");

  await page.getByRole("button", { name: "Model settings" }).click();
  await page.getByLabel("Key", { exact: true }).fill("machine");
  await saveDrawer(page);
  await page.waitForURL("**/models/machine");
  expect((await site.api("GET", `models/machine/records/${id}`)).values).toMatchObject({
    net: "1200.50",
    state: "in_repair",
    gross: "1476.62",
  });

  await page.getByRole("button", { name: "Model settings" }).click();
  await page.getByRole("button", { name: "Remove model" }).click();
  await expect(page.getByText("Its 1 record will no longer be shown.")).toBeVisible();
  await page.getByRole("button", { name: "Remove", exact: true }).click();
  await page.waitForURL("**/settings/models");
  await expect(page.getByRole("link", { name: /Espresso machine/ })).toHaveCount(0);
});

test("a change that records or formulas forbid is refused, and says which", async ({ page, site }) => {
  await site.define({
    key: "crate",
    fields: [
      { key: "name", type: "text" },
      { key: "code", type: "text" },
      { key: "loud", type: "computed", formula: "upper(text(code))" },
    ],
  });
  await site.createEach("crate", { name: "Nameless" }, { name: "Coded", code: "A" });
  await open(page, "/settings/models/crate");
  await editField(page, "Code");
  await page.getByRole("checkbox", { name: /^Required/ }).check();
  await page.keyboard.press("Control+s");
  await expect(drawer(page).getByRole("alert")).toHaveText(
    "Code cannot be required, because it is empty in 1 record: Nameless.",
  );
  await expect(drawer(page).getByRole("link", { name: "Nameless" })).toBeVisible();

  await drawer(page).getByRole("button", { name: "Change type" }).click();
  await page.getByRole("button", { name: /^Choice [A-Z]/ }).click();
  await page.getByRole("checkbox", { name: /^Required/ }).uncheck();
  await page.getByLabel(/^Option.*\(English\)$/).fill("A");
  await page.keyboard.press("Control+s");
  const plan = page.getByRole("dialog", { name: "Change Code?" });
  await expect(plan.getByRole("list", { name: "What depends on it" })).toHaveText(
    "The field “Loud” of Crate",
  );
  await plan.getByRole("button", { name: "Cancel" }).click();

  await page.getByRole("button", { name: "Remove field" }).click();
  await expect(page.getByText("it is used by the field Crate › Loud")).toBeVisible();
  await expect(page.getByRole("button", { name: "Remove", exact: true })).toBeDisabled();

  await open(page, "/settings/models/crate");
  await startField(page, "Date", "Packed");
  await page.getByLabel("Key", { exact: true }).fill("name");
  await page.keyboard.press("Control+s");
  await expect(page.getByLabel("Key", { exact: true })).toHaveAccessibleDescription(/already taken/);
});

test("lookups for several fields, and a total, are built without writing them", async ({ page, site }) => {
  await site.define({
    key: "pick",
    fields: [
      { key: "name", type: "text" },
      { key: "coffee", type: "reference", to: "coffee" },
    ],
  });
  await open(page, "/settings/models/pick");
  await page.getByRole("button", { name: "Add lookups" }).click();
  for (const name of ["Name", "Name in the web shop", "Roast"]) {
    await page.getByRole("checkbox", { name, exact: true }).check();
  }
  await saveDrawer(page, "Add 3 fields");
  const [coffee] = await site.all("coffee");
  const { name, slug, roast } = coffee.values;
  expect((await site.create("pick", { coffee: coffee.id })).values).toMatchObject({
    coffee_name: name,
    slug,
    roast,
  });

  await page.goto("/settings/models/customer");
  await startField(page, "Computed", "Rushed");
  await page.getByRole("button", { name: "Build a total" }).click();
  await chooseIn(drawer(page), "Field or value", "How many");
  await chooseIn(drawer(page), "Records", "Orders");
  await addCondition(drawer(page), "A formula…", "Only those where…");
  await page.getByRole("textbox", { name: "Formula" }).fill("express or total > 100");
  await expect(await asText(page.getByRole("dialog"), "Formula")).toHaveText(
    "count(orders[express or total > 100])",
  );
});

test("a blueprint file shows its plan before it is applied", async ({ page, site }) => {
  await open(page, "/settings/models");
  const blueprint = { format: 1, models: [{ key: "van", fields: [{ key: "plate", type: "text" }] }] };
  await page.locator("input[type=file]").setInputFiles({
    name: "van.json",
    mimeType: "application/json",
    buffer: Buffer.from(JSON.stringify(blueprint)),
  });
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveText([
    "Add the model “Van”",
    "Add the field “Plate” to Van",
  ]);
  expect((await site.call("GET", "models/van")).status).toBe(404);
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(
    page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Van" }),
  ).toBeVisible();
});
