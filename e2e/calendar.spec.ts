import type { Locator, Page } from "@playwright/test";
import { testOnDatabase } from "./support/databases";
import { model } from "./support/models";
import { untilReady } from "./support/ready";
import { expectAccessible, expectAccessibleInEveryLook, PHONE } from "./support/screens";
import type { Site } from "./support/site";
import { expect, open } from "./support/test";

const test = testOnDatabase();

type Point = [x: number, y: number];

const bar = (scope: Page | Locator, title: string) => scope.locator(`a[data-record][aria-label*="${title}"]`);
const dayCell = (page: Page, day: string) => page.locator(`a[data-day="${day}"]`);
const settled = (page: Page) => expect(page.locator("main [aria-busy=true]")).toHaveCount(0);

/** A point of an element, by shares of its width and height. */
async function pointOf(target: Locator, across = 0.5, down = 0.5): Promise<Point> {
  const { x, y, width, height } = (await target.boundingBox())!;
  return [x + across * width, y + down * height];
}

async function drag(page: Page, from: Point, to: Point) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

async function press(target: Locator, ...keys: string[]) {
  await target.focus();
  for (const key of keys) await target.page().keyboard.press(key);
}

/** Waits until a record has these values, with references as their ids, and the screen has read them. */
async function expectStored(page: Page, site: Site, path: string, wanted: Record<string, unknown>) {
  const stored = async () => {
    const { values } = await site.api("GET", path);
    return Object.fromEntries(Object.keys(wanted).map((key) => [key, values[key]?.id ?? values[key]]));
  };
  await expect.poll(stored).toEqual(wanted);
  await settled(page);
}

test("Bookings: the timeline shows them by asset, and a drag onto a taken day is refused, naming the clash", async ({
  page,
  site,
}) => {
  await site.api("POST", "examples/rental");
  const [[digger, spare], [ann, bob]] = [await site.all("asset"), await site.all("rental_customer")];
  const book = (customer: any, starts_on: string, ends_on: string) =>
    site.create("booking", { asset: digger.id, customer: customer.id, starts_on, ends_on });
  const [first, second] = [
    await book(ann, "2020-03-10", "2020-03-12"),
    await book(bob, "2020-03-16", "2020-03-16"),
  ];
  const stored = (values: Record<string, unknown>) =>
    expectStored(page, site, `models/booking/records/${second.id}`, values);
  const row = (asset: any) => page.getByRole("group", { name: asset.title, exact: true });
  const on = (asset: any, day: number) => pointOf(row(asset).locator("[data-axis]"), (day - 0.5) / 31);

  await open(page, "/m/booking?view=by_asset&date=2020-03-01");
  await expect(row(digger).locator("[data-record]")).toHaveCount(2);
  await drag(page, await on(digger, 16), await on(digger, 12));
  await expect(page.getByText(/This overlaps/).first()).toContainText(first.title);
  await expect(bar(page, bob.title)).toHaveAccessibleName(/16 Mar 2020/);
  await stored({ starts_on: "2020-03-16" });

  // An asset with no booking has a row too.
  await drag(page, await on(digger, 16), await on(spare, 12));
  await stored({ asset: spare.id, starts_on: "2020-03-12", ends_on: "2020-03-12" });
  await expect(page).not.toHaveURL(/open=/);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(bar(row(digger), bob.title)).toHaveAccessibleName(/16 Mar 2020/);

  await site.api("POST", `models/booking/records/${first.id}/actions/cancel`, {});
  await expect(bar(page, ann.title)).toHaveCount(0);
  await drag(page, await on(digger, 16), await on(digger, 12));
  await stored({ asset: digger.id, starts_on: "2020-03-12" });
  await drag(page, await pointOf(bar(page, bob.title).locator("[data-grip=end]")), await on(digger, 14));
  await stored({ starts_on: "2020-03-12", ends_on: "2020-03-14" });
  await press(bar(page, bob.title), "Space", "ArrowDown", "ArrowRight", "Shift+ArrowRight", "Space");
  await stored({ asset: spare.id, starts_on: "2020-03-13", ends_on: "2020-03-16" });
  await expect(bar(row(spare), bob.title)).toBeFocused();

  await page.getByRole("searchbox", { name: "Asset" }).fill(digger.values.serial);
  await page.getByRole("button", { name: "1 in other rows" }).click();
  await expect(page.getByRole("dialog", { name: "1 in other rows" })).toContainText(bob.title);
  await page.keyboard.press("Escape");
  await page.mouse.click(...(await on(digger, 20)));
  await expect(page).toHaveURL(`/m/booking/new?starts_on=2020-03-20&ends_on=2020-03-20&asset=${digger.id}`);
  await expect(page.getByRole("combobox", { name: "Asset" })).toHaveValue(digger.title);
});

