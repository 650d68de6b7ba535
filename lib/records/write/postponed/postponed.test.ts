import { describe, expect, test } from "vitest";
import { heldOpen, importHeldOpen, manyRows } from "../../../../testing/held-open";
import {
  admin,
  change,
  column,
  create,
  createMany,
  define,
  history,
  list,
  read,
  refused,
  remove,
  update,
  useSite,
} from "../../../../testing/site";
import { importInto } from "../../../../testing/transfer";
import { withQueryTimeout } from "../../../db/allowance";
import { changeInBulk } from "../../bulk";
import { undoBulk } from "../../bulk/undo";
import { revertRecord } from "../../operations/revert";

useSite();

let made = 0;

/** Customers, products and orders of their own, with any more that a test needs on the first and the last. */
async function shop({
  customerRules = [],
  orderFields = [],
  orderRules = [],
}: Record<string, object[]> = {}) {
  const [customer, product, order] = ["customer", "product", "order"].map((key) => `${key}_${(made += 1)}`);
  await define(
    {
      key: customer,
      fields: [
        { key: "name", type: "text" },
        { key: "phone", type: "text" },
        { key: "limit", type: "integer", default: 1_000_000 },
        { key: "spent", type: "computed", formula: "sum(orders, quantity * product.price)" },
      ],
      rules: customerRules,
    },
    {
      key: product,
      fields: [
        { key: "name", type: "text" },
        { key: "price", type: "integer" },
      ],
    },
    {
      key: order,
      plural: "Orders",
      fields: [
        { key: "note", type: "text" },
        { key: "number", type: "sequence", unique: true },
        { key: "customer", type: "reference", to: customer, reverse: "orders", onDelete: "cascade" },
        { key: "product", type: "reference", to: product },
        { key: "quantity", type: "integer" },
        ...orderFields,
      ],
      rules: orderRules,
    },
  );
  const [ann, tea] = [
    await create(customer!, { name: "Ann" }),
    await create(product!, { name: "Tea", price: 2 }),
  ];
  const file = manyRows("note,customer,product,quantity", (index) => `row ${index},Ann,Tea,1`);
  return { customer: customer!, product: product!, order: order!, ann: ann.id, tea: tea.id, file };
}

const numberOf = async (order: string, note: string) =>
  (await column(order, "number", { filter: `note = "${note}"` }))[0];

describe("while a long import is open", () => {
  test("its model and the records that it refers to are saved, and its numbers and totals come out right", async () => {
    const { customer, product, order, ann, tea, file } = await shop();
    const finish = await importHeldOpen(order, file);

    await update(customer, ann, { phone: "555" });
    await create(order, { note: "typed", customer: ann, product: tea, quantity: 10 });
    await change(customer, {
      id: ann,
      children: { orders: { create: [{ values: { note: "inline", product: tea, quantity: 5 } }] } },
    });
    await update(product, tea, { price: 3 });
    expect((await read(customer, ann)).spent).toBe(45);

    expect(await finish()).toMatchObject({ created: 1_100 });
    expect(await read(customer, ann)).toMatchObject({ phone: "555", spent: 3_345 });
    const notes = ["typed", "inline", "row 0", "row 1000", "row 1099"];
    expect(await Promise.all(notes.map((note) => numberOf(order, note)))).toEqual([
      "1",
      "2",
      "3",
      "1003",
      "1102",
    ]);
    expect((await create(order)).values.number).toBe("1103");
    // Its creation, the phone number, the two orders, and one version for the whole import.
    expect(await history(customer, ann)).toHaveLength(5);
  });

  test("its children come after an edit of their owner, so a revert from that edit does not remove them unseen", async () => {
    const { customer, order, ann, file } = await shop();
    const finish = await importHeldOpen(order, file);
    const { version } = await update(customer, ann, { phone: "555" });
    await finish();
    expect(
      (await refused(revertRecord(admin, customer, ann, version - 1, { baseVersion: version }))).status,
    ).toBe(409);
    expect((await read(customer, ann)).spent).toBe(2_200);
  });

  test("a target can be deleted, and the import is then refused and leaves no gap", async () => {
    const { product, order, tea, file } = await shop();
    const finish = await importHeldOpen(order, file);
    await remove(product, tea);
    expect(await refused(finish())).toMatchObject({ status: 409, code: "targets_gone_meanwhile" });
    expect((await list(order)).items).toEqual([]);
    expect((await create(order)).values.number).toBe("1");
  });

  test.each([
    ["a rule on the total", { customerRules: [{ key: "within", type: "check", formula: "spent <= limit" }] }],
    [
      "a rule on each row",
      { orderRules: [{ key: "within", type: "check", formula: "quantity <= customer.limit" }] },
    ],
    [
      "the choices of each row",
      {
        orderFields: [
          {
            key: "buyer",
            type: "reference",
            to: "user",
            defaultFormula: "$user",
            choices: "$record.customer.limit > 0",
          },
        ],
      },
    ],
  ])("an edit that breaks %s is saved, and the import is refused", async (_, more) => {
    const { customer, order, ann, file } = await shop(more);
    const finish = await importHeldOpen(order, file);
    await update(customer, ann, { limit: 0 });
    expect(await refused(finish())).toMatchObject({ status: 422, code: "breaks_others" });
    expect((await list(order)).items).toEqual([]);
  });

  test("a save of a record that it has changed gives up, and names it", async () => {
    const { order } = await shop();
    const { id } = await create(order, { note: "row 0" });
    const finish = await importHeldOpen(
      order,
      manyRows("note,quantity", (index) => `row ${index},7`),
      { match: ["note"] },
    );
    expect(await refused(withQueryTimeout(1_500, () => update(order, id, { note: "mine" })))).toMatchObject({
      status: 409,
      code: "busy",
      message: expect.stringMatching(/^An import into Orders is running\./),
    });

    const patient = update(order, id, { note: "mine" });
    await finish();
    expect((await patient).values).toMatchObject({ note: "mine", quantity: 7 });
  });

  test("a unique slug does not keep others from adding records", async () => {
    const { order, file } = await shop({
      orderFields: [{ key: "slug", type: "slug", from: "note", unique: true }],
    });
    const finish = await importHeldOpen(order, file);
    expect((await create(order, { note: "Typed" })).values.slug).toBe("typed");
    expect(await finish()).toMatchObject({ created: 1_100 });
  });
});

test("a number that a default reads is given with its row", async () => {
  const { order, file } = await shop({
    orderFields: [{ key: "code", type: "text", defaultFormula: '"PO-" & number' }],
  });
  await importInto(order, file);
  expect(await column(order, "code", { filter: 'note = "row 1050"' })).toEqual(["PO-1051"]);
});

test("a long bulk edit leaves the parents of its totals free, and is undone after an unrelated change", async () => {
  const { customer, product, order, ann, tea } = await shop();
  await define({ key: order, fields: [{ key: "customer", onDelete: "restrict" }] });
  await createMany(order, Array(1_100).fill({ customer: ann, product: tea, quantity: 1 }));
  const finish = await heldOpen((pause) =>
    changeInBulk(
      admin,
      order,
      { action: "update", filter: "true", values: { quantity: 2 } },
      { onProgress: pause },
    ),
  );
  await update(customer, ann, { phone: "555" });
  await create(order, { customer: ann, product: tea, quantity: 100 });
  const { undo } = await finish();
  expect((await read(customer, ann)).spent).toBe(4_600);

  await define({ key: product, fields: [{ key: "colour", type: "text" }] });
  await undoBulk(admin, order, undo!);
  expect((await read(customer, ann)).spent).toBe(2_400);
});
