import type { Page } from "@playwright/test";
import { TIME_ZONE_COOKIE } from "../lib/i18n/locale";
import { onRecord } from "./support/crash";
import { input, save } from "./support/form";
import { model, named, reference } from "./support/models";
import { expectAccessible } from "./support/screens";
import { expect, open, pick, testOnSite } from "./support/test";

const test = testOnSite();

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const dialog = (page: Page, name: string | RegExp) => page.getByRole("dialog", { name });
const submit = (page: Page) => page.keyboard.press("Control+s");
const undoFromToast = (page: Page) =>
  page.getByLabel("Notifications").getByText("Undo", { exact: true }).first().click();

async function fill(page: Page, values: Record<string, string>) {
  for (const [label, text] of Object.entries(values)) await input(page, label).fill(text);
}

test("unique together is refused while records break it, and then holds in each language", async ({
  page,
  site,
  designer,
}) => {
  await site.define(
    named("author"),
    named("post"),
    model("vote", { name: "text", author: reference("author"), post: reference("post") }),
  );
  const [author] = await site.createEach("author", { name: "Ada" });
  const [post] = await site.createEach("post", { name: "Engines" });
  const [, second] = await site.createEach(
    "vote",
    { name: "First", author, post },
    { name: "Second", author, post },
  );

  await designer.startRule("vote", "Unique together", {
    Fields: ["Author", "Post"],
    "Message (English)": "One vote each.",
    "Message (Polish)": "Każdy ma jeden głos.",
  });
  await submit(page);
  await expect(dialog(page, "Unique together").getByRole("alert").getByRole("link")).toHaveText([
    "First",
    "Second",
  ]);
  await expectAccessible(page, "broken rule");
  await site.api("DELETE", `models/vote/records/${second}`);
  await submit(page);
  await expect(button(page, "Unique together Author and Post One vote each.")).toBeVisible();

  await open(page, "/m/vote/new");
  await pick(page, "Author", "Ada");
  await pick(page, "Post", "Engines");
  await submit(page);
  for (const label of ["Author", "Post"]) {
    await expect(input(page, label)).toHaveAccessibleDescription("One vote each. See First.");
  }
  const inPolish = await site.call(
    "POST",
    "models/vote/records",
    { values: { author, post } },
    { "accept-language": "pl" },
  );
  expect(inPolish.body.errors[0].message).toBe("Każdy ma jeden głos.");

  await open(page, "/settings/models/vote");
  await page.getByRole("button", { name: /^Unique together/ }).click();
  await button(page, "Remove rule").click();
  await expect(page.getByText("No rules yet.")).toBeVisible();
  expect((await site.create("vote", { author, post })).version).toBe(1);
});

test("consultations of one day cannot overlap, and the form names the clash", async ({
  page,
  site,
  designer,
}) => {
  await site.define(model("consultation", { name: "text", day: "date", start: "time", end: "time" }));
  await site.create("consultation", { name: "Taken", day: "2026-05-04", start: "17:00", end: "17:15" });
  await designer.startRule("consultation", "No overlap", {
    "Starts at": ["Start"],
    "Ends at": ["End"],
    "Separately for each": ["Day"],
  });
  await expectAccessible(page, "no overlap");
  await submit(page);
  await expect(button(page, "No overlap Start – End, per Day")).toBeVisible();

  await open(page, "/m/consultation/new?day=2026-05-04");
  for (const [Start, End, problem] of [
    ["17:10", "17:20", "This overlaps Taken."],
    ["17:05", "17:10", "This overlaps Taken."],
    ["16:00", "18:00", "This overlaps Taken."],
    ["16:00", "", "This overlaps Taken."],
    ["19:00", "18:00", "End cannot be before Start."],
  ]) {
    await fill(page, { Start, End });
    await submit(page);
    await expect(input(page, "End")).toHaveAccessibleDescription(problem);
  }
  await fill(page, { Start: "17:15", End: "17:30" });
  await save(page);
  await site.create("consultation", { day: "2026-05-05", start: "17:00", end: "17:15" });
  expect(await site.column("consultation", "start", { sort: "day,start" })).toEqual([
    "17:00:00",
    "17:15:00",
    "17:00:00",
  ]);
});

