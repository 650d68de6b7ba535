import { beforeAll, describe, expect, it, vi } from "vitest";
import { query } from "../../../testing/archives";
import { add } from "../../../testing/grants";
import { heldOpen, importHeldOpen, manyRows } from "../../../testing/held-open";
import { defineInvoices, invoiceWith, issue } from "../../../testing/invoices";
import { admin, define, read, refused, useSite } from "../../../testing/site";
import { importInto } from "../../../testing/transfer";
import { writing } from "../context";
import type { RecordInput } from "../record";
import { save } from "../write";

useSite();
beforeAll(defineInvoices);

type Write = [model: string, input: RecordInput];

const saving = ([model, input]: Write, pause?: () => Promise<void>) =>
  writing(
    admin,
    async (context) => {
      await save(context, context.catalog.model(model), [input]);
      await pause?.();
    },
    { model },
  );

const WAITING =
  "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";

/** Starts the second write while the first is uncommitted, and lets the first commit once the second has had to wait. */
async function race(first: Write, second: Write): Promise<void> {
  const finish = await heldOpen((pause) => saving(first, pause));
  const late = saving(second);
  late.catch(() => {});
  await vi.waitFor(async () => expect(await query(WAITING)).toHaveLength(1), { timeout: 5_000 });
  await finish();
  return late;
}

/** For each way in which a model's record gets locked: makes an open one, and gives the write that locks it. */
const ways: Record<
  string,
  (model: string) => Promise<{ when: string; values?: object; lock(id: string): Write }>
> = {
  "its own field": async (model) => ({ when: "done", lock: (id) => [model, { id, values: { done: true } }] }),
  "a lookup": async (model) => {
    const period = await add(`${model}_period`, {});
    const lock = (): Write => [`${model}_period`, { id: period, values: { closed: true } }];
    return { when: "period.closed", values: { period }, lock };
  },
  "a total of records that it does not own": async (model) => ({
    when: "paid > 0",
    lock: (bill) => [`${model}_receipt`, { values: { bill, amount: 1 } }],
  }),
  "a set": async (model) => ({
    when: "any(receipts)",
    lock: (bill) => [`${model}_receipt`, { values: { bill } }],
  }),
  "a whole model": async (model) => {
    const period = await add(`${model}_period`, {});
    const lock = (): Write => [`${model}_period`, { id: period, values: { closed: true } }];
    return { when: `any(@${model}_period[closed])`, lock };
  },
};

let made = 0;

async function bill(way: string) {
  const model = `bill_${(made += 1)}`;
  const toBill = { key: "bill", type: "reference", to: model };
  await define(
    { key: `${model}_period`, fields: [{ key: "closed", type: "boolean" }] },
    {
      key: model,
      fields: [
        { key: "done", type: "boolean" },
        { key: "period", type: "reference", to: `${model}_period` },
        { key: "paid", type: "computed", formula: "sum(receipts, amount)" },
      ],
    },
    { key: `${model}_row`, fields: [{ ...toBill, onDelete: "cascade", reverse: "rows" }] },
    {
      key: `${model}_receipt`,
      fields: [
        { ...toBill, reverse: "receipts" },
        { key: "amount", type: "integer" },
      ],
    },
  );
  const { when, values = {}, lock } = await ways[way](model);
  await define({ key: model, lock: { when } });
  const id = await add(model, { ...values });
  return { locking: lock(id), addRow: [`${model}_row`, { values: { bill: id } }] as Write };
}

describe.each(Object.keys(ways))("a record that is locked by %s", (way) => {
  it("refuses a child's save that began before the locking was committed", async () => {
    const { locking, addRow } = await bill(way);
    expect(await refused(race(locking, addRow))).toMatchObject({ status: 409, code: "locked" });
  });

  it("is locked only after a child's save that came first has been committed", async () => {
    const { locking, addRow } = await bill(way);
    await race(addRow, locking);
    expect((await refused(saving(addRow))).code).toBe("locked");
  });
});

describe("a long import of children", () => {
  const linesOf = (name: string) => manyRows("invoice,amount", () => `${name},1`);

  it("does not hold up the locking of their owner, and is then refused whole", async () => {
    const { id } = await invoiceWith({ name: "Racing" });
    const finish = await importHeldOpen("line", linesOf("Racing"));
    await issue(id);
    expect(await refused(finish())).toMatchObject({ status: 409, code: "locked", records: [{ id }] });
    expect((await read("invoice", id)).total).toBe(5);
  });

  it.each(["total > 100", "count(lines) > 100"])(
    "is not refused because it makes %s true itself",
    async (when) => {
      await define({ key: "invoice", lock: { when } });
      const { id } = await invoiceWith({ name: `Big ${when.length}` });
      await importInto("line", linesOf(`Big ${when.length}`));
      expect((await read("invoice", id)).total).toBe(1_105);
    },
  );
});