test("a calendar keeps its place, moves the open record, and says why a bar stays", async ({
  page,
  site,
}) => {
  const lock = { when: 'name = "Audit"', message: "An audit is fixed." };
  await site.define(model("visit", { name: "text", day: "date" }, { lock }));
  await site.createEach("visit", { name: "Audit", day: "2020-03-10" }, { name: "Far", day: "2021-07-01" });
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const dragTo = async (title: string, day: string) =>
    drag(page, await pointOf(bar(page, title)), await pointOf(dayCell(page, day)));
  await open(page, "/m/visit?layout=calendar:day&date=2020-03-10");

  await dragTo("Audit", "2020-03-19");
  await expect(page.getByText(lock.message).first()).toBeVisible();

  await dayCell(page, "2020-03-04").click();
  await untilReady(page);
  await page.getByRole("textbox", { name: "Name" }).fill("Survey");
  await button("Save and close").click();
  await expect(bar(page, "Survey")).toHaveAccessibleName(/4 Mar 2020/);

  await bar(page, "Survey").click();
  const day = page.getByRole("complementary").getByLabel("Day", { exact: true });
  await expect(day).toHaveValue("04/03/2020");
  await dragTo("Survey", "2020-03-05");
  await expect(day).toHaveValue("05/03/2020");

  await open(page, "/m/visit?layout=calendar:day&zoom=week&date=2020-03-10&search=far");
  await button("All matches").click();
  await expect(page.getByRole("dialog", { name: "All matches" }).getByRole("link")).toHaveText(["Far"]);
  await page.keyboard.press("Escape");
  await button("Save view").click();
  await page.getByRole("textbox", { name: "Name" }).fill("Far away");
  await button("Save").click();
  await expect(page).toHaveURL(/view=\w+&zoom=week&date=2020-03-10$/);
});

test.describe("in London", () => {
  test.use({ timezoneId: "Europe/London", locale: "en-GB" });

  test("a calendar has the reader's days and hours across a change of the clocks, and leaves nothing out", async ({
    page,
    site,
  }) => {
    const fields = [
      { key: "name", type: "text" },
      ...["starts", "ends"].map((key) => ({ key, type: "datetime" })),
    ];
    await site.define({ key: "call", title: "name", fields });
    const call = (name: string, starts?: string, ends?: string) => ({ name, starts, ends });
    const [review] = await site.createEach(
      "call",
      call("Review", "2026-03-27T10:00:00Z", "2026-03-27T11:00:00Z"),
      call("Late", "2026-03-30T23:30:00Z"),
      call("Tour", "2026-01-05T10:00:00Z", "2026-03-03T00:00:00Z"),
      call("Someday"),
      ...Array.from({ length: 9 }, (_, index) => call(`Crowd ${index}`, `2026-03-11T1${index}:00:00Z`)),
    );
    const stored = (starts: string, ends: string) =>
      expectStored(page, site, `models/call/records/${review}`, {
        starts: `${starts}:00.000Z`,
        ends: `${ends}:00.000Z`,
      });
    const expectOn = async (target: Locator, day: string) => {
      const [[x, y], cell] = [await pointOf(target), (await dayCell(page, day).boundingBox())!];
      expect([Math.floor((x - cell.x) / cell.width), Math.floor((y - cell.y) / cell.height)]).toEqual([0, 0]);
    };

    await open(page, "/m/call?layout=calendar:starts,ends&date=2026-03-27");
    await expect(page.locator("a[data-day]").first()).toHaveAccessibleName(/Monday,? 23 February/);
    await expectOn(bar(page, "Late"), "2026-03-31");
    await expect(bar(page, "Tour")).toHaveCount(2);
    await expectOn(bar(page, "Tour").last(), "2026-03-02");
    await page.getByRole("button", { name: `+ ${9 - (await bar(page, "Crowd").count())} more` }).click();
    await expect(page.getByRole("dialog").getByRole("listitem")).toHaveCount(9);
    await page.keyboard.press("Escape");
    await page.getByRole("button", { name: "1 with no date" }).click();
    await expect(page.getByRole("dialog").getByRole("link")).toHaveText(["Someday"]);
    await page.keyboard.press("Escape");

    await drag(page, await pointOf(bar(page, "Review")), await pointOf(dayCell(page, "2026-03-29")));
    await stored("2026-03-29T09:00", "2026-03-29T10:00");
    await page.getByRole("button", { name: "Week", exact: true }).click();
    await expect(page.getByRole("heading", { name: /23 ?– ?29 Mar 2026/ })).toBeVisible();
    await settled(page);
    const sunday = page.locator("[data-axis=down]").last();
    await drag(
      page,
      await pointOf(bar(page, "Review").locator("[data-grip=end]")),
      await pointOf(sunday, 0.5, 12.4 / 24),
    );
    await stored("2026-03-29T09:00", "2026-03-29T11:30");
    await press(bar(page, "Review"), "Space", "ArrowLeft", "ArrowDown", "Enter");
    await stored("2026-03-28T10:15", "2026-03-28T12:45");
    await press(bar(page, "Review"), "Space", "ArrowLeft", "Escape");
    await expect(bar(page, "Review")).toHaveAccessibleName(/28 Mar 2026, 10:15/);
    await expectAccessibleInEveryLook(page, "a week");

    await page.getByRole("button", { name: "Agenda" }).click();
    await page.getByRole("link", { name: "Late" }).click();
    await expect(page.locator("main aside")).toContainText("Late");
    await expect(page).toHaveURL(/zoom=agenda/);
    await open(page, "/m/call?layout=calendar:starts,ends&date=2026-03-27");
    await press(dayCell(page, "2026-03-27"), "ArrowDown", "Enter");
    await expect(page).toHaveURL(/new\?starts=2026-04-03T08%3A00.*ends=2026-04-03T09%3A00/);
    await expect(page.locator("main input[value='09:00'], main input[value$=' 09:00']")).toHaveCount(1);
  });
});

