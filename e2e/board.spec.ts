import type { Locator, Page } from "@playwright/test";
import { model, named, reference } from "./support/models";
import { expectAccessible, expectAccessibleInEveryLook, PHONE } from "./support/screens";
import type { Site } from "./support/site";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();
test.use({ hasTouch: true });

const lane = (page: Page, name: string) => page.getByRole("main").getByRole("group", { name, exact: true });
const card = (scope: Page | Locator, name: string) => scope.getByRole("link", { name, exact: true });
const toasts = (page: Page) => page.getByRole("region", { name: "Notifications" });

async function middleOf(locator: Locator) {
  const box = (await locator.boundingBox())!;
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

async function pickUp(page: Page, from: Locator) {
  await from.hover();
  const { x, y } = await middleOf(from);
  await page.mouse.down();
  await page.mouse.move(x + 12, y + 12, { steps: 3 });
  await expect(page.locator(".cursor-grabbing")).toBeVisible();
}

async function dropOn(page: Page, to: Locator) {
  const { x, y } = await middleOf(to);
  await page.mouse.move(x, y, { steps: 4 });
  await expect(to).toHaveAttribute("data-over");
  await page.mouse.up();
}

async function drag(page: Page, from: Locator, to: Locator) {
  await pickUp(page, from);
  await dropOn(page, to);
}

/** dnd-kit swallows clicks for a moment after a drop. */
const undo = (page: Page, message: string) =>
  expect(async () => {
    const toast = toasts(page).getByRole("dialog").filter({ hasText: message });
    await toast.getByRole("button", { name: "Undo" }).click({ timeout: 1_000 });
    await expect(toast).toBeHidden({ timeout: 1_000 });
  }).toPass();

async function onPhoneInArabic(page: Page, site: Site, address: string) {
  await site.api("PATCH", "me", { language: "ar" });
  await page.setViewportSize(PHONE);
  await page.emulateMedia({ colorScheme: "dark" });
  await open(page, address);
  await expectAccessible(page, `${address} in Arabic`);
  await site.api("PATCH", "me", { language: null });
}

test.describe("the rental example", () => {
  test.beforeAll(({ site }) => site.api("POST", "examples/rental", {}));

  test("repairs move by mouse, keyboard and touch, and assigning one tells the mechanic", async ({
    page,
    site,
  }) => {
    const [asset] = await site.all("asset");
    const { id } = await site.create("rental_repair", { fault: "Torn belt", asset: asset.id });
    const stored = (key: string) => async () =>
      (await site.api("GET", `models/rental_repair/records/${id}`)).values[key];
    const inLane = (name: string) => expect(card(lane(page, name), "Torn belt")).toBeVisible();
    await open(page, "/m/rental_repair?view=board");
    await expect(page.getByRole("main").getByRole("heading", { level: 2 })).toHaveText([
      "Reported 4",
      "In the workshop 2",
      "Waiting for parts 1",
      "Done 2",
    ]);

    await test.step("by mouse, with Undo", async () => {
      await drag(page, card(page, "Torn belt"), lane(page, "In the workshop"));
      await inLane("In the workshop");
      await expect.poll(stored("state")).toBe("working");
      await undo(page, "Moved Torn belt");
      await inLane("Reported");
      await expect(card(page, "Torn belt")).toHaveCount(1);
    });

    await test.step("by keyboard, twice before the first save has answered", async () => {
      let release = () => {};
      const released = new Promise<void>((resolve) => (release = resolve));
      await page.route(`**/records/${id}`, (route) => released.then(() => route.continue()));
      await card(page, "Torn belt").focus();
      for (const name of ["In the workshop", "Waiting for parts"]) {
        await page.keyboard.press("Shift+ArrowRight");
        await expect(card(lane(page, name), "Torn belt")).toBeFocused();
      }
      release();
      await expect.poll(stored("state")).toBe("waiting");
      await page.keyboard.press("m");
      await expect(page.getByRole("menuitem")).toHaveText(["Reported", "In the workshop", "Done"]);
      await page.getByRole("menuitem", { name: "Done" }).press("Enter");
      await expect(card(lane(page, "Done"), "Torn belt")).toBeFocused();
      await expect.poll(stored("state")).toBe("done");
      await page.keyboard.press("ArrowLeft");
      await expect(lane(page, "Waiting for parts").locator("a:focus")).toHaveCount(1);
    });

    await test.step("by someone else", async () => {
      await site.update("rental_repair", id, { state: "reported" });
      await inLane("Reported");
    });

    await test.step("to a mechanic", async () => {
      const mo = { email: "mo@example.com", password: "a long password" };
      await site.api("POST", "users", { ...mo, name: "Mo", roles: ["mechanic"] });
      await open(page, "/m/rental_repair?layout=board:mechanic&search=torn");
      await drag(page, card(lane(page, "Mechanic: none"), "Torn belt"), lane(page, "Mo"));
      await expect.poll(stored("mechanic")).toMatchObject({ title: "Mo" });
      await site.signIn(mo);
      await expect
        .poll(async () => JSON.stringify(await site.api("GET", "inbox")))
        .toContain("is assigned to you");
      await site.signIn();
      await page.getByRole("link", { name: "Add to Mo" }).click();
      await expect(page.getByRole("combobox", { name: "Mechanic" })).toHaveValue("Mo");
    });

    await test.step("by a long press, on a phone in Arabic", async () => {
      await onPhoneInArabic(page, site, "/m/rental_repair?view=board&search=torn");
      const browser = await page.context().newCDPSession(page);
      const touch = (
        type: "touchStart" | "touchMove" | "touchEnd",
        ...touchPoints: { x: number; y: number }[]
      ) => browser.send("Input.dispatchTouchEvent", { type, touchPoints });
      const start = await middleOf(card(page, "Torn belt"));
      await touch("touchStart", start);
      await expect(page.locator(".cursor-grabbing")).toBeVisible();
      await touch("touchMove", { ...start, x: 10 });
      const last = page.locator("[data-lane]").last();
      await expect(last).toBeInViewport({ ratio: 1 });
      await touch("touchMove", await middleOf(last));
      await expect(last).toHaveAttribute("data-over");
      await touch("touchEnd");
      await expect.poll(stored("state")).toBe("done");
    });
  });

  test("a drop on a workflow's lane runs the action that leads there", async ({ page, site }) => {
    const [{ id, title }] = await site.all("quote", { filter: 'status = "sent"' });
    await open(page, "/m/quote?layout=board:status");
    await expect(lane(page, "Approved").locator("p").first()).toHaveText(/€.*PLN|PLN.*€/);

    await pickUp(page, card(page, title));
    await expect(page.locator("[data-lane][aria-disabled]")).toHaveText([/^In preparation/]);
    await dropOn(page, lane(page, "In preparation"));
    await expect(toasts(page)).toContainText("No action that you can run now takes");

    await drag(page, card(page, title), lane(page, "Rejected"));
    await page.getByRole("textbox", { name: "Reason" }).fill("Too dear");
    await expectAccessible(page, "the action's question");
    await page.getByRole("dialog", { name: "Reject" }).getByRole("button", { name: "Reject" }).click();
    await expect(card(lane(page, "Rejected"), title)).toBeFocused();
    await expect(toasts(page)).toContainText("Reject");
    expect((await site.api("GET", `models/quote/records/${id}`)).values.rejection_reason).toBe("Too dear");
    await undo(page, "Reject");
    await expect(card(lane(page, "Sent"), title)).toBeVisible();
  });
});

test("lanes and groups are paged, and a refusal puts a card back with its reason", async ({ page, site }) => {
  const stage = {
    type: "choice",
    options: [
      { key: "todo", label: "To do" },
      { key: "done", label: "Done" },
    ],
  };
  await site.define(
    named("team"),
    model(
      "task",
      {
        name: "text",
        stage,
        team: reference("team"),
        hours: "integer",
        size: { type: "computed", formula: 'if(hours > 1, "Long", "Short")' },
      },
      {
        list: { columns: ["name", "stage", "hours"], sort: "name" },
        rules: [
          {
            key: "timed",
            type: "check",
            formula: 'stage != "done" or hours > 0',
            message: "Enter the hours first.",
          },
        ],
      },
    ),
  );
  const numbers = Array.from({ length: 60 }, (_, index) => index + 10);
  await site.call(
    "POST",
    "models/team/import?fileName=a.csv",
    ["name", ...numbers.map((n) => `Team ${n}`)].join("\n"),
  );
  const rows = numbers.map((n) => `Task ${n},${n > 11 ? "done" : "todo"},Team ${n},${n > 10 ? 2 : 0}`);
  await site.call("POST", "models/task/import?fileName=a.csv", ["name,stage,team,hours", ...rows].join("\n"));
  await site.create("task", { name: "Task 99", stage: "todo", hours: 1 });

  await test.step("the board", async () => {
    await open(page, "/m/task?layout=board:stage");
    await expect(lane(page, "Done")).toContainText(/Done 58\s*Hours\s*116/);
    await drag(page, card(page, "Task 10"), lane(page, "Done"));
    await expect(toasts(page)).toContainText("Enter the hours first.");
    await expect(card(lane(page, "To do"), "Task 10")).toBeVisible();

    // Its place is beyond the lane's first page.
    await card(page, "Task 99").press("Shift+ArrowRight");
    await expect(lane(page, "Done")).toContainText(/Done 59\s*Hours\s*117/);
    await expect(card(lane(page, "Done"), "Task 99")).toBeFocused();
    await page.keyboard.press("End");
    await lane(page, "Done").hover();
    await page.mouse.wheel(0, 500);
    await expect(lane(page, "Done").getByRole("listitem")).toHaveCount(59);

    await open(page, "/m/task?layout=board:team");
    await expect(page.locator("[data-lane]")).toHaveCount(11);
    await page.getByRole("button", { name: "More lanes" }).scrollIntoViewIfNeeded();
    await expect(card(lane(page, "Team 29"), "Task 29")).toBeAttached();

    await open(page, "/m/task?layout=board:size");
    await expect(page.locator("[data-lane] h2")).toHaveText(["Long 59", "Short 2"]);
    await expect(page.getByRole("button", { name: /^Move/ })).toHaveCount(0);
  });

  await test.step("the grouped table", async () => {
    await open(page, "/m/task?layout=table:stage");
    const heading = (name: string) =>
      page.getByRole("row").filter({ has: page.getByRole("rowheader", { name }) });
    const records = page.locator("tr[data-record]");
    await expect(heading("Done")).toHaveText(/Done 59.*117/);
    await expect(records).toHaveCount(12);
    await expectAccessibleInEveryLook(page, "the grouped table");

    await page.getByRole("button", { name: "To do 2" }).focus();
    for (const key of ["ArrowDown", "x", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
    await expect(page.getByRole("button", { name: "Done 59" })).toBeFocused();
    for (const key of ["ArrowDown", "x", "End", "e"]) await page.keyboard.press(key);
    await page.getByRole("dialog").getByRole("textbox").fill("5");
    await page.keyboard.press("Enter");
    await expect(heading("Done")).toHaveText(/Done 59.*120/);

    await page.getByRole("button", { name: "Show more" }).click();
    await expect(records).toHaveCount(61);
    await expect(page.getByRole("region", { name: /select/i })).toContainText("2 records selected");
    await page.getByRole("button", { name: "Done 59" }).click();
    await expect(records).toHaveCount(2);
    await page.getByRole("checkbox", { name: "Select this page" }).click();
    await expect(page.getByRole("button", { name: /Select all 61/ })).toBeVisible();

    await onPhoneInArabic(page, site, "/m/task?layout=table:stage");
    const done = page.getByRole("button", { name: "Done 59" });
    await expect(done).toHaveAttribute("aria-expanded", "false");
    await done.tap();
    await expect(records).toHaveCount(12);
  });
});
