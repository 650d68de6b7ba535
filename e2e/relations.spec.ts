import { addCondition, asText, chooseWork } from "./support/builders";
import { readFile } from "node:fs/promises";
import { addRow, choose, input, save } from "./support/form";
import { cells, expect, open, pick, test } from "./support/test";

test.beforeAll(async ({ site }) => {
  for (const name of ["college", "depot"]) {
    await site.api("POST", "schema/apply", await readFile(`examples/${name}.json`, "utf8"));
  }
});

test("rows are edited inline, totals follow them, and one bad row saves nothing and loses nothing", async ({
  page,
  site,
}) => {
  const [customer] = await site.all("customer");
  await open(page, `/m/order/new?customer=${customer.id}`);
  for (const [row, kilos] of [
    [1, "2"],
    [2, "3"],
  ] as const) {
    await addRow(page, "Order lines");
    await pick(page, `Coffee, row ${row}`, "House Espresso");
    await expect(input(page, `Price per kg, row ${row}`)).not.toHaveValue("");
    await input(page, `Price per kg, row ${row}`).fill("10");
    await input(page, `Kilograms, row ${row}`).fill(kilos);
  }
  await expect(input(page, "Total")).toHaveText("€50.00");

  const [{ id: coffee }] = await site.all("coffee", { search: "House Espresso" });
  const orders = (await site.all("order")).length;
  await site.api("PATCH", `models/coffee/records/${coffee}`, { values: { in_season: false } });
  await page.keyboard.press("Control+s");
  await expect(input(page, "Coffee, row 1")).toHaveAccessibleDescription(/not one of the choices/);
  await expect(input(page, "Coffee, row 1")).toBeFocused();
  expect(await site.all("order")).toHaveLength(orders);
  await site.api("PATCH", `models/coffee/records/${coffee}`, { values: { in_season: true } });
  await save(page);
  await page.waitForURL(/order\/\d+$/);

  await expect(input(page, "Kilograms, row 2")).toHaveValue("3.0");
  await page.getByRole("button", { name: "Remove row 1" }).click();
  await input(page, "Discount, row 2").fill("50");
  await expect(input(page, "Total")).toHaveText("€15.00");
  await save(page);
  await expect(input(page, "Discount, row 1")).toHaveValue("50");

  const original = page.url();
  await input(page, "Kilograms, row 1").fill("1");
  await choose(page, "Save as new");
  await page.waitForURL((url) => url.href !== original);
  await expect(input(page, "Total")).toHaveText("€5.00");
  expect((await site.api("GET", `models/order/records/${original.split("/").at(-1)}`)).values.total).toBe(
    "15.00",
  );
});

test("a row's choices see the parent's unsaved values", async ({ page, site }) => {
  for (const [course, exam] of [
    ["Maths", "Algebra"],
    ["Art", "Drawing"],
  ]) {
    await site.create("exam", { name: exam, course: (await site.create("course", { name: course })).id });
  }
  await open(page, "/m/exam/new");
  await pick(page, "Course", "Maths");
  await addRow(page, "Exams to pass first");
  await input(page, "Pass first, row 1").click();
  await expect(page.getByRole("option")).toHaveText(["Algebra", "Add new"]);
  await page.getByRole("option", { name: "Algebra" }).click();
  await pick(page, "Course", "Art");
  await expect(input(page, "Pass first, row 1")).toHaveAccessibleDescription(/no longer one of the choices/);
  await pick(page, "Pass first, row 1", "Drawing");
  await save(page);
});

test("an item is picked in three steps, in each row on its own, and arrives filled in", async ({
  page,
  site,
}) => {
  const codes = [
    ["Bolts", "A", 10],
    ["Bolts", "B", 20],
    ["Nuts", "C", 30],
  ] as const;
  for (const [group, run, number] of codes) await site.create("catalogue_item", { group, run, number });
  await open(page, "/m/delivery/new");
  for (const [index, [group, run, number]] of codes.slice(1).entries()) {
    await addRow(page, "Transactions");
    const row = page.getByRole("group", { name: `Item, row ${index + 1}` });
    await row.getByLabel("Group").selectOption(group);
    await expect(row.getByLabel("Run").getByRole("option")).toHaveText([
      "Run…",
      ...codes.filter((code) => code[0] === group).map((code) => code[1]),
    ]);
    await row.getByLabel("Run").selectOption(run);
    await row.getByLabel("Number").selectOption({ label: String(number) });
  }
  await save(page);
  const transactions = await site.all("transaction");
  expect(transactions.map(({ title }) => title)).toEqual(["Bolts/B/20", "Nuts/C/30"]);
  const { text } = await site.call("GET", `/m/transaction/${transactions[1].id}`);
  expect([...text.matchAll(/<option[^>]* selected=""[^>]*>([^<]*)/g)].map(([, label]) => label)).toEqual([
    "Nuts",
    "C",
    "30",
  ]);
});

test("gross sets net and net sets gross, also while the parent's VAT changes", async ({ page, site }) => {
  const { id } = await site.create("catalogue_item", { group: "Pins", run: "A", number: 1 });
  await open(page, `/m/catalogue_item/${id}`);
  await addRow(page, "Prices");
  await input(page, "Net, row 1").fill("10");
  await expect(input(page, "Gross, row 1")).toHaveValue("12.30");
  await input(page, "Gross, row 1").fill("108");
  await input(page, "VAT, %").fill("8");
  await expect(input(page, "Net, row 1")).toHaveValue("100.00");
  await save(page);
  expect(await site.all("price")).toMatchObject([{ values: { net: "100.00", gross: "108.00" } }]);
});

