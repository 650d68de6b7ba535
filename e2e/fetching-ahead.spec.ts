import type { Page } from "@playwright/test";
import { model, named, names } from "./support/models";
import { holdRequests } from "./support/network";
import { expect, open, test } from "./support/test";

const POLL = /\/api\/v1\/live/;
const RECORD_PAGE = /\/m\/satchel\/\d+\?_rsc=/;

const rows = (page: Page) => page.locator("tbody .opener");
const link = (page: Page, name: string) => page.getByRole("link", { name, exact: true });

/** Keeps a fetched page recent, however slow the machine is. */
const stopClock = (page: Page) =>
  page.addInitScript(() => {
    let ticks = 0;
    performance.now = () => (ticks += 0.001);
  });

/** Gives the matching paths that the page has asked for since the last call. */
function logRequests(page: Page, wanted: RegExp) {
  const paths: string[] = [];
  page.on("request", (request) => paths.push(new URL(request.url()).pathname));
  return () => paths.splice(0).filter((path) => wanted.test(path));
}

test("the record under the pointer opens with no request, and catches up with saves", async ({
  page,
  site,
}) => {
  await site.define(named("satchel"));
  const ids = await site.createEach("satchel", ...names("A", "B", "C"));
  const name = page.getByRole("textbox", { name: "Name" });
  await stopClock(page);
  await open(page, "/m/satchel");
  const asked = logRequests(page, /satchel/);
  await Promise.all([
    page.waitForResponse(RECORD_PAGE),
    rows(page).evaluateAll((all) => {
      for (const row of all) row.dispatchEvent(new PointerEvent("pointermove", { bubbles: true }));
    }),
  ]);
  await site.update("satchel", ids[2], { name: "Changed" });
  await expect(rows(page)).toHaveText(["A", "B", "Changed"]);
  // Nothing for the rows that it only passed, and nothing that counts as opening the record.
  expect(asked()).toEqual([`/m/satchel/${ids[2]}`]);

  const releasePage = await holdRequests(page, RECORD_PAGE);
  await link(page, "Changed").click();
  await expect(page.locator("main input").first()).toHaveValue("C");
  releasePage();
  await expect(name).toHaveValue("Changed");

  // After the user's own save it is not used at all, so no check is needed to put it right.
  await open(page, "/m/satchel");
  await Promise.all([page.waitForResponse(RECORD_PAGE), page.locator("tbody td").first().focus()]);
  await page.keyboard.press("e");
  await name.fill("Mine");
  await page.keyboard.press("Enter");
  await expect(name).toBeHidden();
  await page.route(/satchel\/records\/\d+\?mostLinks=\d+$/, (route) => route.abort());
  await link(page, "Mine").click();
  await expect(name).toHaveValue("Mine");
});

test("a form that was fetched ahead shows a new title, and takes typing while it catches up", async ({
  page,
  site,
}) => {
  await site.define(named("porter"));
  await site.define(model("valise", { name: { type: "text" }, porter: { type: "reference", to: "porter" } }));
  const [porter] = await site.createEach("porter", ...names("Old"));
  const [id] = await site.createEach("valise", { name: "A", porter });
  const valisePage = /\/m\/valise\/\d+\?_rsc=/;
  const fetchAhead = async () => {
    await open(page, "/m/valise");
    // In one piece, so that the record has been read when the answer begins.
    await page.route(valisePage, async (route) => route.fulfill({ response: await route.fetch() }), {
      times: 1,
    });
    await Promise.all([page.waitForResponse(valisePage), rows(page).dispatchEvent("pointermove")]);
  };
  await stopClock(page);
  await fetchAhead();
  await site.update("porter", porter, { name: "New" });
  await rows(page).click();
  await expect(page.getByRole("combobox", { name: "Porter" })).toHaveValue("New");

  await page.mouse.move(0, 0);
  await fetchAhead();
  await site.update("valise", id, { name: "B" });
  const release = await holdRequests(page, valisePage);
  await Promise.all([page.waitForRequest(valisePage), rows(page).click()]);
  const name = page.getByRole("textbox", { name: "Name" });
  await name.press("End");
  await page.keyboard.type(" by");
  await Promise.all([page.waitForResponse(valisePage), release()]);
  await expect(page.getByRole("status").filter({ hasText: "changed" })).toBeVisible();
  await page.keyboard.type(" me");
  await expect(name).toHaveValue("A by me");
});

test("Back shows the rows as they were left, in the same place, and then as they are", async ({
  page,
  site,
}) => {
  await site.define(named("duffel"));
  const lines = Array.from({ length: 40 }, (_, index) => `Duffel ${index + 1}`);
  await site.api("POST", "models/duffel/import", ["name", ...lines].join("\n"));
  const [first] = await site.all("duffel");
  await open(page, "/m/duffel");
  await site.update("duffel", first.id, { name: "Seen" });
  await expect(rows(page).first()).toHaveText("Seen");
  await page.locator("main table").evaluate((table) => table.parentElement!.scrollTo({ top: 300 }));
  const before = await link(page, "Duffel 12").boundingBox();
  await link(page, "Duffel 12").click();
  await expect(page.getByRole("textbox", { name: "Name" })).toHaveValue("Duffel 12");

  const release = await holdRequests(page, /\/api\/v1\/live|duffel(\/records)?\?/);
  await site.update("duffel", first.id, { name: "Unseen" });
  await page.goBack();
  await expect(page.locator("tbody tr:focus-within")).toContainText("Duffel 12");
  await expect(rows(page).first()).toHaveText("Seen");
  expect(await link(page, "Duffel 12").boundingBox()).toEqual(before);
  release();
  await expect(rows(page).first()).toHaveText("Unseen");
});

test("a list follows its definitions from the start, keeps a ticked row, and filters with one request", async ({
  page,
  site,
}) => {
  const labelled = (label: string) => model("holdall", { name: { type: "text", label } });
  await site.define(labelled("Name"));
  await site.createEach("holdall", ...names("B", "C"));
  const release = await holdRequests(page, POLL);
  await open(page, `/m/holdall?sort=name&limit=2&filter=name != "X" and name != "Y"`);
  await site.define(labelled("Early"));
  release();
  await expect(page.getByRole("columnheader", { name: "Early" })).toBeVisible();

  const tick = page.getByRole("checkbox", { name: "Select C", exact: true });
  await tick.click();
  await site.create("holdall", { name: "A" });
  await expect(rows(page)).toHaveText(["A", "B", "C"]);
  await site.define(labelled("Late"));
  await expect(page.getByRole("columnheader", { name: "Late" })).toBeVisible();
  await expect(rows(page)).toHaveText(["A", "B", "C"]);
  await expect(tick).toBeChecked();

  const asked = logRequests(page, /^\/api\/.*holdall/);
  await page.getByRole("button", { name: "Remove this filter" }).first().click();
  await expect(rows(page)).toHaveText(["A", "B"]);
  expect(asked()).toEqual(["/api/v1/models/holdall/records"]);
});
