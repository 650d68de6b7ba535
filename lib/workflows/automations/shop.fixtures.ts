import { database } from "../../db/client";
import { define } from "../../../testing/site";

let made = 0;

/** Customers with orders with lines, under keys that no other test has. */
export async function defineShop(
  automations: Partial<Record<"customer" | "order" | "line", unknown[]>> = {},
) {
  made += 1;
  const [customer, order, line] = [`customer${made}`, `order${made}`, `line${made}`];
  await define(
    {
      key: customer,
      title: "name",
      fields: [
        { key: "name", type: "text" },
        { key: "limit", type: "integer" },
        { key: "flagged", type: "boolean", default: false, readOnly: true },
        { key: "n", type: "integer", default: 0 },
        { key: "unpaid", type: "computed", formula: "sum(orders[not paid], total)" },
      ],
      automations: automations.customer,
    },
    {
      key: order,
      title: "name",
      drafts: true,
      fields: [
        { key: "name", type: "text" },
        { key: "number", type: "sequence" },
        { key: "customer", type: "reference", to: customer, reverse: "orders", onDelete: "clear" },
        { key: "paid", type: "boolean", default: false },
        { key: "note", type: "text" },
        { key: "n", type: "integer", default: 0, max: 1000 },
        { key: "total", type: "computed", formula: "sum(lines, amount)" },
      ],
      form: { inlines: ["lines"] },
      automations: automations.order,
    },
    {
      key: line,
      fields: [
        { key: "order", type: "reference", to: order, reverse: "lines", required: true, onDelete: "cascade" },
        { key: "amount", type: "integer" },
      ],
      automations: automations.line,
    },
  );
  return { customer, order, line };
}

export const hook = (key = "hook", rest = {}) => ({
  key,
  on: ["create", "update", "delete"],
  steps: [{ webhook: key }],
  ...rest,
});

/** Takes the bodies out of the outbox. */
export async function sent(): Promise<any[]> {
  const rows = await database().delivery.findMany({ orderBy: { id: "asc" } });
  await database().delivery.deleteMany();
  return rows.map(({ payload }) => JSON.parse(payload));
}

/** Such as `order.update A`, without the number in the model's key. */
export const events = async () =>
  (await sent()).map(({ type, data }) => `${type.replace(/\d+/, "")} ${data.title}`);

export const withLines = (...amounts: number[]) => ({
  lines: { create: amounts.map((amount) => ({ values: { amount } })) },
});
