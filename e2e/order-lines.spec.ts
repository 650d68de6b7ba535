import type { Page } from "@playwright/test";
import { input, save } from "./support/form";
import { expectAccessible } from "./support/screens";
import type { Site } from "./support/site";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

test.beforeAll(async ({ site }) => {
  await site.define(
    {
      key: "order",
      fields: [
        { key: "name", type: "text" },
        { key: "notes", type: "text" },
        { key: "total", type: "computed", formula: "sum(lines, kilos)" },
      ],
    },
    {
      key: "line",
      fields: [
        { key: "coffee", type: "text" },
        { key: "kilos", type: "integer" },
        { key: "order", type: "reference", to: "order", reverse: "lines", onDelete: "cascade" },
      ],
    },
  );
});

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const kilos = (page: Page) => page.getByLabel(/^Kilos/);
const undoOf = (page: Page, message: string) =>
  page.getByLabel("Notifications").getByText(message).locator("..").getByText("Undo", { exact: true });

async function newOrder(site: Site, name: string) {
  const create = ["Huila", "Sidamo", "Kona"].map((coffee, index) => ({
    values: { coffee, kilos: index + 1 },
  }));
  const { id } = await site.api("POST", "models/order/records", {
    values: { name },
    children: { lines: { create } },
  });
  const lines = () => site.all("line", { filter: `order = "${id}"`, sort: "kilos" });
  const stored = async () => (await lines()).map(({ values }) => `${values.coffee} ${values.kilos}`);
  return { id, lines: (await lines()).map((line) => line.id), stored };
}

test("a save of lines is undone, shown in history and reverted, but not over an unseen change", async ({
  page,
  site,
}) => {
  const { id, lines, stored } = await newOrder(site, "Weekly");
  const editLines = async () => {
    await kilos(page).first().fill("10");
    await page.getByRole("button", { name: "Remove row 3" }).click();
    await save(page);
    await expect(input(page, "Total")).toHaveText("12");
  };
  await open(page, `/m/order/${id}`);
  await editLines();
  await undoOf(page, "Saved Weekly").dblclick();
  await expect(kilos(page)).toHaveCount(3);
  await expect(kilos(page).first()).toHaveValue("1");
  await editLines();

  await button(page, "History and comments").click();
  const entries = page.getByRole("complementary", { name: "History" }).getByRole("listitem");
  await expect(entries.first()).toHaveText(/LineHuilaKilos110Kona.*Kilos3/);
  await expectAccessible(page, "history of lines");
  const past = await entries.last().getByTitle("See the record as it was then").getAttribute("href");
  await entries.last().getByRole("button", { name: "Revert to this" }).click();
  await site.update("line", lines[1], { kilos: 99 });
  await button(page, "Revert").dblclick();
  await expect(page.getByRole("dialog", { name: "Revert to this version?" })).toContainText("SidamoKilos299");
  expect(await stored()).toEqual(["Huila 10", "Sidamo 99"]);
  await button(page, "Revert anyway").click();
  await expect(input(page, "Total")).toHaveText("6");
  await expect(kilos(page)).toHaveCount(3);

  await site.api("DELETE", `models/line/records/${lines[0]}`);
  await open(page, past!);
  await expect(page.getByRole("row")).toHaveText(["CoffeeKilos", "Huila1", "Sidamo2", "Kona3"]);
  await expectAccessible(page, "past lines");
});

test("two editors are asked about a line that one changes and the other removes", async ({ page, site }) => {
  const { id, lines, stored } = await newOrder(site, "Shared");
  const remove = (line: string) => site.api("DELETE", `models/line/records/${line}`);
  const choose = async (...names: string[]) => {
    await page.keyboard.press("Control+s");
    for (const name of names) await page.getByRole("radio", { name }).check();
    await expectAccessible(page, "collision of rows");
    await button(page, "Save with these").click();
    await expect(page.getByText("Unsaved changes")).toBeHidden();
    await expect(button(page, "Save")).toHaveAttribute("aria-busy", "false");
  };
  await open(page, `/m/order/${id}`);
  await remove(lines[2]);
  await input(page, "Notes").fill("By Friday");
  await save(page);
  await expect(kilos(page)).toHaveCount(2);

  await site.update("line", lines[0], { kilos: 99 });
  await remove(lines[1]);
  await kilos(page).last().fill("20");
  await page.getByRole("button", { name: "Remove row 1" }).click();
  await choose("Keep the row with their changes Kilos 99", "Bring the row back");
  expect(await stored()).toEqual(["Sidamo 20", "Huila 99"]);

  await site.update("line", lines[0], { kilos: 98 });
  await site.update("line", lines[1], { order: null });
  await kilos(page).last().fill("21");
  await page.getByRole("button", { name: "Remove row 1" }).click();
  await choose("Remove the row", "Bring the row back");
  expect(await stored()).toEqual(["Sidamo 21"]);
});
