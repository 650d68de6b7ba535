import { beforeAll, expect, test } from "vitest";
import { elsewhere } from "../../../testing/elsewhere";
import { heldOpen } from "../../../testing/held-open";
import { admin, change, column, create, define, update, useSite } from "../../../testing/site";
import { writing } from "../../records/context";
import { getCatalog } from "../../schema/apply";
import { store } from "../../store";
import { LockOrder } from "./order";

useSite();

beforeAll(() =>
  define(
    { key: "customer", fields: [{ key: "spent", type: "computed", formula: "sum(orders, total)" }] },
    {
      key: "order",
      fields: [
        { key: "number", type: "sequence" },
        { key: "customer", type: "reference", to: "customer", reverse: "orders" },
        { key: "total", type: "computed", formula: "sum(lines, amount)" },
      ],
    },
    {
      key: "line",
      fields: [
        { key: "order", type: "reference", to: "order", reverse: "lines", onDelete: "cascade" },
        { key: "amount", type: "integer" },
      ],
    },
  ),
);

test("only a lock that comes after all that are held may wait, and the next attempt takes them all in order", async () => {
  const order = new LockOrder();
  const taken: string[] = [];
  const ask = (group: number, ids: string[], isStrong = false) =>
    order.mayWait({ group, ids, isStrong, retake: async (_, all) => taken.push(`${group}: ${all.sort()}`) });
  expect([ask(2, ["9", "5"]), ask(2, ["10"]), ask(2, ["10"]), ask(3, ["1"])]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect([ask(3, ["1"], true), ask(2, ["7"]), ask(1, ["99"])]).toEqual([false, false, false]);
  await order.begin({} as any);
  expect(taken).toEqual(["1: 99", "2: 10,5,7,9", "3: 1"]);
});

test("a line that moves to an earlier order waits for it without holding its own", async () => {
  const [first, second] = [await create("order"), await create("order")];
  const line = await create("line", { order: second.id, amount: 1 });
  const release = await heldOpen((pause) =>
    writing(admin, async (context) => {
      const model = context.catalog.model("order");
      await store.lock(context.db, model, [first.id], "update");
      await pause();
    }),
  );
  const moving = update("line", line.id, { order: first.id });
  const { id: table } = (await getCatalog(admin)).model("order");
  const freeWhileItWaits = `SELECT FROM fieldhouse_data.model_${table} WHERE id = ${second.id}
    AND EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'transactionid' AND datname = current_database())
    FOR NO KEY UPDATE SKIP LOCKED`;
  await expect.poll(() => elsewhere(freeWhileItWaits), { timeout: 30_000, interval: 20 }).toHaveLength(1);
  await release();
  expect((await moving).values.order.id).toBe(first.id);
});

test("writers that move lines and add orders in every direction all finish, with the right totals", async () => {
  const customers = [await create("customer"), await create("customer"), await create("customer")];
  const orders = [];
  for (const customer of [...customers, ...customers]) {
    orders.push(await create("order", { customer: customer.id }));
  }
  const lines = [];
  for (const order of orders) lines.push(await create("line", { order: order.id, amount: 10 }));
  const pick = (items: any[], index: number) => items[index % items.length].id;
  const steps = Array.from({ length: 48 }, (_, index) =>
    index % 4 === 0
      ? change("customer", {
          id: pick(customers, index / 4),
          children: {
            orders: {
              create: [{ values: {}, children: { lines: { create: [{ values: { amount: 1 } }] } } }],
            },
          },
        })
      : index % 4 === 1
        ? update("order", pick(orders, index), { customer: pick(customers, index * 2) })
        : update("line", pick(lines, index), { order: pick(orders, index * 5 + 1) }),
  );
  await Promise.all(steps);
  const spent = await column("customer", "spent");
  expect(spent.reduce((sum, one) => sum + one)).toBe(72);
  expect(await column("customer", "spent", { filter: "spent != sum(orders.lines, amount)" })).toEqual([]);
});
