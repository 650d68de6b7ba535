import { writing } from "../lib/records/context";
import type { ChildInputs } from "../lib/records/record";
import { admin, change, define, list } from "./site";
import { computed, text, to } from "./grants";

/** An order that owns its lines, which own their notes. */

type Values = Record<string, any>;

export const defineOrders = () =>
  define(
    { key: "product", fields: [text("name")] },
    { key: "tag", fields: [text("name")] },
    {
      key: "order",
      fields: [text("name"), text("status", { default: "new" }), computed("total", "sum(lines, price)")],
    },
    {
      key: "line",
      fields: [
        text("name"),
        to("order", { reverse: "lines", onDelete: "cascade" }),
        { key: "price", type: "integer" },
        { key: "cost", type: "integer" },
        to("product"),
        { key: "tags", type: "references", to: "tag" },
      ],
    },
    { key: "note", fields: [text("name"), to("line", { reverse: "notes", onDelete: "cascade" })] },
  );

export const related = async (model: string, id: string, relation: string) =>
  (await list(model, { relatedTo: { id, relation }, limit: 500 })).items;

/** A new order with a line for each name and price. `lines` has their ids by name. */
export async function orderWith(prices: Record<string, number>, values: Values = {}) {
  const create = Object.entries(prices).map(([name, price]) => ({ values: { name, price } }));
  const { id } = await change("order", { values, children: { lines: { create } } });
  const rows = await related("order", id, "lines");
  return {
    id,
    lines: Object.fromEntries(rows.map((row) => [row.title, row.id])),
    save: (lines: ChildInputs, rest: Values = {}) => change("order", { id, children: { lines }, ...rest }),
  };
}

export async function pricesOf(id: string) {
  return Object.fromEntries(
    (await related("order", id, "lines")).map(({ title, values }) => [title, values.price]),
  );
}

/** Leaves an order as releases did that gave it no version for a save of its lines. */
export const forgetLaterVersions = (modelKey: string, id: string) =>
  writing(admin, async ({ db, catalog }) => {
    const model = catalog.model(modelKey).id;
    await db.$executeRawUnsafe(`
      WITH gone AS (DELETE FROM fieldhouse_data.versions WHERE model = ${model} AND id = ${id})
      UPDATE fieldhouse_data.model_${model} SET version = 1, updated_at = created_at WHERE id = ${id}`);
  });
