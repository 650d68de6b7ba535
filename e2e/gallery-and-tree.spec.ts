import type { Locator, Page } from "@playwright/test";
import { picture } from "../testing/picture";
import { pickFromMenu } from "./support/builders";
import { expectColumns } from "./support/list";
import { model, reference } from "./support/models";
import { expectAccessible, expectAccessibleInEveryLook, PHONE } from "./support/screens";
import type { Site } from "./support/site";
import { expect, open, pick, testOnSite } from "./support/test";

const test = testOnSite();

const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const row = (page: Page, name: string) => page.getByRole("treeitem", { name, exact: true });

/** The rows on the screen, each after a dash for every record above it. */
const expectTree = (page: Page, outline: string) =>
  expect
    .poll(() =>
      page
        .getByRole("treeitem")
        .evaluateAll((rows) =>
          rows
            .map((one) => "-".repeat(Number(one.ariaLevel) - 1) + (one.querySelector("a") ?? one).textContent)
            .join(" "),
        ),
    )
    .toBe(outline);

async function middleOf(target: Locator) {
  const { x, y, width, height } = (await target.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

async function drag(from: Locator, to: Locator) {
  const { mouse } = from.page();
  const start = await middleOf(from);
  await mouse.move(start.x, start.y);
  await mouse.down();
  await mouse.move(start.x + 10, start.y);
  await expect(from).toHaveAttribute("aria-disabled", "true");
  const end = await middleOf(to);
  await mouse.move(end.x, end.y, { steps: 3 });
  await expect(to).toHaveCSS("outline-width", "2px");
  await mouse.up();
}

/** Europe has France and Poland, and Poland has Gdańsk. Asia stands by itself. */
async function plant(site: Site, key: string, settings: object = { tree: true }) {
  const fields = { name: "text", parent: { ...reference(key), ...settings }, staff: "integer" };
  await site.define(model(key, fields, { list: { sort: "name" } }));
  const ids: Record<string, string> = {};
  for (const [name, parent] of [
    ["Asia"],
    ["Europe"],
    ["France", "Europe"],
    ["Poland", "Europe"],
    ["Gdańsk", "Poland"],
  ]) {
    ids[name] = (await site.create(key, { name, parent: ids[parent] ?? null, staff: name.length })).id;
  }
  return ids;
}

test("a tree is chosen in two clicks, and rearranged by mouse and keyboard", async ({ page, site }) => {
  const ids = await plant(site, "region");
  await open(page, "/m/region");
  await button(page, "Layout").click();
  await button(page, "Calendar").click();
  await expect(page.getByRole("dialog")).toContainText("A calendar needs a date field.");
  await button(page, "Tree").click();
  await expectTree(page, "Asia Europe");
  await page.keyboard.press("Escape");
  await button(page, "Expand Europe").click();
  await button(page, "Expand Poland").click();
  await expectTree(page, "Asia Europe -France -Poland --Gdańsk");
  await expectAccessibleInEveryLook(page, "a tree");

  await drag(row(page, "Poland"), row(page, "Asia"));
  await expectTree(page, "Asia -Poland --Gdańsk Europe -France");
  await button(page, "Undo").click();
  await expectTree(page, "Asia Europe -France -Poland --Gdańsk");
  await drag(row(page, "France"), button(page, "Move to the top level"));
  await expect(page.getByText("Moved France to the top level")).toBeVisible();
  await expectTree(page, "Asia Europe -Poland --Gdańsk France");

  await row(page, "Gdańsk").focus();
  for (const key of ["ArrowLeft", "Space"]) await page.keyboard.press(key);
  await expect(row(page, "Gdańsk")).toBeDisabled();
  await expectAccessible(page, "a record picked up");
  for (const key of ["End", "Space"]) await page.keyboard.press(key);
  await expect(page.getByText("Moved Poland to France")).toBeVisible();
  await expectTree(page, "Asia Europe France -Poland --Gdańsk");
  await expect(row(page, "France")).toBeFocused();

  // A search shows its matches side by side, so only the server can tell that this is a loop.
  await page.getByRole("searchbox").fill("a");
  await expectTree(page, "Asia France Gdańsk Poland");
  await expect(row(page, "Gdańsk")).toContainText("in Poland");
  await drag(row(page, "France"), row(page, "Gdańsk"));
  await expect(page.getByText("Parent cannot be the record itself")).toBeVisible();

  await open(page, '/m/region?layout=tree:parent&filter=name != "France"');
  await expectTree(page, "Asia Europe Poland -Gdańsk");
  await site.update("region", ids.Gdańsk, { parent: ids.Asia });
  await expectTree(page, "Asia -Gdańsk Europe Poland");
  await row(page, "Europe").press("Enter");
  await expect(page.getByRole("complementary", { name: "The open record" }).getByLabel("Name")).toHaveValue(
    "Europe",
  );
});

test("a tree is paged, and shows the records of a loop and those below a hidden one", async ({
  page,
  site,
  designer,
}) => {
  const ids = await plant(site, "area", {});
  await site.update("area", ids.Asia, { parent: ids.Asia });
  const towns = Array.from({ length: 51 }, (_, index) => `Town ${100 + index},France`);
  await site.call("POST", "models/area/import?fileName=towns.csv", ["name,parent", ...towns].join("\n"));
  await open(page, "/m/area?layout=tree:parent");
  await expectTree(page, "Asia Europe");
  await button(page, "Expand Europe").click();
  await button(page, "Expand France").click();
  await expect(row(page, "Town 149")).toBeVisible();
  await expect(row(page, "Town 150")).toBeHidden();
  await row(page, "Show more").press("Enter");
  await expect(row(page, "Town 150")).toBeVisible();

  await site.update("area", ids.Asia, { parent: null });
  await designer.edit("area", "Parent");
  await page.getByRole("checkbox", { name: "Tree" }).check();
  await button(page, "Save").click();
  await expect(page.locator("[data-modal]")).toHaveCount(0);
  await open(page, "/settings/models/area/list");
  await page.getByLabel("Name of a new view").fill("Map");
  await button(page, "Add view").click();
  await button(page, "Table").click();
  await button(page, "Tree").click();
  await page.keyboard.press("Escape");
  await button(page, "Save").click();
  await expect
    .poll(async () => (await site.api("GET", "models/area/views")).items)
    .toMatchObject([{ id: "map", layout: { type: "tree", by: "parent" } }]);
  expect(
    await site.refusal("PATCH", `models/area/records/${ids.Europe}`, { values: { parent: ids.Poland } }),
  ).toMatch(/^422 parent/);

  const reader = { email: "rea@example.com", password: "a long password" };
  const grants = [
    { model: "area", actions: ["read"], where: 'name != "Poland" and name != "Europe" and staff > 0' },
  ];
  await site.api("POST", "schema/apply", { roles: [{ key: "reader", grants }] });
  await site.api("POST", "users", { ...reader, name: "Rea", roles: ["reader"] });
  await page.request.post("/api/auth/sign-in/email", { data: reader, headers: { origin: site.url } });
  await open(page, "/m/area?view=map");
  await expectTree(page, "Asia France Gdańsk");
  await expect(button(page, /^Move/)).toHaveCount(0);
});

async function hang(site: Site, key: string) {
  await site.define(
    model(
      key,
      { name: "text", year: "integer", photo: { type: "file", accept: "image/*" } },
      { list: { sort: "name" } },
    ),
  );
  const photo = (await site.upload("view.png", await picture(900, 600).png().toBuffer())).id;
  await site.createEach(
    key,
    { name: "Dunes", year: 1998, photo },
    { name: "Harbour", year: 2004 },
    { name: "Pines" },
  );
}

test("a gallery is paged, ticked, walked by keyboard and saved as a view", async ({ page, site }) => {
  await hang(site, "print");
  const card = (name: string) => page.getByRole("main").getByRole("link", { name });
  await open(page, "/m/print?limit=2");
  await button(page, "Layout").click();
  await button(page, "Gallery").click();
  await expect(page.getByRole("main").locator("li img")).toHaveJSProperty("naturalWidth", 480);
  await page.keyboard.press("Escape");
  await expectAccessibleInEveryLook(page, "a gallery");
  await card("Dunes").focus();
  for (const key of ["ArrowRight", "x"]) await page.keyboard.press(key);
  await expect(page.getByRole("checkbox", { name: "Select Harbour" })).toBeChecked();
  await button(page, "Next page").click();
  await expect(card("Pines")).toBeVisible();

  await button(page, "Save view").click();
  await page.getByRole("textbox", { name: "Name" }).fill("Wall");
  await button(page, "Save").click();
  await page.waitForURL(/view=/);
  await expect(page.getByRole("list", { name: "Print", exact: true }).getByRole("listitem")).toHaveCount(3);
  await site.api("POST", "schema/apply?allowLoss=true", {
    models: [{ key: "print", fields: [{ key: "photo", remove: true }] }],
  });
  await page.reload();
  await expect(page.getByRole("note")).toContainText("The layout needs a field that is not available");
  await expectColumns(page, { Name: ["Dunes", "Harbour", "Pines"] });
});

test.describe("on a phone, in Arabic", () => {
  test.use({ viewport: PHONE, hasTouch: true, isMobile: true, locale: "ar", colorScheme: "dark" });

  test("a tree is rearranged by tapping and by dragging, and a card is opened", async ({
    page,
    site,
    context,
  }) => {
    await plant(site, "zone");
    await open(page, "/m/zone?layout=tree:parent");
    await row(page, "Europe")
      .getByRole("button", { name: /^توسيع/ })
      .tap();
    await row(page, "France").getByRole("button", { name: /^نقل/ }).tap();
    await expectAccessible(page, "a tree on a phone");
    await row(page, "Asia").tap();
    await expectTree(page, "Asia -France Europe -Poland");

    const screen = await context.newCDPSession(page);
    const touch = async (type: "touchStart" | "touchMove" | "touchEnd", at?: Locator) =>
      screen.send("Input.dispatchTouchEvent", { type, touchPoints: at ? [await middleOf(at)] : [] });
    await touch("touchStart", row(page, "Poland"));
    await expect(row(page, "Poland")).toBeDisabled();
    await touch("touchMove", row(page, "France"));
    await expect(row(page, "France")).toHaveCSS("outline-width", "2px");
    await touch("touchEnd");
    await expectTree(page, "Asia -France --Poland Europe");
    await expect
      .poll(() => site.column("zone", "name", { filter: "count(ancestors(parent)) = 3" }))
      .toEqual(["Gdańsk"]);

    await hang(site, "poster");
    await open(page, "/m/poster?layout=gallery:photo");
    await expectAccessible(page, "a gallery on a phone");
    await page.getByRole("link", { name: "Harbour" }).tap();
    await expect(page.getByRole("textbox", { name: "Name" })).toHaveValue("Harbour");
  });
});

test("prices up: 5% on a category and those below it, with one Undo", async ({ page, site }) => {
  await site.api("POST", "examples/rental", {});
  const prices = () => site.column("rental_product", "price", { sort: "name" });
  const invoices = () =>
    site.column("invoice", "gross", { filter: "number != null", sort: "_id", limit: "500" });
  const [before, issued] = [await prices(), await invoices()];
  expect(issued.length).toBeGreaterThan(0);

  await open(page, "/m/rental_product?sort=name");
  await button(page, "Filter").click();
  await pickFromMenu(page, "Category");
  await page.getByLabel("Condition", { exact: true }).selectOption("is within");
  await pick(page, "Value", "Earthmoving");
  await button(page, "Apply").click();
  await expectColumns(page, {
    Name: ["Digger 5 t", "Mini digger 1.8 t", "Plate compactor", "Tracked dumper", "Trench roller"],
  });
  await expect(page.getByRole("main")).toContainText("Category is within Earthmoving");

  await page.getByRole("checkbox", { name: "Select this page" }).check();
  await button(page, "Edit").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("button", { name: "Day rate (PLN)", exact: true }).click();
  await dialog.getByLabel("How to change it").selectOption("Increase by a percentage");
  await dialog.getByRole("textbox", { name: "Day rate (PLN)" }).fill("5");
  await button(page, "Edit 5 records").click();
  await expect(button(page, "Undo")).toBeVisible();
  const raised = (await prices()).filter((price, index) => price !== before[index]);
  expect(raised).toEqual(["651.00", "357.00", "126.00", "273.00", "325.50"]);
  expect(await invoices()).toEqual(issued);
  await button(page, "Undo").click();
  await expect.poll(prices).toEqual(before);
  await open(page, "/m/category?view=by_parent");
  await button(page, "Expand Earthmoving").click();
  await expectTree(page, "Access Earthmoving -Compactors -Diggers Site services");
});
