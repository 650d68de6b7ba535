import { beforeAll, describe, expect, it } from "vitest";
import { database } from "../lib/db/client";
import { listChoices, listStepOptions } from "../lib/records/forms/choices";
import { duplicateRecord } from "../lib/records/operations/duplicate";
import { previewRecord } from "../lib/records/forms/form-state";
import { applyBlueprint, getCatalog } from "../lib/schema/apply";
import { toBlueprint } from "../lib/schema/export";
import {
  admin,
  change,
  column,
  create,
  createMany,
  list,
  polish,
  read,
  refused,
  remove,
  update,
  useSite,
} from "../testing/site";
import depot from "./depot.json";

useSite();

let items: string[];

beforeAll(async () => {
  await applyBlueprint(admin, depot);
  const codes = [
    ["Bolts", "A", 10],
    ["Bolts", "A", 9],
    ["Bolts", "B", 1],
    ["Nuts", "C", 1],
  ];
  items = await createMany(
    "catalogue_item",
    codes.map(([group, run, number]) => ({ group, run, number })),
  );
});

it("exports the blueprint as it was written", async () => {
  expect(toBlueprint(await getCatalog(admin))).toEqual(depot);
});

describe("references", () => {
  it("three steps to one item", async () => {
    const options = (...chosen: unknown[]) =>
      listStepOptions(admin, "transaction", "item", { values: {} }, chosen);
    expect(await options()).toEqual([{ value: "Bolts" }, { value: "Nuts" }]);
    expect(await options("Bolts")).toEqual([{ value: "A" }, { value: "B" }]);
    expect(await options("Bolts", "A")).toMatchObject([
      { value: 9, record: { id: items[1] } },
      { value: 10, record: { id: items[0] } },
    ]);
    const { id } = await create("transaction", { item: items[2] });
    expect((await previewRecord(admin, "transaction", { id, values: {} })).fields.item.steps).toEqual([
      "Bolts",
      "B",
      1,
    ]);
  });

  it("an item is unique by group, run and number", async () => {
    const { problems } = await refused(
      create("catalogue_item", { group: "Bolts", run: "A", number: 9 }),
      polish,
    );
    expect(problems.map(({ path, message }) => `${path}: ${message}`)).toEqual(
      ["group", "run", "number"].map((key) => `${key}: Ta pozycja jest już w katalogu.`),
    );
    expect((await refused(update("catalogue_item", items[0], { number: 9 }))).status).toBe(422);
  });

  it("owner and holder", async () => {
    const [us, them] = await createMany("firm", [{ name: "Us" }, { name: "Them" }]);
    await createMany("tool", [
      { owner: us, holder: us },
      { owner: us, holder: them },
      { owner: us, holder: them },
      { owner: them, holder: us },
    ]);
    expect(await column("firm", "lent", { sort: "_id" })).toEqual([2, 1]);
  });

  it("one field, three targets", async () => {
    const targets = [
      await create("truck", { name: "Lorry" }),
      await create("defence", { name: "Fence" }),
      await create("building", { name: "Barn" }),
    ];
    await createMany("holding", [
      { item: targets[0].id },
      ...targets.slice(1).map(({ id, model }) => ({ item: { id, model } })),
    ]);
    expect(await column("holding", "item", { sort: "item" })).toEqual(
      targets.toReversed().map(({ id, model, title }) => ({ id, model, title })),
    );
    expect(await column("holding", "item_name", { filter: 'item._model = "defence"' })).toEqual(["Fence"]);
    expect(
      (await listChoices(admin, "holding", "item", { values: {} })).items.map(({ title }) => title),
    ).toEqual(["Lorry", "Fence", "Barn"]);
    expect((await refused(create("holding", { item: { model: "building", id: targets[1].id } }))).code).toBe(
      "no_such_target",
    );
    expect((await refused(create("holding", { item: items[0] }))).code).toBe("no_such_target");
    expect((await refused(list("holding", { filter: 'item.colour = "red"' }))).code).toBe(
      "formula_not_shared",
    );
    await remove("vehicle", targets[0].id);
    expect(await column("holding", "item_name")).toEqual([null, "Fence", "Barn"]);
  });
});

