import { beforeAll, describe, expect, it } from "vitest";
import { computed, edits, reads, text, to, userWith } from "../../../../testing/grants";
import {
  admin,
  change,
  column,
  create,
  define,
  read,
  refused,
  update,
  useSite,
} from "../../../../testing/site";
import { duplicateRecord } from "../../operations/duplicate";
import { previewRecord } from "../../forms/form-state";
import type { Values } from "../../record";

useSite();

const number = (key: string, rest = {}) => ({ key, type: "integer", ...rest });
const ids: Record<string, string> = {};

beforeAll(async () => {
  await define(
    { key: "customer", fields: [text("name"), number("rate")] },
    { key: "product", fields: [text("name"), number("price")] },
    { key: "order", fields: [text("name"), to("customer")] },
    {
      key: "line",
      fields: [
        to("order", { reverse: "lines", onDelete: "cascade" }),
        to("product"),
        number("deposit", { defaultFormula: "price * 2" }),
        number("price", { defaultFormula: "product.price" }),
        number("listed", { defaultFormula: "product.price", default: 1, readOnly: true }),
        number("rate", { defaultFormula: "order.customer.rate" }),
        text("name", { defaultFormula: "product.name" }),
        { key: "slug", type: "slug", from: "name" },
        computed("gross", "price + 100", { writes: { price: "$value - 100" } }),
      ],
    },
  );
  for (const [name, price] of Object.entries({ tea: 10, jam: 20, air: null })) {
    ids[name] = (await create("product", { name, price })).id;
  }
  for (const [name, rate] of Object.entries({ ann: 5, bo: 7 })) {
    ids[name] = (await create("customer", { name, rate })).id;
  }
});

async function newLine() {
  const order = (await create("order", { customer: ids.ann })).id;
  return { order, id: (await create("line", { order, product: ids.tea, price: 11, rate: 6 })).id };
}

/** What a form's edit of a new line saves, which is also what it previews. */
async function edited(values: Values) {
  const request = { id: (await newLine()).id, values, refreshDefaults: true };
  const preview = await previewRecord(admin, "line", request);
  const saved = await change("line", request);
  expect(preview.values).toEqual(saved.values);
  return saved.values;
}

describe("refreshDefaults", () => {
  it("follows a changed reference, also in read-only fields and through other defaults", async () => {
    const expected = { price: 20, deposit: 40, listed: 20, name: "jam", slug: "tea", rate: 6 };
    expect(await edited({ product: ids.jam })).toMatchObject(expected);
    expect(await edited({ product: ids.air })).toMatchObject({ price: null, deposit: null, listed: 1 });
  });

  it("leaves what is typed, and what reads nothing that changed", async () => {
    expect(await edited({ product: ids.jam, price: 11 })).toMatchObject({ price: 11, deposit: 22 });
    expect(await edited({ product: ids.jam, gross: 103 })).toMatchObject({ price: 3 });
    expect(await edited({ product: ids.tea })).toMatchObject({ price: 11 });
    expect(await edited({ price: 12 })).toMatchObject({ deposit: 22 });
  });

  it("happens only when asked for", async () => {
    const { id } = await newLine();
    expect((await update("line", id, { product: ids.jam })).values).toMatchObject({ price: 11, listed: 10 });
  });

  it("follows the parent's reference in its rows, and in a copy", async () => {
    const { order, id } = await newLine();
    const request = (values: Values, row: Values = {}) => ({
      values,
      children: { lines: { update: [{ id, values: row }] } },
      refreshDefaults: true,
    });
    const copy = await duplicateRecord(
      admin,
      "order",
      order,
      request({ customer: ids.bo }, { product: ids.jam }),
    );
    const [copied] = await column("line", "price", { filter: `order = '${copy.id}' and rate = 7` });
    expect(copied).toBe(20);

    await change("order", { id: order, ...request({ name: "Renamed" }) });
    expect(await read("line", id)).toMatchObject({ rate: 6, price: 11 });
    await change("order", { id: order, ...request({ customer: ids.bo }) });
    expect(await read("line", id)).toMatchObject({ rate: 7, price: 11 });
  });

  it("collides with someone else's edit of the default", async () => {
    const { id } = await newLine();
    await update("line", id, { price: 99 });
    const saving = change("line", { id, version: 1, values: { product: ids.jam }, refreshDefaults: true });
    expect((await refused(saving)).summary).toEqual(["price: edit_conflict"]);
    expect((await read("line", id)).price).toBe(99);
  });

  it("refreshes a field that is hidden from the editor, and neither shows it nor asks about it", async () => {
    const clerk = await userWith([edits("line", { hide: ["price"] }), reads("product"), reads("order")]);
    const { id } = await newLine();
    const request = { id, version: 1, values: { product: ids.jam }, refreshDefaults: true };
    await update("line", id, { price: 99 });
    expect((await clerk.change("line", request)).values).not.toHaveProperty("price");
    expect((await read("line", id)).price).toBe(20);
  });
});