test("a long many-to-many is edited from either side without being loaded", async ({ page, site }) => {
  const followed = [];
  for (let number = 100; number < 160; number += 1) {
    followed.push((await site.create("student", { name: `Pupil ${number}` })).id);
  }
  const fan = await site.create("student", { name: "Fan", follows: followed.slice(0, 55) });
  expect((await site.call("GET", `/m/student/${fan.id}`)).text).not.toContain("Pupil 150");

  await open(page, `/m/student/${fan.id}`);
  await page.getByLabel("Find among these").fill("150");
  await page.getByRole("button", { name: "Remove Pupil 150" }).click();
  await pick(page, "Follows", "Pupil 159");
  await save(page);
  const follows = async () =>
    (await site.api("GET", `models/student/records/${fan.id}`)).values.follows.map(({ title }: any) => title);
  expect((await follows()).slice(-6)).toEqual(
    [149, 151, 152, 153, 154, 159].map((number) => `Pupil ${number}`),
  );

  await open(page, `/m/student/${followed[0]}`);
  await page.getByRole("tab", { name: "Students · Follows" }).click();
  await page.getByRole("button", { name: "Unlink Fan" }).click();
  await expect(page.getByText("There are none yet.")).toBeVisible();
  expect(await follows()).not.toContain("Pupil 100");
  await pick(page, "Link a record…", "Fan");
  await expect(page.getByRole("tabpanel").getByRole("link", { name: "Fan", exact: true })).toBeVisible();
});

test("a parent lists its subtypes, a field is added from an open form, and a car becomes a truck", async ({
  page,
  site,
}) => {
  await site.define({ key: "car", fields: [{ key: "axles", type: "integer", min: 2, default: 2 }] });
  const car = await site.create("car", { name: "Pickup", mileage: 900 });
  await open(page, "/m/vehicle");
  await page.getByRole("button", { name: "New" }).click();
  await page.getByRole("menuitem", { name: "Truck" }).click();
  await input(page, "Name").fill("Volvo");
  await input(page, "Load, kg").fill("9000");

  await choose(page, "Add a field");
  await page.getByRole("button", { name: /^Text / }).click();
  await page.getByLabel("Label (English)").fill("Axles");
  await page.getByRole("button", { name: "Use Axles as in Car" }).click();
  await expect(page.getByLabel("Minimum")).toHaveValue("2");
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
  await expect(input(page, "Axles")).toHaveValue("2");
  await input(page, "Axles").fill("4");
  await page.getByRole("button", { name: "Save and close" }).click();
  await page.waitForURL("**/m/vehicle");
  await expect.poll(() => cells(page, "Type")).toEqual(["Car", "Truck"]);
  expect([await cells(page, "Axles"), await cells(page, "Load, kg")]).toEqual([
    ["2", "4"],
    ["", "9,000"],
  ]);

  await page.getByRole("link", { name: "Pickup" }).click();
  await choose(page, "Change type to Truck");
  await expect(page.getByRole("note")).toContainText("It will no longer have Mileage, Maker");
  await input(page, "Load, kg").fill("800");
  await page.keyboard.press("Control+s");
  await page.waitForURL(`**/m/truck/${car.id}`);
  expect(await site.api("GET", `models/vehicle/records/${car.id}`)).toMatchObject({
    model: "truck",
    values: { name: "Pickup", load: 800 },
  });
});

test("a subtype, its override and a total are made in the designer with no formula typed", async ({
  page,
  site,
}) => {
  const drawer = page.getByRole("dialog").filter({ has: page.getByRole("button", { name: "Cancel" }) });
  const submit = async (name = "Save") => {
    await drawer.getByRole("button", { name, exact: true }).click();
    await expect(drawer).toBeHidden();
  };
  await open(page, "/settings/models?new");
  await page.getByLabel("Label (English)").fill("Foot");
  await page.getByLabel("Subtype of").selectOption("Unit");
  await submit("Create model");
  await page.getByRole("button", { name: /^Metres in one/ }).click();
  await drawer.getByLabel("Default", { exact: true }).fill("0.3048");
  await drawer.getByRole("checkbox", { name: /^Read-only/ }).check();
  await submit();
  expect((await site.create("foot")).values.ratio).toBe("0.3048");

  const speaker = await site.create("speaker", { name: "Grace" });
  for (const title of ["Compilers", "Bugs", null]) await site.create("talk", { title, speaker: speaker.id });
  await open(page, "/settings/models/speaker");
  await page.getByRole("button", { name: "Add field" }).click();
  await page.getByRole("button", { name: /^Computed / }).click();
  await page.getByLabel("Label (English)").fill("Named talks");
  await page.getByRole("button", { name: "Build a total" }).click();
  await chooseWork(drawer, "How many");
  await addCondition(drawer, "Title", "Only those where…");
  await page.getByLabel("Condition", { exact: true }).selectOption("is not empty");
  const formula = await asText(drawer, "Formula");
  await expect(formula).toHaveText("count(talks[title != null])");
  await expect(drawer.getByRole("status")).toHaveText("For Grace: 2");

  await formula.press("End");
  await formula.pressSequentially(" + length(na");
  await page.getByRole("option", { name: /^name/ }).first().click();
  await formula.pressSequentially(")");
  await expect(drawer.getByRole("status")).toHaveText("For Grace: 7");
  await submit();
  expect((await site.all("speaker"))[0].values.named_talks).toBe(7);
});
