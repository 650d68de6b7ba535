import type { Locator, Page } from "@playwright/test";
import { expectColumns } from "./support/list";
import { model, reference } from "./support/models";
import { pickUp } from "./support/reorder";
import type { Site } from "./support/site";
import { expect, open, test } from "./support/test";

const button = (scope: Page | Locator, name: string) => scope.getByRole("button", { name, exact: true });
const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });

const blueprintOf = async (site: Site, key: string) =>
  (await site.api("GET", "schema")).models.find((model: any) => model.key === key);

async function chooseFrom(trigger: Locator, item: string) {
  await trigger.click();
  await trigger.page().getByRole("menuitem", { name: item, exact: true }).click();
  await expect(trigger.page().getByRole("menu")).toHaveCount(0);
}

async function save(page: Page) {
  await page.keyboard.press("Control+s");
  await expect(page.getByText("Unsaved changes", { exact: true })).toBeHidden();
}

test("the diagram shows how models are related, and is used from the keyboard", async ({ page }) => {
  await page.goto("/settings/models");
  const picture = page.getByRole("group", { name: "Diagram of the models" });
  const card = (key: string) => picture.locator(`[data-model=${key}]`);
  await card("order_line").focus();
  await expect(card("employee")).toHaveAttribute("data-dimmed");
  await expect(card("coffee")).not.toHaveAttribute("data-dimmed");

  const width = async () => (await card("coffee").boundingBox())!.width;
  const before = await width();
  await button(page, "Zoom in").press("Enter");
  expect(await width()).toBeGreaterThan(before);
  await page.getByLabel("Highlight a model…").selectOption("company");
  await expect(card("company")).toBeInViewport({ ratio: 0.99 });

  await card("order_line").press("Enter");
  await page.getByRole("link", { name: "Relations" }).press("Enter");
  await expect(picture.getByRole("link")).toHaveCount(3);
  await button(page, "Show as a table").press("Enter");
  await expect(page.getByRole("row")).toHaveText([/^Model/, /Many to oneOrder$/, /Many to oneCoffee$/]);
});

test("a form and a list are arranged beside their previews, and then look so", async ({ page, site }) => {
  await site.define(
    model("kiln", { name: "text", maker: "text", litres: "integer" }),
    model("firing", {
      kiln: reference("kiln", "firings"),
      cone: { type: "text", required: true },
      hours: "integer",
    }),
  );
  const [id] = await site.createEach(
    "kiln",
    { name: "Small", maker: "Rohde", litres: 45 },
    { name: "Large", maker: "Skutt", litres: 280 },
  );

  await open(page, "/settings/models/kiln/form");
  const form = region(page, "Form preview");
  await form.getByLabel("Name").fill("Tried out");
  await button(page, "Add section").click();
  await page.getByLabel("Section title (English)").fill("Build");
  await page.keyboard.press("Enter");
  await chooseFrom(button(page, "Put Litres in another section"), "Build");
  await pickUp(button(page, "Move Name"));
  await expect(page.getByText("In no section: position 1 of 2.")).toBeAttached();
  await page.keyboard.press("ArrowUp");
  await expect(page.getByText("Build: position 2 of 2.")).toBeAttached();
  await page.keyboard.press("Space");
  await expect(form.locator("label")).toHaveText(["Litres", "Name", "Maker"]);
  await expect(form.getByLabel("Name")).toHaveValue("Tried out");

  await chooseFrom(button(page, "Add related records"), "Firing");
  await button(page, "Remove Cone").click();
  await expect(page.getByText("A new row cannot be saved without Cone.")).toBeVisible();
  await chooseFrom(button(page, "Add column"), "Cone");
  await chooseFrom(button(page, "Show in the header"), "Litres");
  expect((await blueprintOf(site, "kiln")).form).toBeUndefined();
  await save(page);
  expect((await blueprintOf(site, "kiln")).form).toEqual({
    header: ["litres"],
    sections: [{ label: { en: "Build" }, fields: ["litres", "name"] }],
    inlines: [{ relation: "firings", fields: ["hours", "cone"] }],
  });

  await page.getByRole("navigation", { name: "Parts of the model" }).getByText("List").click();
  await button(region(page, "Columns"), "Remove Maker").click();
  await chooseFrom(button(page, "Sort by…"), "Litres");
  await button(page, "Ascending").click();
  await chooseFrom(button(page, "Search in…"), "Maker");
  await chooseFrom(button(page, "Add filter"), "Litres");
  await expect(region(page, "List preview").getByRole("row")).toHaveText([
    "NameLitres",
    "Large280",
    "Small45",
  ]);
  await save(page);
  await button(region(page, "Suggested filters"), "Back to the default").click();
  await save(page);
  expect((await blueprintOf(site, "kiln")).list).toEqual({
    columns: ["name", "litres"],
    sort: "-litres",
    search: ["maker"],
  });

  await page.getByRole("link", { name: "Records", exact: true }).click();
  await expectColumns(page, { Name: ["Large", "Small"] });
  await page.goto(`/m/kiln/${id}`);
  await expect(page.getByRole("heading", { name: "Build" })).toBeVisible();
});

test("missing labels are found, and translated in place", async ({ page, site }) => {
  const both = (en: string, pl: string) => ({ en, pl });
  await site.define(
    model(
      "glaze",
      {
        name: { type: "text", label: both("Name", "Nazwa") },
        finish: { type: "choice", options: [{ key: "matt" }] },
      },
      { label: both("Glaze", "Szkliwo"), plural: both("Glazes", "Szkliwa") },
    ),
  );
  await open(page, "/settings/labels");
  await page.getByRole("combobox", { name: "Model" }).selectOption("Glaze");
  await page.getByLabel("Only what is missing").check();
  await expect(page.getByText("2 texts")).toBeVisible();
  await page.getByLabel("Field: Finish (Polish)").fill("Wykończenie");
  await page.keyboard.press("Enter");
  await page.keyboard.type("Matowe");

  // Someone else's change is neither overwritten nor in the way.
  await site.define({ key: "glaze", fields: [{ key: "name", remove: true }] });
  await page.route("**/schema/apply?*", (route) => route.abort(), { times: 1 });
  await page.keyboard.press("Control+s");
  await expect(page.getByRole("main").getByRole("alert")).toBeVisible();
  await save(page);
  await expect(page.getByRole("heading", { name: "Nothing is missing" })).toBeVisible();
  expect((await blueprintOf(site, "glaze")).fields).toMatchObject([
    { label: { pl: "Wykończenie" }, options: [{ label: { pl: "Matowe" } }] },
  ]);

  await button(page, "Add a language").click();
  await page.getByPlaceholder("A name, or a code").fill("hebr");
  await page.keyboard.press("Enter");
  const hebrew = page.getByLabel("Model: Glaze (Hebrew)");
  await expect(hebrew).toHaveAttribute("dir", "rtl");
  await hebrew.fill("זיגוג");
  await page.getByRole("link", { name: "Models", exact: true }).click();
  await expect(page.getByRole("dialog", { name: /^Discard/ })).toBeVisible();
});
