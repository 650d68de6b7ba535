import { choose, copyOpened, input, save } from "./support/form";
import { expectColumns, expectList, filterBy } from "./support/list";
import { model, named, names, reference } from "./support/models";
import { expect, open, pick, testOnSite } from "./support/test";

const test = testOnSite();

test.describe.serial("vehicles", () => {
  test("cars and trucks", async ({ page, site, designer }) => {
    await site.define(
      named("company"),
      model("vehicle", { name: "text", colour: "text", owner: reference("company"), cost: "decimal" }),
      named("repair"),
    );
    await designer.subtype("Car", "Vehicle");
    await designer.field("car", "Whole number", "Mileage");
    await designer.field("car", "Text", "Maker");
    await designer.field("car", "Whole number", "Axles");
    await designer.subtype("Truck", "Vehicle");
    await designer.field("truck", "Whole number", "Load");
    await designer.field("truck", "Text", "Permit");
    await designer.reference("repair", "Vehicle", { to: "Vehicle" });
    const [owner] = await site.createEach("company", ...names("Acme"));
    await site.create("car", { name: "Pickup", colour: "blue", owner, cost: "9000", mileage: 54321 });
    const van = await site.create("truck", { name: "Van", load: 1500 });

    await open(page, "/m/truck/new");
    await input(page, "Name").fill("Volvo");
    await input(page, "Load").fill("9000");
    await choose(page, "Add a field");
    await page.getByRole("button", { name: /^Text / }).click();
    await page.getByLabel("Label (English)").fill("Axles");
    await page.getByRole("button", { name: "Use Axles as in Car" }).click();
    await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
    await input(page, "Axles").fill("4");
    await save(page);

    const filter = '_model = "truck" and load > 5000';
    await expectList(page, "vehicle", { Name: ["Pickup", "Van", "Volvo"], Type: ["Car", "Truck", "Truck"] });
    await filterBy(page, filter);
    await expectColumns(page, { Name: ["Volvo"], Load: ["9,000"] });
    expect((await site.all("vehicle")).map(({ model }) => model)).toEqual(["car", "truck", "truck"]);
    expect(await site.all("vehicle", { filter })).toMatchObject([
      { values: { name: "Volvo", load: 9000, axles: 4 } },
    ]);

    await open(page, "/m/repair/new");
    await pick(page, "Vehicle", "Volvo");
    await pick(page, "Vehicle", "Pickup");
    await save(page);
    await site.create("repair", { vehicle: van.id });
    expect((await site.all("repair")).map(({ values }) => values.vehicle.model)).toEqual(["car", "truck"]);
  });

  test("a car becomes a truck", async ({ page, site }) => {
    const [{ id }] = await site.all("car");
    await open(page, `/m/car/${id}`);
    await choose(page, "Change type to Truck");
    await input(page, "Load").fill("800");
    await page.keyboard.press("Control+s");
    await page.waitForURL(`**/m/truck/${id}`);
    await expect(input(page, "Colour")).toHaveValue("blue");
    await expect(input(page, "Mileage")).toHaveCount(0);
    await expect(page.getByRole("tabpanel").locator("tbody tr")).toHaveCount(1);

    const shared = { name: "Pickup", colour: "blue", cost: "9000", owner: { title: "Acme" } };
    const path = `models/vehicle/records/${id}`;
    expect(await site.api("GET", path)).toMatchObject({ model: "truck", values: { ...shared, load: 800 } });
    expect((await site.all("repair"))[0].values.vehicle).toMatchObject({ id, model: "truck" });
    expect(await site.api("PATCH", path, { model: "car", values: {} })).toMatchObject({
      id,
      model: "car",
      values: shared,
    });
  });
});

test("units", async ({ page, site, designer }) => {
  await site.define(model("unit", { name: "text", ratio: "decimal" }));
  await designer.subtype("Inch", "Unit");
  await designer.fixDefault("inch", "Ratio", "0.0254");
  await designer.subtype("Yard", "Unit");
  await designer.fixDefault("yard", "Ratio", "0.9144");

  await open(page, "/m/inch/new");
  await expect(input(page, "Ratio").and(page.locator("output"))).toHaveText("0.0254");
  await save(page);
  const yard = await site.create("yard");
  const unit = await site.create("unit");
  expect(await site.column("unit", "ratio")).toEqual(["0.0254", "0.9144", null]);
  expect(await site.refusal("PATCH", `models/unit/records/${yard.id}`, { values: { ratio: "1" } })).toBe(
    "422 ratio: read_only",
  );
  await site.update("unit", unit.id, { ratio: "1000" });
  await expectList(page, "unit", { Type: ["Inch", "Yard", "Unit"], Ratio: ["0.0254", "0.9144", "1,000"] });
});

test("save as new", async ({ page, site, designer }) => {
  await site.define(
    model("delivery", { number: { type: "sequence", prefix: "D" }, note: "text" }),
    model("line", { quantity: "integer" }),
  );
  await designer.reference("line", "Delivery", {
    to: "Delivery",
    reverse: "lines",
    onDelete: "Delete this record too",
  });
  const { id } = await site.create("delivery", { note: "Monthly" });
  await site.createEach("line", { delivery: id, quantity: 2 }, { delivery: id, quantity: 3 });

  await open(page, `/m/delivery/${id}`);
  await choose(page, "Save as new");
  await copyOpened(page, id);
  await expect(input(page, "Number")).toHaveText("D2");
  await expect(input(page, "Note")).toHaveValue("Monthly");
  await input(page, "Quantity, row 1").fill("10");
  await save(page);

  const copy = await site.api("POST", `models/delivery/records/${id}/duplicate`, {});
  expect(copy).toMatchObject({ version: 1, values: { number: "D3", note: "Monthly" } });
  expect(await site.column("line", "quantity", { sort: "delivery" })).toEqual([2, 3, 10, 3, 2, 3]);
  const filter = "_created_at > min(@delivery, _created_at) and _updated_at > min(@delivery, _updated_at)";
  expect(await site.column("delivery", "number", { filter })).toEqual(["D2", "D3"]);
});
