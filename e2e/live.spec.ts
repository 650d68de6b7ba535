import type { Page } from "@playwright/test";
import { model, named, reference } from "./support/models";
import { expect, open, test } from "./support/test";

const tick = (page: Page, title: string) =>
  page.getByRole("checkbox", { name: `Select ${title}`, exact: true });
const row = (page: Page, title: string) => page.locator("tbody tr").filter({ hasText: title });

test("a list shows others' saves, and keeps the user's focus, ticks and open editor", async ({
  page,
  site,
}) => {
  await site.define(
    named("cellar"),
    model("flask", { name: "text", note: "text", cellar: reference("cellar") }),
  );
  const { id: cellar } = await site.create("cellar", { name: "North" });
  const ids: Record<string, string> = {};
  for (const name of ["F2", "F4", "F6", "F8"]) ids[name] = (await site.create("flask", { name, cellar })).id;
  await open(page, "/m/flask?sort=name&limit=3");
  await tick(page, "F6").click();
  const cell = row(page, "F4").getByRole("cell").nth(1);
  await cell.focus();

  // This pushes the ticked row on to the next page.
  await site.create("flask", { name: "F1" });
  await site.update("cellar", cellar, { name: "South" });
  await expect(page.locator("tbody tr")).toHaveText([/F1/, /F2.*South/, /F4.*South/, /F6.*South/]);
  await expect(cell).toBeFocused();
  await expect(tick(page, "F6")).toBeChecked();

  await page.keyboard.press("e");
  const input = page.getByRole("textbox", { name: "Note" });
  await input.fill("typed");
  await site.create("flask", { name: "F0" });
  await site.api("DELETE", `models/flask/records/${ids.F6}`);
  await expect(page.locator("tbody tr")).toHaveText([/F0/, /F1/, /F2/, /F4/]);
  await expect(input).toBeFocused();
  await page.keyboard.press("Enter");
  await expect.poll(() => site.column("flask", "note", { filter: 'name = "F4"' })).toEqual(["typed"]);

  await expect(input).toBeHidden();
  await row(page, "F2").getByRole("cell").nth(1).focus();
  await page.keyboard.press("e");
  await input.fill("orphan");
  await site.api("DELETE", `models/flask/records/${ids.F2}`);
  await expect(row(page, "F2")).toBeHidden();
  await expect(input).toHaveValue("orphan");
  expect((await input.boundingBox())!.x).toBeGreaterThan(200);
});

test("a first page that was paged back to shows new records, and an emptied page says so", async ({
  page,
  site,
}) => {
  await site.define(named("crock"));
  const ids = await site.createEach("crock", { name: "C2" }, { name: "C3" }, { name: "C4" });
  const rows = page.locator("tbody tr");
  await open(page, "/m/crock?sort=name&limit=2");
  await page.getByRole("button", { name: "Next page" }).click();
  await expect(rows).toHaveText([/C4/]);
  await page.getByRole("button", { name: "Previous page" }).click();
  await expect(rows).toHaveText([/C2/, /C3/]);
  await page.waitForURL((url) => !url.searchParams.has("cursor"));
  await site.create("crock", { name: "C1" });
  await expect(rows).toHaveText([/C1/, /C2/]);

  await page.getByRole("button", { name: "Next page" }).click();
  await expect(rows).toHaveText([/C3/, /C4/]);
  await site.api("POST", "models/crock/bulk", { action: "delete", ids: ids.slice(1) });
  await expect(page.getByText("This page is now empty")).toBeVisible();
  await page.getByText("First page", { exact: true }).click();
  await expect(rows).toHaveText([/C1/, /C2/]);
});

test("a form says that its record has changed, but not after its own save", async ({
  page,
  context,
  site,
}) => {
  await site.define(model("tray", { name: "text", note: "text" }));
  const { id } = await site.create("tray", { name: "Tea" });
  const notice = page.getByText("This record has changed since you opened it.");
  const note = page.getByRole("textbox", { name: "Note" });
  const nextPoll = () => page.waitForResponse(/\/api\/v1\/live/);
  await open(page, `/m/tray/${id}`);
  const other = await context.newPage();
  await open(other, `/m/tray/${id}`);

  await note.fill("mine");
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await other.getByRole("button", { name: "Show the latest" }).click();
  await expect(other.getByRole("textbox", { name: "Note" })).toHaveValue("mine");
  await nextPoll();
  await nextPoll();
  await expect(notice).toBeHidden();

  await note.fill("unsaved");
  // The notice will appear where this input is.
  const { y, height } = (await note.boundingBox())!;
  await page.setViewportSize({ width: 1280, height: Math.ceil(y + height) + 4 });
  await site.update("tray", id, { name: "Coffee" });
  await expect(notice).toContainText("What you typed is kept.");
  await expect(note).toHaveValue("unsaved");
  await expect(note).toBeInViewport({ ratio: 0.9 });
  await site.api("DELETE", `models/tray/records/${id}`);
  await expect(other.getByText("This record has been deleted")).toBeVisible();
});