describe("subtypes", () => {
  it("cars and trucks", async () => {
    await create("car", { name: "Fiat", mileage: 1000 });
    const heavy = await create("truck", { name: "Volvo", colour: "red", load: 9000 });
    await create("truck", { name: "Van", load: 1500 });
    expect((await list("vehicle")).items.map(({ model }) => model)).toEqual(["car", "truck", "truck"]);
    expect((await list("vehicle", { filter: '_model = "truck" and load > 5000' })).items).toEqual([heavy]);
    expect(await column("vehicle", "name", { sort: "load" })).toEqual(["Van", "Volvo", "Fiat"]);
    expect(await column("car", "name")).toEqual(["Fiat"]);
    expect((await refused(read("car", heavy.id))).status).toBe(404);
    expect((await create("repair", { vehicle: heavy.id })).values.vehicle).toEqual({
      id: heavy.id,
      model: "truck",
      title: "Volvo",
    });
  });

  it("a car becomes a truck", async () => {
    const { id } = await create("car", { name: "Pickup", colour: "blue", mileage: 54321 });
    const repair = await create("repair", { vehicle: id });
    expect(await change("car", { id, model: "truck", values: { load: 800 } })).toMatchObject({
      id,
      model: "truck",
      values: { name: "Pickup", colour: "blue", load: 800 },
    });
    expect((await read("repair", repair.id)).vehicle).toMatchObject({ id, model: "truck" });
    expect(await column("vehicle", "name", { filter: "mileage = 54321" })).toEqual([]);
    const [{ data }] = await database().$queryRaw<
      any[]
    >`SELECT data FROM fieldhouse_data.versions WHERE id = ${id}::bigint`;
    expect(Object.values(data)).toContain(54321);
  });

  it("units", async () => {
    for (const model of ["inch", "yard", "unit"]) await create(model);
    expect(await column("unit", "ratio")).toEqual(["0.0254", "0.9144", null]);
    const [inch] = (await list("inch")).items;
    expect((await refused(update("unit", inch.id, { ratio: "1" }))).code).toBe("read_only");
    expect((await create("unit", { ratio: "1000" })).values.ratio).toBe("1000");
    expect((await change("unit", { id: inch.id, model: "yard" })).values.ratio).toBe("0.9144");
  });

  it("save as new", async () => {
    const rows = [{ values: { item: items[0], quantity: 2 } }, { values: { item: items[3], quantity: 3 } }];
    const original = await change("delivery", {
      values: { note: "Monthly" },
      children: { transactions: { create: rows } },
    });
    const copy = await duplicateRecord(admin, "delivery", original.id);
    expect(copy).toMatchObject({ version: 1, values: { number: "D2", note: "Monthly", pieces: 5 } });
    const [first] = (await list("transaction", { filter: `delivery = "${copy.id}"` })).items;
    await update("transaction", first.id, { quantity: 10 });
    expect(await column("delivery", "pieces", { sort: "_created_at" })).toEqual([5, 13]);

    const edited = await duplicateRecord(admin, "delivery", copy.id, {
      values: { note: "Extra" },
      children: { transactions: { delete: [first.id], create: [rows[0]] } },
    });
    expect(edited.values).toEqual({ number: "D3", note: "Extra", pieces: 5 });
    expect((await read("delivery", copy.id)).pieces).toBe(13);
  });
});

describe("computed fields", () => {
  it("cycle bounds", async () => {
    const [cycle, other] = await createMany("milestone_kind", [{ is_cycle: true }, {}]);
    const milestones = [
      [cycle, "03"],
      [cycle, "05"],
      [other, "01"],
    ].map(([kind, month]) => ({ values: { kind, entered: `2026-${month}-01` } }));
    for (const name of ["one", "two"]) {
      await change("refit", { values: { name }, children: { milestones: { create: milestones } } });
    }
    expect([await column("refit", "cycle_start"), await column("refit", "cycle_end")]).toEqual([
      Array(2).fill("2026-03-01"),
      Array(2).fill("2026-05-01"),
    ]);
    await update("milestone_kind", other, { is_cycle: true });
    expect(await column("refit", "cycle_start")).toEqual(Array(2).fill("2026-01-01"));
  });

  it("repair time", async () => {
    const work = [
      ["08:00", "09:30"],
      ["10:00", "10:30"],
    ].map(([from, to]) => ({ values: { started: `2026-01-05T${from}Z`, ended: `2026-01-05T${to}Z` } }));
    const { id, values } = await change("repair", { children: { work: { create: work } } });
    expect(values.time).toBe(7200);
    await create("work", { repair: id, started: "2020-01-01T00:00Z" });
    const { time } = await read("repair", id);
    await expect.poll(async () => (await read("repair", id)).time).toBeGreaterThan(time);
  });

  it("current value", async () => {
    const inStock = () => column("catalogue_item", "current", { filter: "current > 0" });
    await create("entry", { item: items[0], at: "2026-01-01T00:00Z", value: 5 });
    expect(await inStock()).toEqual([5]);
    await createMany(
      "entry",
      [7, -2].map((value) => ({ item: items[0], at: "2026-02-01T00:00Z", value })),
    );
    expect([(await read("catalogue_item", items[0])).current, await inStock()]).toEqual([-2, []]);
  });

  it("bottles with labels", async () => {
    await createMany("bottle", [{ code: "A" }, { code: "B" }, {}]);
    await createMany("label", [{ code: "A" }, { code: "A" }, {}]);
    expect(await column("bottle", "code", { filter: "any(@label[code = $record.code])" })).toEqual(["A"]);
  });

  it("net or gross", async () => {
    const product = items[1];
    const { id, values } = await create("price", { product, gross: 123 });
    expect(values).toMatchObject({ net: "100.00", gross: "123.00" });
    expect((await update("price", id, { net: 10 })).values.gross).toBe("12.30");
    expect((await update("price", id, { net: 20, gross: "24.60" })).values.net).toBe("20.00");
    expect((await refused(update("price", id, { net: 20, gross: 99 }))).summary).toEqual([
      "gross: writes_disagree",
    ]);

    const together = {
      id: product,
      values: { vat: 8 },
      children: { prices: { update: [{ id, values: { gross: 108 } }], create: [{ values: { gross: 54 } }] } },
    };
    expect((await previewRecord(admin, "catalogue_item", together)).children).toMatchObject({
      prices: { update: [{ values: { net: "100.00" } }], create: [{ values: { net: "50.00" } }] },
    });
    await change("catalogue_item", together);
    expect(await column("price", "net")).toEqual(["100.00", "50.00"]);

    expect((await duplicateRecord(admin, "price", id, { values: { gross: 216 } })).values.net).toBe("200.00");
    await update("catalogue_item", product, { vat: null });
    expect((await refused(update("price", id, { gross: 50 }))).summary).toEqual(["gross: writes_nothing"]);
  });
});