test("a shift that runs past midnight blocks the next day", async ({ page, site, designer }) => {
  await site.define(model("shift", { name: "text", start: "datetime", end: "datetime" }));
  await designer.rule("shift", "No overlap", { "Starts at": ["Start"], "Ends at": ["End"] });
  await open(page, "/m/shift/new");
  await fill(page, { Name: "Night", Start: "04/05/2026 23:30", End: "05/05/2026 00:45" });
  await save(page);
  await open(page, "/m/shift/new");
  await fill(page, { Start: "05/05/2026 00:30", End: "05/05/2026 02:00" });
  await submit(page);
  await expect(input(page, "Start")).toHaveAccessibleDescription("This overlaps Night.");
});

test("a first visit shows times in the browser's zone", async ({ page, context, site }) => {
  await site.define(model("launch", { name: "text", at: "datetime" }));
  await site.create("launch", { name: "Dawn", at: "2026-05-04T12:30:00Z" });
  await context.clearCookies({ name: TIME_ZONE_COOKIE });
  await open(page, "/m/launch");
  await expect(page.getByRole("row", { name: "Dawn" })).toContainText("5:30");
});

test("an application is saved half-finished, and a decision needs its date", async ({
  page,
  site,
  designer,
}) => {
  await site.define(
    model("application", {
      name: "text",
      email: { type: "email", required: true },
      accepted: "boolean",
      decided: "date",
    }),
  );
  await designer.allowDrafts("application");
  await designer.rule("application", "Check", {
    "Must be true": "accepted = null or decided != null",
    "Show the message at": ["Decided"],
    "Message (English)": "A decision needs its date.",
  });

  await open(page, "/m/application/new");
  await input(page, "Accepted").selectOption("No");
  await button(page, "Save as draft").click();
  await page.waitForURL(/\/\d+$/);
  await button(page, "Finish").click();
  await expect(input(page, "Email")).toHaveAccessibleDescription("Email is required.");
  await fill(page, { Email: "ola@example.com" });
  await button(page, "Finish").click();
  await expect(input(page, "Decided")).toHaveAccessibleDescription("A decision needs its date.");
  await fill(page, { Decided: "01/03/2026" });
  await button(page, "Finish").click();
  await expect(page.getByText("This is a draft.")).toBeHidden();
  expect(await site.column("application", "accepted", { filter: "not _draft" })).toEqual([false]);
});

test("a change of type shows its plan, loses values only with leave, and is undone exactly", async ({
  page,
  site,
  designer,
}) => {
  await site.define(model("parcel", { name: "text", weight: "text" }));
  const [, edited] = await site.createEach(
    "parcel",
    { name: "Books", weight: "007" },
    { name: "Lamp", weight: "12" },
    { name: "Piano", weight: "heavy" },
  );
  const weights = () => site.column("parcel", "weight", { sort: "name" });

  await designer.retype("parcel", "Weight", "Whole number");
  await submit(page);
  const plan = dialog(page, "Change Weight?");
  await expect(plan).toContainText("From Text to Whole number");
  await expect(plan).toContainText("2 values convert");
  await expect(plan).toContainText("1 value does not convert");
  await expect(plan.getByRole("cell")).toHaveText(
    [
      ["Piano", "heavy", "Empty"],
      ["Books", "007", "7"],
      ["Lamp", "12", "12"],
    ].flat(),
  );
  await expect(button(page, "Apply")).toBeDisabled();
  await expectAccessible(page, "plan");
  await plan.getByLabel("Accept the loss of 1 value").check();
  await button(page, "Apply").click();
  await expect(plan).toBeHidden();
  expect(await weights()).toEqual([7, 12, null]);

  await site.update("parcel", edited, { weight: 13 });
  await undoFromToast(page);
  await dialog(page, /^Undo change/)
    .getByRole("button", { name: "Undo" })
    .click();
  await expect(page.getByRole("main").getByRole("listitem").first()).toContainText("Undoes change");
  expect(await weights()).toEqual(["007", "13", "heavy"]);
});

