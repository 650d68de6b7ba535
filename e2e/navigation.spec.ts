import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

const shelves = (from: number, to: number) =>
  Array.from({ length: to - from }, (_, index) => ({
    key: `shelf${from + index}`,
    plural: `Shelves ${from + index}`,
    group: `Aisle ${Math.floor((from + index) / 20)}`,
    fields: [{ key: "name", type: "text" }],
  }));

test("a long navigation starts folded, is fetched apart from the pages, and remembers what was unfolded", async ({
  page,
  site,
}) => {
  const define = (models: object[]) => site.api("POST", "schema/apply", { format: 1, models });
  const sizes = () =>
    Promise.all(["/", "/m/shelf0"].map(async (path) => (await (await page.request.get(path)).body()).length));
  await define(shelves(0, 35));
  const before = await sizes();
  await define(shelves(35, 60));
  for (const [index, size] of (await sizes()).entries()) expect(size).toBeLessThan(before[index] * 1.02);

  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/navigation?*", (route) => held.then(() => route.continue()));
  const sidebar = page.getByRole("navigation").first();
  const aisle = (number: number) => sidebar.getByRole("button", { name: `Aisle ${number}` });
  const shelf = (number: number) => sidebar.getByRole("link", { name: `Shelves ${number}`, exact: true });
  await page.goto("/", { waitUntil: "domcontentloaded" });
  await expect(shelf(19)).toBeAttached();
  await expect(aisle(2)).toHaveAttribute("aria-expanded", "false");
  const rows = () => sidebar.getByRole("link").allInnerTexts();
  const firstRows = await rows();
  const answer = page.waitForResponse("**/navigation?*");
  release();
  expect((await answer).headers()["cache-control"]).toMatch(/^private, .*immutable/);
  await expect(page.getByRole("main").getByRole("link", { name: "Shelves 59" })).toContainText("records");
  expect(await rows()).toEqual(firstRows);

  await page.unrouteAll();
  await open(page, "/m/shelf59");
  await expect(shelf(59)).toHaveAttribute("aria-current", "page");
  await expect(shelf(58)).toHaveCount(0);
  await aisle(0).click();
  await aisle(2).click();
  await expect(shelf(58)).toBeVisible();
  const html = await (await page.request.get("/trash")).text();
  expect([html.includes('href="/m/shelf58"'), html.includes('href="/m/shelf1"')]).toEqual([true, false]);

  await define([{ key: "shelf59", plural: "Crates" }]);
  await open(page, "/m/shelf0");
  await expect(sidebar.getByRole("link", { name: "Crates" })).toBeAttached();
  expect((await page.request.get((await answer).url())).headers()["cache-control"]).toBe("no-store");
});

test("a model's icon and colour are picked in the designer, and stand out in both themes", async ({
  page,
  site,
}) => {
  await site.define(
    { key: "invoices", fields: [{ key: "name", type: "text" }] },
    { key: "pale", color: "#ffffe0" },
    { key: "deep", color: "#000020" },
  );
  const icon = page.getByRole("main").locator("header .model-icon");
  await open(page, "/m/invoices");
  await expect(icon.locator("use")).toHaveAttribute("href", "/icons#receipt");
  await expect.poll(() => icon.evaluate((svg: SVGSVGElement) => svg.getBBox().width)).toBeGreaterThan(5);
  await expect(page.getByRole("link", { name: "Roles" })).toHaveCount(0);

  await page.getByRole("link", { name: "Settings", exact: true }).click();
  await expect(page.getByRole("link", { name: "Models", exact: true })).toHaveAttribute(
    "aria-current",
    "page",
  );
  await open(page, "/settings/models/invoices");
  await page.getByRole("button", { name: "Model settings" }).click();
  await page.getByRole("button", { name: "Icon and colour" }).click();
  await page.getByRole("searchbox", { name: "Search icons" }).fill("shipment");
  await page.getByRole("radio", { name: "Truck" }).check();
  await page.getByRole("radio", { name: "Yellow" }).check();
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Save" }).click();
  await expect
    .poll(() => site.api("GET", "models/invoices"))
    .toMatchObject({ icon: "truck", color: "yellow" });

  for (const model of ["invoices", "pale", "deep"]) {
    await open(page, `/m/${model}`);
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      expect(await icon.evaluate(contrastOnSelectedRow), `${model} ${colorScheme}`).toBeGreaterThan(3);
    }
  }
});

/** The selected row's background is the nearest to the icon's own lightness. */
function contrastOnSelectedRow(icon: Element): number {
  const canvas = document.createElement("canvas").getContext("2d")!;
  const row = document.querySelector("aside [aria-current]")!;
  const [one, other] = [getComputedStyle(icon).color, getComputedStyle(row).backgroundColor].map((color) => {
    canvas.fillStyle = color;
    canvas.fillRect(0, 0, 1, 1);
    const [red, green, blue] = [...canvas.getImageData(0, 0, 1, 1).data].map((byte) =>
      byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  });
  return Math.max(one / other, other / one);
}
