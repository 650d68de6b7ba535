import type { Page } from "@playwright/test";
import { model, named, reference } from "./support/models";
import { holdRequests } from "./support/network";
import { expect, open, test } from "./support/test";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

async function expectRows(page: Page, ...names: string[]) {
  await expect(page.locator("tbody .opener")).toHaveText(names);
  await expect(page.locator("main [aria-busy=true]")).toHaveCount(0);
}

/** Gives the paths about panniers that the page has asked for since the last call, apart from its polls. */
function logRequests(page: Page) {
  const paths: string[] = [];
  page.on("request", (request) => paths.push(new URL(request.url()).pathname));
  return () => paths.splice(0).filter((path) => path.includes("pannier"));
}

const ROWS = "/api/v1/models/pannier/records";
let ids: string[];
let loft: string;

test.beforeAll(async ({ site }) => {
  await site.define(named("loft"), model("pannier", { name: "text", loft: reference("loft") }));
  loft = (await site.create("loft", { name: "East" })).id;
  ids = await site.createEach("pannier", ...[..."ABCDEF"].map((name) => ({ name, loft })));
});

test("an open list fetches only its rows, and its history still leads to the right ones", async ({
  page,
}) => {
  // Without polls, nothing is fetched ahead.
  await page.route(/\/api\/v1\/live/, (route) => route.abort());
  await open(page, `/m/pannier?limit=2&filter=loft = "${loft}"`);
  const asked = logRequests(page);
  await button(page, "Remove this filter").click();
  await page.waitForURL((url) => !url.searchParams.has("filter"));
  await expectRows(page, "A", "B");
  await button(page, "Next page").click();
  await expectRows(page, "C", "D");
  await page.getByRole("searchbox").fill("F");
  await expectRows(page, "F");
  await page.goBack();
  await expectRows(page, "C", "D");
  expect(asked()).toEqual([ROWS, ROWS, ROWS, ROWS]);

  await page.getByRole("link", { name: "D", exact: true }).click();
  await page.waitForURL(/pannier\/\d+$/);
  await page.goBack();
  await expectRows(page, "C", "D");
  await expect(page.locator("tbody tr:focus-within .opener")).toHaveText("D");
  await page.goBack();
  await expectRows(page, "A", "B");
  await page.goBack();
  await expect(button(page, "Loft is East")).toBeEnabled();

  // The answer for a page that the user has left again is not shown.
  await expectRows(page, "A", "B");
  const release = await holdRequests(page, /pannier\/records\?.*cursor=/);
  await Promise.all([page.waitForRequest(/records\?.*cursor=/), button(page, "Next page").click()]);
  await page.getByRole("searchbox").fill("F");
  await expectRows(page, "F");
  release();
  await page.reload();
  await expectRows(page, "F");
});

test("the panel stays open while pages turn, and going back leaves a refused filter", async ({ page }) => {
  const inPanel = page.getByRole("main").getByRole("complementary").getByRole("textbox", { name: "Name" });
  await open(page, `/m/pannier?limit=2&open=${ids[0]}`);
  await button(page, "Next page").click();
  await expectRows(page, "C", "D");
  await expect(inPanel).toHaveValue("A");
  await page.getByRole("link", { name: "D", exact: true }).click();
  await expect(inPanel).toHaveValue("D");
  await page.goBack();
  await expect(inPanel).toHaveValue("A");
  await expectRows(page, "C", "D");

  await page.evaluate(() => history.pushState(null, "", `${location.search}&filter=nme = 1`));
  await expect(page.getByRole("main").getByRole("alert")).toContainText("Did you mean “name”?");
  await page.goBack();
  await expectRows(page, "C", "D");
});

test("the next page is fetched ahead, follows others' saves, and is not used after the user's own", async ({
  page,
  site,
}) => {
  // A stopped clock keeps a poll recent, however slow the machine is.
  await page.addInitScript(() => {
    let ticks = 0;
    performance.now = () => (ticks += 0.001);
  });
  const pollWith = (text: string) =>
    page.waitForResponse(
      async (response) => /v1\/live/.test(response.url()) && (await response.text()).includes(text),
    );
  /** The next poll begins only when the last has been taken in. */
  const holdPolls = () => new Promise((resolve) => void page.route(/v1\/live/, resolve));
  await open(page, "/m/pannier?limit=2");
  const asked = logRequests(page);
  await Promise.all([pollWith("Changed"), site.update("pannier", ids[2], { name: "Changed" })]);
  const fetchedAhead = pollWith('"title":"F"');
  await page.waitForRequest(/v1\/live/);
  await button(page, "Next page").click();
  await expectRows(page, "Changed", "D");
  expect(asked()).toEqual([]);

  await fetchedAhead;
  await holdPolls();
  await site.update("pannier", ids[4], { name: "Unheard of" });
  await page.locator("tbody td").first().focus();
  await page.keyboard.press("e");
  await page.getByRole("textbox", { name: "Name" }).fill("Mine");
  await page.keyboard.press("Enter");
  await expectRows(page, "Mine", "D");
  await button(page, "Next page").click();
  await expectRows(page, "Unheard of", "F");
});
