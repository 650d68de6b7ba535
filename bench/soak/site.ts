import type { RecordData } from "../../lib/records/record";
import type { Client } from "../compare/client";

/** A shop with chained totals and a sequence, and one model that has nothing to do with it. */

export const CUSTOMERS = 2_000;
export const ORDERS = 20_000;
export const IMPORTED = 200_000;

/** The writers share these few, so that they meet. */
const BUSY = { customers: 20, orders: 40, lines: 80 };

const text = (key: string, more = {}): object => ({ key, type: "text", ...more });
const computed = (key: string, formula: string): object => ({ key, type: "computed", formula });

const models = [
  { key: "customer", fields: [text("name"), text("phone"), computed("spent", "sum(orders, total)")] },
  {
    key: "order",
    fields: [
      { key: "number", type: "sequence", unique: true },
      { key: "customer", type: "reference", to: "customer", reverse: "orders" },
      text("batch"),
      text("postcode"),
      { key: "shipping", type: "integer", default: 0 },
      computed("total", "shipping + sum(lines, amount)"),
    ],
  },
  {
    key: "line",
    fields: [
      { key: "order", type: "reference", to: "order", reverse: "lines", onDelete: "cascade" },
      { key: "amount", type: "integer" },
    ],
  },
  { key: "note", fields: [text("name")] },
];

export type BusyIds = Record<keyof typeof BUSY, string[]>;

/** Gives a whole number below its argument. The same seed gives the same numbers. */
export type Random = (below: number) => number;

export function seeded(seed: number): Random {
  let state = (seed % 2_147_483_646) + 1;
  return (below) => (state = (state * 48_271) % 2_147_483_647) % below;
}

export function ordersFile(count: number, batch: string, random: Random): string {
  const row = (): string => `Customer ${random(CUSTOMERS)},${batch},${10_000 + random(80_000)},${random(20)}`;
  return ["customer,batch,postcode,shipping", ...Array.from({ length: count }, row)].join("\n");
}

export const records = (model: string, id = ""): string => `/api/v1/models/${model}/records${id && `/${id}`}`;

export async function prepare(admin: Client, random: Random): Promise<BusyIds> {
  await admin.send("POST", "/api/v1/schema/apply", { format: 1, models });
  const names = Array.from({ length: CUSTOMERS }, (_, index) => `Customer ${index},0`);
  await admin.send("POST", "/api/v1/models/customer/import", ["name,phone", ...names].join("\n"));
  await admin.send("POST", "/api/v1/models/order/import", ordersFile(ORDERS, "old", random));
  const first = async (model: string, count: number): Promise<string[]> => {
    const page = await admin.json<{ items: RecordData[] }>(
      "GET",
      `${records(model)}?sort=_id&limit=${count}`,
    );
    return page.items.map(({ id }) => id);
  };
  const [customers, orders] = [await first("customer", BUSY.customers), await first("order", BUSY.orders)];
  for (let count = 0; count < BUSY.lines; count += 1) {
    await admin.send("POST", records("line"), {
      values: { order: orders[count % orders.length], amount: 1 },
    });
  }
  return { customers, orders, lines: await first("line", BUSY.lines) };
}