test("a narrower scale or length, and a removed option, show what would not fit", async ({
  page,
  site,
  designer,
}) => {
  const options = [{ key: "whole_bean" }, { key: "ground" }];
  await site.define(
    model("bag", { name: "text", price: { type: "decimal", scale: 2 }, grind: { type: "choice", options } }),
  );
  await site.create("bag", { name: "Yirgacheffe", price: "1200.55", grind: "whole_bean" });

  for (const [field, narrow, shown] of [
    ["Price", () => page.getByLabel("Decimal places").fill("1"), ["1,200.55", "1,200.6"]],
    ["Grind", () => button(page, "Remove this option").first().click(), ["Whole bean", "Empty"]],
    ["Name", () => page.getByLabel("Maximum length").fill("5"), ["Yirgacheffe", "Yirga"]],
  ] as const) {
    await designer.edit("bag", field);
    await narrow();
    await submit(page);
    await expect(dialog(page, `Change ${field}?`).getByRole("cell")).toHaveText(["Yirgacheffe", ...shown]);
    await page.getByLabel("Accept the loss of 1 value").check();
    await button(page, "Apply").click();
    await expect(dialog(page, field)).toHaveCount(0);
  }
  expect((await site.all("bag"))[0].values).toEqual({ name: "Yirga", price: "1200.6", grind: null });
});

test("text that reads in two ways is asked about", async ({ page, site, designer }) => {
  await site.define(model("invoice", { name: "text", total: "text" }));
  await site.create("invoice", { name: "Roof", total: "1.200" });
  await designer.retype("invoice", "Total", "Decimal");
  await submit(page);
  const plan = dialog(page, "Change Total?");
  await expect(plan).toContainText("What does “1.200” mean?");
  await expect(button(page, "Apply")).toBeDisabled();
  await plan.getByLabel("the point separates thousands").check();
  await expect(plan.getByRole("cell")).toHaveText(["Roof", "1.200", /^1200/]);
  await button(page, "Apply").click();
  await expect(plan).toBeHidden();
  expect((await site.column("invoice", "total")).map(Number)).toEqual([1200]);
});

test("a designer that was opened before another's change shows the clash", async ({ page, site }) => {
  await site.define(named("branch"));
  await open(page, "/settings/models/branch");
  await site.define(model("branch", { zip: "text" }));
  await site.create("branch", { name: "Dresden", zip: "01067" });
  await button(page, "Add field").click();
  await page.getByRole("button", { name: /^Whole number [A-Z]/ }).click();
  await submit(page);
  await expect(input(page, "Label (English)")).toHaveAccessibleDescription("Enter a label.");
  await fill(page, { "Label (English)": "Zip" });
  await submit(page);
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("since you began: Branch › Zip");
  expect(await site.column("branch", "zip")).toEqual(["01067"]);
});

test("a model with records becomes a subtype, once its plan is accepted", async ({ page, site }) => {
  await site.define(named("party"), named("supplier"));
  await site.create("supplier", { name: "Acme" });
  await open(page, "/settings/models/supplier");
  await button(page, "Model settings").click();
  await input(page, "Subtype of").selectOption("party");
  await submit(page);
  await expect(dialog(page, "Change Supplier?")).toContainText(
    "Merge “Name” in Supplier with the parent’s field",
  );
  await button(page, "Apply").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  expect(await site.column("party", "name")).toEqual(["Acme"]);
});

test("a long conversion shows its progress, in its dialog and among the jobs", async ({
  page,
  context,
  site,
  designer,
}) => {
  const count = 2_500;
  await site.define(model("box"), model("item", { box: reference("box", "items"), size: "text" }));
  const create = Array.from({ length: count }, (_, size) => ({ values: { size: String(size) } }));
  await site.api("POST", "models/box/records", { values: {}, children: { items: { create } } });
  const [last] = await site.all("item", { filter: `size = "${count - 1}"` });

  await designer.retype("item", "Size", "Whole number");
  await submit(page);
  await expect(dialog(page, "Change Size?")).toContainText("2,500 values convert");
  // The conversion cannot finish its last batch while this is held.
  const obstacle = await onRecord(site, last.id, "SELECT FROM $table WHERE id = $1 FOR UPDATE");
  const jobs = await context.newPage();
  try {
    await button(page, "Apply").click();
    await expect(page.getByRole("progressbar")).toHaveText(/[1-9]\d%/);
    await open(jobs, "/settings/jobs");
    await expect(jobs.getByRole("progressbar", { name: "Converting values" })).toHaveText(/[1-9]\d%/);
    await expectAccessible(jobs, "jobs");
  } finally {
    await obstacle.end();
  }
  await expect(jobs.getByRole("listitem").filter({ hasText: "Converting values" }).first()).toContainText(
    "Done",
  );
  await expect(dialog(page, "Size")).toHaveCount(0);
  expect(await site.column("item", "size", { filter: `size > ${count - 2}` })).toEqual([count - 1]);
});

