import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

const shelves = (from: number, to: number) =>
  Array.from({ length: to - from }, (_, index) => ({
    key: `shelf${from + index}`,
    plural: `Shelves ${from + index}`,
    group: `Aisle ${Math.floor((from + index) / 20)}`,
    fields: [{ key: "name", type: "text" }],
  }));

test("a long navigation is fetched apart from the pages, moves nothing, and follows changes", async ({
  page,
  site,
}) => {
  const define = (models: object[]) => site.api("POST", "schema/apply", { format: 1, models });
  const sizes = () =>
    Promise.all(["/", "/m/shelf0"].map(async (path) => (await (await page.request.get(path)).body()).length));
  await define(shelves(0, 26));
  const before = await sizes();
  await define(shelves(26, 60));
  for (const [index, size] of (await sizes()).entries()) expect(size).toBeLessThan(before[index] * 1.02);

  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/navigation?*", (route) => held.then(() => route.continue()));
  const sidebar = page.getByRole("navigation").first();
  const settingsTop = async () => (await sidebar.getByRole("list", { name: "Settings" }).boundingBox())?.y;
  await page.goto("/", { waitUntil: "domcontentloaded" });
  await expect(sidebar.getByRole("link", { name: "Shelves 23" })).toBeAttached();
  const top = await settingsTop();
  const answer = page.waitForResponse("**/navigation?*");
  release();
  expect((await answer).headers()["cache-control"]).toMatch(/^private, .*immutable/);
  await expect(sidebar.getByRole("link", { name: "Shelves 59" })).toBeAttached();
  expect(await settingsTop()).toBeCloseTo(Number(top), 0);
  await expect(page.getByRole("main").getByRole("link", { name: "Shelves 59" })).toContainText("records");

  await page.unrouteAll();
  await open(page, "/m/shelf59");
  await expect(sidebar.getByRole("link", { name: "Shelves 59" })).toHaveAttribute("aria-current", "page");
  await define([{ key: "shelf59", plural: "Crates" }]);
  await open(page, "/m/shelf0");
  await expect(sidebar.getByRole("link", { name: "Crates" })).toBeAttached();
  expect((await page.request.get((await answer).url())).headers()["cache-control"]).toBe("no-store");
});
