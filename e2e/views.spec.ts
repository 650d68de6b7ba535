import type { Page } from "@playwright/test";
import { expectColumns, filterBy } from "./support/list";
import { model } from "./support/models";
import type { Site } from "./support/site";
import { expect, open, test } from "./support/test";

async function defineRepairs(site: Site, key: string, views: object[] = []) {
  const status = { type: "choice", options: [{ key: "open" }, { key: "done" }] };
  await site.define(model(key, { name: "text", status, hours: "integer", due: "date" }, { views }));
  await site.createEach(
    key,
    { name: "Leak", status: "open", hours: 1, due: "2025-01-10" },
    { name: "Roof", status: "open", hours: 8, due: "2025-03-05" },
    { name: "Door", status: "done", hours: 3, due: "2025-03-20" },
    { name: "Gate", status: "done", hours: 20 },
  );
}

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

test("one table, two faces: a view is saved, translated, changed, and deleted", async ({ page, site }) => {
  await defineRepairs(site, "callout");
  const listed = page.getByRole("list", { name: "Views of Callout" }).getByRole("link");
  await open(page, "/m/callout?sort=-hours");
  await filterBy(page, 'status = "open"');
  await button(page, "Save view").click();
  await button(page, "Save").click();
  await expect(page.getByRole("dialog")).toContainText("Give it a name.");
  await page.getByRole("textbox", { name: "Name" }).fill("Still open");
  await page.getByText("In other languages").click();
  await page.getByLabel("Polish").fill("Otwarte");
  await page.getByLabel("Share with everyone").check();
  await button(page, "Save").click();

  await expect(page).toHaveURL("/m/callout?view=still_open");
  await expect(page).toHaveTitle(/^Still open/);
  await expect(listed).toHaveAttribute("aria-current", "page");
  await expectColumns(page, { Name: ["Roof", "Leak"] });
  const inPolish = await site.call("GET", "/api/v1/models/callout/views/still_open", undefined, {
    "accept-language": "pl",
  });
  expect(JSON.parse(inPolish.text).name).toBe("Otwarte");

  await button(page, "Columns").click();
  await page.getByRole("checkbox", { name: "Status" }).uncheck();
  await page.keyboard.press("Escape");
  await button(page, "Save for everyone").click();
  await expect(page).toHaveURL("/m/callout?view=still_open");
  await expect(button(page, "Save for everyone")).toBeHidden();
  await expect(page.getByRole("columnheader", { name: "Status" })).toBeHidden();

  await button(page, "View").click();
  await button(page, "Rename the view").click();
  await page.getByRole("textbox", { name: "Name" }).fill("To do");
  await button(page, "Save").click();
  await expect(listed).toHaveText("To do");

  await button(page, "View").click();
  await button(page, "Delete the view").click();
  await expect(listed).toHaveCount(0);
  await expectColumns(page, { Status: ["Open", "Open", "Done", "Done"] });
  await page
    .getByRole("dialog", { name: /Deleted the view/ })
    .getByRole("button", { name: "Undo" })
    .click();
  await expect(page.getByRole("heading", { name: "To do" })).toBeVisible();
  const { models } = await site.api("GET", "schema");
  expect(models.find(({ key }: { key: string }) => key === "callout").views).toEqual([
    {
      key: "still_open",
      label: { en: "To do", pl: "Otwarte" },
      filter: 'status = "open"',
      sort: "-hours",
      columns: ["name", "hours", "due"],
    },
  ]);
});

test("a chart follows its list, opens the records behind it, and is pinned to the home page", async ({
  page,
  site,
}) => {
  await defineRepairs(site, "errand", [{ key: "ends", filter: "hours < 5 or hours > 10", sort: "name" }]);
  const chart = page.getByRole("region", { name: "Chart" });
  await open(page, "/m/errand?view=ends");
  await button(page, "Chart").click();
  await expect(chart.getByRole("link")).toHaveText(["Done 2", "Open 1"]);
  await chart.getByLabel("Show").selectOption("Hours (sum)");
  await chart.getByRole("link", { name: "Done 23" }).click();
  await expectColumns(page, { Name: ["Door", "Gate"] });

  await page.goBack();
  await chart.getByRole("radio", { name: "Line" }).check();
  await expect(chart.getByRole("listitem")).toHaveText(["Jan 2025 1", "Mar 2025 3"]);
  await expect(chart).toContainText("1 record has no date.");
  await button(page, "Pin to Home").click();
  await page.getByRole("textbox", { name: "Name" }).fill("Hours due");
  await button(page, "Pin").click();
  await button(page, "Show").click();

  const card = page.getByRole("article", { name: "Hours due" });
  await expect(
    page.getByRole("region", { name: "Recent changes" }).getByRole("listitem").first(),
  ).toContainText(/Gate.*Errand · Added by ada/);
  await card.getByRole("link", { name: /arrow keys/ }).press("ArrowLeft");
  await expect(card.getByRole("status")).toHaveText("Feb 2025 0");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Enter");
  await expectColumns(page, { Name: ["Leak"] });

  await page.goBack();
  await button(page, "Unpin Hours due").click();
  await expect(card).toBeHidden();
});

test("saving a view's new order leaves each reader their own columns", async ({ page, site }) => {
  await defineRepairs(site, "chore", [{ key: "all", sort: "name" }]);
  await open(page, "/m/chore?view=all&sort=-hours");
  await button(page, "Save for everyone").click();
  await expect(page).toHaveURL("/m/chore?view=all");
  const { sort, columns } = await site.api("GET", "models/chore/views/all");
  expect({ sort, columns }).toEqual({ sort: "-hours", columns: undefined });
});

test("widths and totals that are set in a view are the reader's own, and its columns are not", async ({
  page,
  site,
}) => {
  await defineRepairs(site, "job", [{ key: "short", columns: ["hours", "name"] }]);
  const saved = () => page.waitForResponse("**/columns");
  const name = page.getByRole("columnheader", { name: "Name" });
  await open(page, "/m/job?view=short");
  await Promise.all([saved(), button(page, "Totals").click()]);
  const before = (await name.boundingBox())!;
  await name.getByRole("separator").hover();
  await page.mouse.down();
  await page.mouse.move(before.x + before.width + 96, before.y + 10);
  await Promise.all([saved(), page.mouse.up()]);

  const columnsAt = { "/m/job?view=short": ["Hours", "Name"], "/m/job": ["Name", "Status", "Hours", "Due"] };
  for (const [address, headings] of Object.entries(columnsAt)) {
    await open(page, address);
    expect(await page.getByRole("columnheader").allInnerTexts()).toEqual(headings);
    expect((await name.boundingBox())!.width).toBeCloseTo(before.width + 100, -1);
    await expect(page.locator("tfoot")).toContainText("32");
  }
});