test("a removed field comes back with its values, unless a later change is in the way", async ({
  page,
  site,
  designer,
}) => {
  await site.define({
    ...model("plant", { name: "text", height: "integer" }),
    list: { columns: ["name", "height"] },
  });
  await site.create("plant", { name: "Fern", height: 40 });
  const removeHeight = async () => {
    await designer.edit("plant", "Height");
    await button(page, "Remove field…").click();
    await expect(page.getByText("1 record has a value in this field")).toBeVisible();
    await button(page, "Remove").click();
    await expect(dialog(page, "Height")).toHaveCount(0);
    expect((await site.all("plant"))[0].values).toEqual({ name: "Fern" });
  };

  await removeHeight();
  await undoFromToast(page);
  await expect(page.getByRole("region", { name: "Form preview" }).getByLabel("Height")).toBeVisible();
  expect(await site.column("plant", "height")).toEqual([40]);

  await removeHeight();
  const { change: later } = await site.define(model("plant", { height: "text" }));
  const removal = later - 1;
  await page.getByRole("link", { name: "Changes" }).click();
  await button(page, `Undo change ${removal}`).click();
  const blocked = dialog(page, `Undo change ${removal}?`);
  await expect(blocked.getByRole("listitem")).toContainText("Add the field “Height” to Plant");
  await expect(blocked.getByRole("button", { name: "Undo" })).toBeDisabled();
  await expectAccessible(page, "blocked undo");
  await button(page, "Cancel").click();

  for (const change of [later, removal]) {
    await button(page, `Undo change ${change}`).click();
    await dialog(page, `Undo change ${change}?`).getByRole("button", { name: "Undo" }).click();
    await expect(page.getByText(`Undoes change ${change}`)).toBeVisible();
  }
  expect(await site.column("plant", "height")).toEqual([40]);
});

test("a change says which import it waits for, and is saved after it", async ({ page, site, context }) => {
  await site.define(model("trolley", { code: "text", weight: "integer" }, { plural: "Trolleys" }));
  const { id } = await site.create("trolley", { code: "a", weight: 1 });
  const waiting = "An import into Trolleys is running. The change will be saved when it has finished.";

  // The import cannot finish while its one record is locked.
  const obstacle = await onRecord(site, id, "SELECT FROM $table WHERE id = $1 FOR UPDATE");
  try {
    await site.call("POST", "models/trolley/import?match=code", "code,weight\na,2", {
      prefer: "respond-async",
    });
    const blocked =
      "SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))";
    await expect.poll(async () => (await obstacle.query(blocked)).rowCount).toBeGreaterThan(0);

    await open(page, "/settings/models/trolley");
    await button(page, "Model settings").click();
    await page.getByLabel("Label (English)", { exact: true }).fill("Cart");
    await submit(page);
    await expect(page.getByText(waiting)).toBeVisible();
    await button(page, "Cancel").click();
    await expect(page.getByText("Leaving does not stop the save.")).toBeVisible();
    await button(page, "Keep waiting").click();

    const jobs = await context.newPage();
    await open(jobs, "/settings/jobs");
    await expect(jobs.getByRole("listitem").filter({ hasText: waiting })).toContainText(
      /Changing definitions.*Waiting/,
    );
    await jobs.close();
  } finally {
    await obstacle.end();
  }

  await expect(page.getByRole("heading", { name: /^Cart/, level: 1 })).toBeVisible();
  await expect(page.getByText(waiting)).toBeHidden();
  expect(await site.column("trolley", "weight")).toEqual([2]);
});
