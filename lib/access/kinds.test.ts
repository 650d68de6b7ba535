import { describe, expect, test } from "vitest";
import { add, computed, edits, outcome, reads, text, to, userWith } from "../../testing/grants";
import { change, define, english, read, refused, titles, update, useSite } from "../../testing/site";
import { listChoices, listStepOptions } from "../records/forms/choices";
import { describeModel } from "../records/describe";
import { duplicateRecord } from "../records/operations/duplicate";
import { previewRecord } from "../records/forms/form-state";
import { restoreRecord } from "../records/operations/restore";
import { revertRecord } from "../records/operations/revert";

/** Grants on the less usual kinds of model and reference. */

useSite();

const integer = (key: string) => ({ key, type: "integer" });

test("a clerk works with the orders that they made", async () => {
  await define(
    { key: "customer", fields: [text("name"), text("country"), computed("spent", "sum(orders, amount)")] },
    {
      key: "order",
      drafts: true,
      fields: [
        { key: "number", type: "sequence" },
        to("customer", { reverse: "orders", choices: "country != null" }),
        text("status", { default: "new" }),
        integer("amount"),
      ],
    },
  );
  const customer = await add("customer", { name: "Cleo", country: "pl" });
  const other = await add("order", { customer, amount: 100 });
  const clerk = await userWith([
    edits("order", { where: "_created_by = $user", readOnly: ["status"] }),
    reads("customer", { hide: ["country"] }),
  ]);
  const { id } = await clerk.change("order", { values: { customer, amount: 1 }, draft: true });
  await clerk.change("order", { id, draft: false });
  await update("order", id, { amount: 2, status: "paid" });
  expect((await revertRecord(clerk.actor, "order", id, 2)).values).toMatchObject({
    amount: 1,
    status: "paid",
  });
  expect((await duplicateRecord(clerk.actor, "order", id)).values.status).toBe("new");
  await clerk.remove("order", id);
  await restoreRecord(clerk.actor, "order", id);
  expect(await clerk.history("order", id)).toHaveLength(6);
  expect(await clerk.read("customer", customer)).toEqual({ name: "Cleo", spent: 2 });
  expect((await read("customer", customer)).spent).toBe(102);
  expect((await clerk.list("order", { asOf: "2999-01-01" })).items).toHaveLength(2);
  expect(await outcome(previewRecord(clerk.actor, "order", { id: other, values: {} }))).toBe(
    "404 : no_such_record",
  );

  const blind = await userWith([reads("order", { where: "false" }), { model: "order", actions: ["update"] }]);
  expect(await outcome(blind.update("order", other, { amount: 0 }))).toBe("404 : no_such_record");
});

describe("changing the subtype", () => {
  const defineVehicles = () =>
    define(
      { key: "vehicle", fields: [text("name"), integer("price")] },
      { key: "car", extends: "vehicle", fields: [computed("tax", "price / 10")] },
      { key: "truck", extends: "vehicle", fields: [integer("axles")] },
    );

  test("frees no field by a grant that does not come to cover the record", async () => {
    await defineVehicles();
    const id = await add("car", { price: 5 });
    const clerk = await userWith([
      edits("vehicle", { readOnly: ["price"] }),
      edits("truck", { where: "axles > 2" }),
    ]);
    const become = (axles: number) =>
      clerk.change("car", { id, model: "truck", values: { axles, price: 1 } });
    expect(await outcome(become(2))).toBe("422 price: read_only");
    expect((await become(3)).values.price).toBe(1);
  });

  test("is not held up by a hidden computed field, and needs a grant on the new one", async () => {
    await defineVehicles();
    const id = await add("car", { price: 5 });
    const narrow = await userWith([edits("car")]);
    expect(await outcome(narrow.change("car", { id, model: "truck" }))).toBe("403 : not_allowed");
    const clerk = await userWith([edits("vehicle", { hide: ["price"] })]);
    expect((await clerk.change("car", { id, model: "truck" })).values).toEqual({ name: null, axles: null });
  });
});

test("steps and choices offer only what may be read", async () => {
  await define(
    { key: "product", fields: [text("name"), text("colour"), text("size")] },
    { key: "pick", fields: [to("product", { steps: ["colour", "size"] })] },
  );
  await add("product", { name: "open", colour: "red", size: "S" });
  const secret = await add("product", { name: "secret", colour: "blue", size: "L" });
  const id = await add("pick", { product: secret });
  const clerk = await userWith([edits("pick"), reads("product", { where: 'name = "open"' })]);
  const steps = (...chosen: string[]) =>
    listStepOptions(clerk.actor, "pick", "product", { values: {} }, chosen);
  expect([await steps(), await steps("blue")]).toEqual([[{ value: "red" }], []]);
  expect(titles((await listChoices(clerk.actor, "pick", "product", { id, values: {} })).items)).toEqual([
    "open",
  ]);
  expect((await previewRecord(clerk.actor, "pick", { id, values: {} })).fields.product?.steps).toEqual([
    null,
    null,
  ]);
});

test("a one-to-one and a singleton name no unreadable record", async () => {
  await define(
    {
      key: "person",
      fields: [text("name"), computed("number", "passport.name"), computed("held", "passport")],
    },
    { key: "passport", fields: [text("name"), to("person", { unique: true, reverse: "passport" })] },
    { key: "options", singleton: true, fields: [text("name")] },
  );
  const person = await add("person", { name: "Pat" });
  await add("passport", { name: "secret", person });
  await change("options", { values: { name: "secret" } });
  const where = 'name != "secret"';
  const clerk = await userWith([reads("person"), edits("passport", { where }), edits("options", { where })]);
  expect(await clerk.read("person", person)).toEqual({ name: "Pat", number: null, held: null });
  expect(await clerk.titles("person", { filter: "passport != null" })).toEqual([]);
  const answers = [
    await refused(clerk.create("passport", { person })),
    await refused(clerk.create("options")),
    await describeModel(clerk.actor, "options", english),
  ];
  expect(JSON.stringify(answers)).not.toContain("secret");
});