test.describe("on a phone in Arabic", () => {
  test.use({ viewport: PHONE, hasTouch: true, isMobile: true, locale: "ar-EG", colorScheme: "dark" });

  test("a finger that rests on a bar drags an adopted row, and a computed date stays where it is", async ({
    page,
    site,
    database,
  }) => {
    await database.run(`CREATE TYPE public.crew AS ENUM ('north', 'south');
      CREATE TABLE public.shift (id serial PRIMARY KEY, name text, starts date, ends date, crew public.crew)`);
    await site.api("POST", "schema/adopt", { schemas: ["public"] });
    await site.define({ key: "shift", fields: [{ key: "due", type: "computed", formula: "ends + 1" }] });
    const { id } = await site.create("shift", {
      name: "جرد",
      starts: "2026-03-02",
      ends: "2026-03-02",
      crew: "north",
    });
    const stored = (values: Record<string, unknown>) =>
      expectStored(page, site, `models/shift/records/${id}`, values);
    const screen = await page.context().newCDPSession(page);
    const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...points: Point[]) =>
      screen.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y]) => ({ x, y })) });
    const slide = async (from: Locator, to: Point) => {
      await touch("touchStart", await pointOf(from));
      await expect(bar(page, "جرد")).toHaveCSS("opacity", "0.45");
      await touch("touchMove", to);
      await touch("touchEnd");
    };

    await open(page, "/m/shift?layout=calendar:starts,ends&date=2026-03-02");
    await expect(page.locator("a[data-day]").first()).toHaveAttribute("data-day", "2026-02-28");
    await expectAccessible(page, "a month");
    await slide(bar(page, "جرد"), await pointOf(dayCell(page, "2026-03-10")));
    await stored({ starts: "2026-03-10", ends: "2026-03-10" });
    await press(bar(page, "جرد"), "Space", "ArrowLeft", "Space");
    await stored({ starts: "2026-03-11", ends: "2026-03-11" });

    await open(page, "/m/shift?layout=timeline:starts,ends,crew&zoom=week&date=2026-03-11");
    await expectAccessible(page, "a timeline");
    const [[x], [, y]] = [
      await pointOf(bar(page, "جرد")),
      await pointOf(page.getByRole("group", { name: "South" })),
    ];
    await slide(bar(page, "جرد"), [x, y]);
    await stored({ starts: "2026-03-11", crew: "south" });

    await open(page, "/m/shift?layout=calendar:due&date=2026-03-02");
    await expect(bar(page, "جرد")).not.toHaveAttribute("aria-describedby");
    await expect(page.locator("a[data-day], [data-grip]")).toHaveCount(0);
    await bar(page, "جرد").tap();
    await expect(page).toHaveURL(/open=/);
  });
});
