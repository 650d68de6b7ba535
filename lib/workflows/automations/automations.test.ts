import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, describe, expect, it } from "vitest";
import { edits, userWith } from "../../../testing/grants";
import {
  admin,
  change,
  column,
  create,
  createMany,
  define,
  english,
  history,
  queriesDuring,
  read,
  refused,
  remove,
  restore,
  revert,
  update,
  useSite,
} from "../../../testing/site";
import { adopt } from "../../../testing/tables";
import { operator } from "../../access/actor";
import { database } from "../../db/client";
import { changeInBulk, previewBulk } from "../../records/bulk";
import { undoBulk } from "../../records/bulk/undo";
import { writing } from "../../records/context";
import { duplicateRecord } from "../../records/operations/duplicate";
import { matchOrCreate } from "../../records/operations/match";
import { undoSave } from "../../records/operations/revert";
import { emptyTrash, eraseRecord } from "../../records/operations/trash";
import { saveRecord } from "../../records/write";
import { getCatalog } from "../../schema/apply";
import { toBlueprint } from "../../schema/export";
import { tryAutomation } from "../../schema/try-automation";
import { importFile } from "../../transfer/import";
import { runAction } from "../actions";
import { undoAction } from "../actions/undo";
import { withAutomations } from ".";
import { runAutomation } from "./run";
import { clearExpiredRuns } from "./run-log";
import { listRuns, retryRun } from "./runs";
import { defineShop, events, hook, sent, withLines } from "./shop.fixtures";

useSite();
beforeEach(async () => void (await sent()));

const counting = (key: string, rest = {}) => ({
  key,
  on: ["update"],
  steps: [{ set: { n: "n + 1" } }],
  ...rest,
});
const overLimit = {
  key: "over",
  on: ["match"],
  when: "unpaid > limit",
  steps: [{ set: { flagged: "true", n: "n + 1" } }],
};

async function importRows(model: string, rows: string[], options = {}) {
  const folder = await mkdtemp(join(tmpdir(), "automations-"));
  await writeFile(join(folder, "rows.csv"), rows.join("\n"));
  return importFile(admin, join(folder, "rows.csv"), { model, ...options }, english).finally(() =>
    rm(folder, { recursive: true }),
  );
}

describe("a definition", () => {
  it("follows renames, and takes a new trigger in place of the old", async () => {
    const { order } = await defineShop({
      order: [counting("count", { when: "note != $old.note", enabled: false })],
    });
    await define({ key: order, fields: [{ key: "remark", renamedFrom: "note" }] });
    const exported = async () =>
      toBlueprint(await getCatalog(admin)).models.find(({ key }) => key === order)?.automations;
    expect(await exported()).toEqual([counting("count", { when: "remark != $old.remark", enabled: false })]);
    await define({
      key: order,
      automations: [{ key: "count", every: "0 8 * * 1", when: null, enabled: true }],
    });
    expect(await exported()).toEqual([
      { key: "count", every: "0 8 * * 1", steps: [{ set: { n: "n + 1" } }] },
    ]);
  });

  it.each([
    [{ on: null }, "on: automation_trigger"],
    [{ every: "0 8 * * 1" }, "on: automation_trigger"],
    [{ on: null, every: "0 8 30 2 *" }, "every: expected_cron"],
    [{ on: null, every: "* * * * * *" }, "every: expected_cron"],
    [{ on: null, at: "name" }, "at: formula_wrong_result"],
    [{ on: null, at: "now()" }, "at: at_reads_clock"],
    [{ on: ["match"] }, "when: match_needs_when"],
    [{ on: ["match"], when: "_created_at < now()" }, "when: match_reads_clock"],
    [{ on: ["match"], when: "name != $old.name" }, "when: automation_needs_write"],
    [{ on: ["delete"] }, "steps.0.set: step_on_deleted"],
    [{ on: ["delete"], steps: [{ delete: "lines" }] }, "steps.0.delete: step_on_deleted"],
    [{ steps: [{ webhook: "Not a key" }] }, "steps.0.webhook: expected_key"],
  ])("refuses %j", async (rest, problem) => {
    const { summary } = await refused(defineShop({ order: [counting("a", rest)] }));
    expect(summary.map((one) => one.replace(/^.*automations\.a\./, ""))).toEqual([problem]);
  });
});

describe("on", () => {
  it("takes a delete for a change of every field", async () => {
    const { order } = await defineShop({ order: [hook("noted", { when: "note != $old.note" })] });
    const { id } = await create(order, { name: "A", note: "x" });
    await update(order, id, { name: "B" });
    await remove(order, id);
    expect(await events()).toEqual(["order.create A", "order.delete B"]);
  });

  it("fires once on every path", async () => {
    const { customer, order, line } = await defineShop({
      order: [hook()],
      line: [hook("gone", { on: ["delete"] })],
    });
    const fired = async (work: Promise<unknown>) => (await work, events());
    const buyer = await create(customer, { name: "C" });
    const { id } = await change(order, {
      values: { name: "A", customer: buyer.id },
      children: withLines(1, 2),
    });
    expect(await events()).toEqual(["order.create A"]);
    const once = ["order.update A"];
    expect(await fired(change(order, { id, values: { note: "x" }, children: withLines(3) }))).toEqual(once);
    expect(await fired(update(order, id, { note: "x" }))).toEqual([]);
    expect(await fired(create(line, { order: id, amount: 1 }))).toEqual(once);
    const { undo } = await changeInBulk(admin, order, { action: "update", ids: [id], values: { note: "y" } });
    expect(await events()).toEqual(once);
    expect(await fired(undoBulk(admin, order, String(undo)))).toEqual(once);
    expect(await fired(importRows(order, ["name,note", "A,z", "B,z"], { match: ["name"] }))).toEqual([
      ...once,
      "order.create B",
    ]);
    expect(await fired(matchOrCreate(admin, order, ["name"], { values: { name: "A" } }))).toEqual([]);
    expect(await fired(matchOrCreate(admin, order, ["name"], { values: { name: "M" } }))).toEqual([
      "order.create M",
    ]);
    expect(await fired(revert(order, id, 3))).toEqual(once);
    await define({
      key: order,
      actions: [{ key: "pay", steps: [{ set: { paid: "true" } }, { set: { note: "'paid'" } }] }],
    });
    expect(await fired(runAction(admin, order, id, "pay"))).toEqual(once);
    expect(await fired(remove(customer, buyer.id))).toEqual(once);
    const deleted = await fired(remove(order, id));
    expect(deleted.map((one) => one.split(" ")[0])).toEqual([
      "order.delete",
      ...Array(4).fill("line.delete"),
    ]);
    expect(await fired(restore(order, id))).toEqual(["order.create A"]);
    expect(await fired(duplicateRecord(admin, order, id))).toHaveLength(1);
    expect(await database().pendingRun.count()).toBe(0);
    expect(await database().pendingWebhook.count()).toBe(0);
  });

  it("fires nothing for a draft until it is finished, nor while paused", async () => {
    const { order } = await defineShop({ order: [hook()] });
    const { id } = await change(order, { values: { name: "A" }, draft: true });
    await change(order, { id, values: { note: "x" }, draft: true });
    await remove(order, (await change(order, { draft: true })).id);
    expect(await events()).toEqual([]);
    await change(order, { id, draft: false });
    expect(await events()).toEqual(["order.create A"]);
    await define({ key: order, automations: [{ key: "hook", enabled: false }] });
    await update(order, id, { note: "y" });
    expect(await events()).toEqual([]);
  });

  it("sends the record as it is committed, once, whatever later automations set", async () => {
    const stamp = counting("stamp", { on: ["create", "update"] });
    const { customer, order } = await defineShop({ order: [hook(), stamp] });
    const buyer = await create(customer, { name: "C" });
    const saved = await change(order, {
      values: { name: "A", customer: buyer.id },
      children: withLines(1, 2),
    });
    expect(saved.values).toMatchObject({ n: 1, total: 3 });
    expect(await sent()).toMatchObject([
      { type: `${order}.create`, data: { values: saved.values, changes: { name: { old: null, new: "A" } } } },
    ]);
    const { version, values } = await update(order, saved.id, { note: "x" });
    const by = { id: admin.userId, model: "user", title: "Ada" };
    const changes = { note: { old: null, new: "x" }, n: { old: 1, new: 2 } };
    expect(await sent()).toEqual([
      {
        type: `${order}.update`,
        timestamp: expect.stringMatching(/Z$/),
        data: { id: saved.id, model: order, version, title: "A", values, changes, by },
      },
    ]);
    expect((await history(order, saved.id)).map(({ via }) => via?.label)).toEqual([
      "Stamp",
      undefined,
      "Stamp",
      undefined,
    ]);
    await remove(order, saved.id);
    expect(await sent()).toMatchObject([{ type: `${order}.delete`, data: { title: "A", values } }]);
  });

  it("gives $old and $user, and a deleted record's values", async () => {
    const note =
      "name & ' ' & coalesce($old.name, '-') & ' ' & coalesce($old.total, 0) & '>' & total & ' ' & $user.name";
    const { customer, order } = await defineShop({
      order: [
        { key: "note", on: ["create", "update"], when: "name != $old.name", steps: [{ set: { note } }] },
        {
          key: "gone",
          on: ["delete"],
          when: "count(lines) = 2",
          steps: [{ in: "customer", set: { n: "$record.total + 100 * count(orders)" } }],
        },
      ],
    });
    const buyer = await create(customer);
    const { id, values } = await change(order, {
      values: { name: "A", customer: buyer.id },
      children: withLines(1),
    });
    expect(values.note).toBe("A - 0>1 Ada");
    expect((await change(order, { id, values: { name: "B" }, children: withLines(2) })).values.note).toBe(
      "B A 1>3 Ada",
    );
    expect((await update(order, id, { note: "mine" })).values.note).toBe("mine");
    await remove(order, id);
    expect((await read(customer, buyer.id)).n).toBe(3);
  });

  it("counts each change once under races", async () => {
    const ledger = {
      key: "ledger",
      on: ["update"],
      steps: [{ in: "customer", set: { n: "n + $record.n - $old.n" } }],
    };
    const { customer, order } = await defineShop({
      order: [ledger, counting("bump", { when: "note != $old.note" })],
    });
    const buyer = await create(customer);
    const { id } = await create(order, { customer: buyer.id });
    await Promise.all([10, 20, 30, 40, 50, 60].map((n) => update(order, id, { n, note: String(n) })));
    expect((await read(customer, buyer.id)).n).toBe((await read(order, id)).n);
  });

  it("chains ten deep, and names the automations of a loop", async () => {
    const { customer, order } = await defineShop({
      order: [
        {
          key: "ping",
          on: ["update"],
          when: "n < 5 or paid",
          steps: [{ in: "customer", set: { n: "n + 1" } }],
        },
      ],
      customer: [{ key: "pong", on: ["update"], steps: [{ in: "orders", set: { n: "n + 1" } }] }],
    });
    const buyer = await create(customer);
    const { id } = await create(order, { customer: buyer.id });
    expect((await update(order, id, { note: "x" })).values.n).toBe(5);
    const { status, code, message } = await refused(update(order, id, { paid: true }));
    expect([status, code]).toEqual([422, "automation_loop"]);
    expect(message).toContain("Ping (ping) → Pong (pong)");
    expect(await read(order, id)).toMatchObject({ n: 5, paid: false });
  });

  it("refuses a loop of matches, each of which ends its own condition", async () => {
    const turning = (key: string, from: number, to: number) => ({
      key,
      on: ["match"],
      when: `n = ${from}`,
      steps: [{ set: { n: String(to) } }],
    });
    const { order } = await defineShop({
      order: [turning("there", 1, 2), turning("back", 2, 1), turning("on", 3, 4), turning("end", 4, 5)],
    });
    const { id } = await create(order, { n: 3 });
    expect((await read(order, id)).n).toBe(5);
    for (const write of [() => update(order, id, { n: 1 }), () => create(order, { n: 2 })]) {
      const { status, code, message } = await refused(write());
      expect([status, code]).toEqual([422, "automation_loop"]);
      expect(message).toMatch(/\(there\).*\(back\)|\(back\).*\(there\)/);
    }
  });

  it("undoes everything when a step is refused, and logs that", async () => {
    const { order } = await defineShop({
      order: [hook(), { key: "too_much", on: ["create"], steps: [{ set: { n: "1000 + total" } }] }],
    });
    const { status, path, message, records } = await refused(
      change(order, { values: { name: "A" }, children: withLines(1) }),
    );
    expect([status, path, records?.[0]?.title]).toEqual([422, "n", "A"]);
    expect(message).toContain("“Too much” stopped at step 1");
    expect([await column(order, "name"), await sent()]).toEqual([[], []]);
    const { items } = await listRuns(admin, { model: order }, english);
    expect(items).toMatchObject([
      { automation: "too_much", trigger: "create", state: "failed", count: 1, error: message },
    ]);
    expect((await refused(retryRun(admin, items[0].id, english))).code).toBe("run_not_retried");
    await database().$executeRaw`UPDATE fieldhouse.automation_run SET at = at - interval '31 days'`;
    await clearExpiredRuns();
    expect((await listRuns(admin, {}, english)).items).toEqual([]);
  });

  it("needs no grant of the user's, and is bound by locks", async () => {
    const { order } = await defineShop({ order: [counting("count")] });
    const { id } = await create(order);
    const { actor } = await userWith([edits(order, { where: "n = 0", readOnly: ["n"] })]);
    expect((await saveRecord(actor, order, { id, values: { note: "x" } })).values).toEqual({});
    expect((await read(order, id)).n).toBe(1);
    await define({ key: order, lock: { when: "paid" } });
    expect(await refused(update(order, id, { paid: true }))).toMatchObject({ status: 409, code: "locked" });
  });

  it("leaves Undo working, which takes back what was set on the same record", async () => {
    const { customer, order } = await defineShop({
      order: [
        {
          key: "shout",
          on: ["update"],
          when: "name != 'a'",
          steps: [{ set: { name: "upper(name)", note: "'shouted'" } }],
        },
        { key: "ledger", on: ["update"], steps: [{ in: "customer", set: { n: "n + $record.n - $old.n" } }] },
      ],
    });
    await define({ key: order, actions: [{ key: "go", steps: [{ set: { name: "'b'", n: "7" } }] }] });
    const buyer = await create(customer);
    const { id } = await create(order, { name: "a", customer: buyer.id });
    const state = async () => [
      ...Object.entries(await read(order, id)).flatMap(([key, value]) =>
        ["name", "note"].includes(key) ? [value] : [],
      ),
      (await read(customer, buyer.id)).n,
    ];
    const values = { name: "b", n: 7 };
    const ways = [
      () =>
        update(order, id, values).then(
          ({ version }) =>
            () =>
              undoSave(admin, order, id, version),
        ),
      () =>
        changeInBulk(admin, order, { action: "update", ids: [id], values }).then(
          ({ undo }) =>
            () =>
              undoBulk(admin, order, String(undo)),
        ),
      () =>
        runAction(admin, order, id, "go").then(
          ({ undo }) =>
            () =>
              undoAction(admin, order, String(undo)),
        ),
    ];
    for (const write of ways) {
      const undo = await write();
      expect(await state()).toEqual(["B", "shouted", 7]);
      await undo();
      expect(await state()).toEqual(["a", null, 0]);
    }
    const [automated] = await history(customer, buyer.id);
    expect((await refused(undoSave(admin, customer, buyer.id, automated.version))).code).toBe(
      "nothing_to_undo",
    );
  });

  it("takes records in turn where one run affects the next", async () => {
    const { order } = await defineShop();
    await define({
      key: order,
      automations: [{ key: "place", on: ["create"], steps: [{ set: { n: `max(@${order}, n) + 1` } }] }],
    });
    await createMany(order, [{}, {}, {}]);
    expect((await column(order, "n")).sort()).toEqual([1, 2, 3]);
  });

  it("tells of a deleted record only those who could read it", async () => {
    const { order } = await defineShop();
    const [reader, other] = [
      await userWith([edits(order, { where: "name = 'A'" })]),
      await userWith([edits(order, { where: "name = 'B'" })]),
    ];
    const tell = { key: "tell", on: ["delete"], steps: [{ notify: "@user", text: "{{name}} is gone" }] };
    await define({ key: order, automations: [tell] });
    await remove(order, (await change(order, { values: { name: "A" }, children: withLines(1) })).id);
    const told = async ({ id }: { id: string }) =>
      JSON.stringify(
        await database().$queryRaw`SELECT content FROM fieldhouse.message WHERE user_id = ${id}`,
      );
    expect([await told(reader), await told(other)]).toEqual([expect.stringContaining("is gone"), "[]"]);
  });

  it("is inherited by subtypes", async () => {
    await define(
      {
        key: "vehicle",
        fields: [{ key: "n", type: "integer" }],
        automations: [counting("all", { on: ["create"] })],
      },
      {
        key: "truck",
        extends: "vehicle",
        automations: [{ key: "own", on: ["create"], steps: [{ set: { n: "n * 10" } }] }],
      },
    );
    expect((await create("vehicle", { n: 1 })).values.n).toBe(2);
    expect((await create("truck", { n: 1 })).values.n).toBe(20);
  });

  it("works on an adopted table, and sends no secret column", async () => {
    await database()
      .$executeRaw`CREATE TABLE public.member (id serial PRIMARY KEY, name text, note text, password_hash text DEFAULT 'hunter2')`;
    await adopt("public");
    await define({
      key: "member",
      automations: [
        hook(),
        { key: "was", on: ["update"], steps: [{ set: { note: "$old.name" } }] },
        hook("gone", { on: ["delete"], when: "name = 'C'" }),
      ],
    });
    const { id } = await create("member", { name: "A" });
    await database().$executeRaw`UPDATE public.member SET name = 'B'`;
    expect((await update("member", id, { name: "C" })).values.note).toBe("B");
    await remove("member", id);
    const bodies = await sent();
    expect(bodies.map(({ type, data }) => `${type} ${data.values.name}`)).toEqual([
      "member.create A",
      "member.update C",
      "member.delete C",
      "member.delete C",
    ]);
    expect(bodies[1].data.changes.name).toEqual({ old: "B", new: "C" });
    expect(JSON.stringify(bodies)).not.toMatch(/hunter2|password/);
  });

  it("costs other models no query, and grows by batch", async () => {
    const { customer, order } = await defineShop({ order: [hook(), counting("count", { on: ["create"] })] });
    expect((await queriesDuring(() => create(customer))).join()).not.toMatch(/pending_|automation_/);
    const cost = async (count: number) =>
      (await queriesDuring(() => createMany(order, Array(count).fill({})))).length;
    expect(await cost(40)).toBe(await cost(4));
  });

  it("is never skipped by a writer that forgot them", async () => {
    const { order } = await defineShop({ order: [hook()] });
    await expect(saveRecord(operator, order, { values: {} })).rejects.toThrow("withAutomations");
  });
});

describe("match", () => {
  it("flags a customer whose unpaid total passes their limit in the same save, and again only after it fell", async () => {
    const { customer, order, line } = await defineShop({ customer: [overLimit] });
    const buyer = await create(customer, { limit: 100 });
    const { id } = await change(order, { values: { customer: buyer.id }, children: withLines(60) });
    expect(await read(customer, buyer.id)).toMatchObject({ flagged: false, n: 0 });
    await create(line, { order: id, amount: 50 });
    expect(await read(customer, buyer.id)).toMatchObject({ flagged: true, n: 1 });
    await create(line, { order: id, amount: 50 });
    await remove(order, id);
    expect((await read(customer, buyer.id)).n).toBe(1);
    await restore(order, id);
    expect((await read(customer, buyer.id)).n).toBe(2);
  });

  it("fires once under races, and through a lookup", async () => {
    const { customer, order } = await defineShop({
      customer: [overLimit],
      order: [counting("warn", { on: ["match"], when: "customer.flagged" })],
    });
    const buyer = await create(customer, { limit: 100 });
    await Promise.all(
      Array.from({ length: 6 }, () =>
        change(order, { values: { customer: buyer.id }, children: withLines(30) }),
      ),
    );
    expect((await read(customer, buyer.id)).n).toBe(1);
    expect(await column(order, "n")).toEqual([1, 1, 1, 1, 1, 1]);
  });

  it("passes over what met it when it was added, enabled or changed, or came to with automations off", async () => {
    const { order } = await defineShop();
    const { id } = await create(order, { name: "a" });
    const firesFor = async (name: string) => (await update(order, id, { name })).values.n;
    const redefine = (rest: object) => define({ key: order, automations: [{ key: "m", ...rest }] });
    await redefine(counting("m", { on: ["match"], when: "name < 'c'" }));
    expect(await firesFor("b")).toBe(0);
    await firesFor("x");
    await redefine({ when: "name < 'z'" });
    expect(await firesFor("y")).toBe(0);
    await redefine({ enabled: false });
    await firesFor("zz");
    await redefine({ enabled: true });
    expect(await firesFor("a")).toBe(1);
    await firesFor("zz");
    await changeInBulk(withAutomations(admin, false), order, {
      action: "update",
      ids: [id],
      values: { name: "a" },
    });
    expect(await firesFor("b")).toBe(1);
  });
});

describe("long work", () => {
  it("fires after a postponed import has given numbers and totals, and logs by batch", async () => {
    const { order, line } = await defineShop({
      order: [hook(), { key: "copy", on: ["create"], steps: [{ set: { note: "'#' & number" } }] }],
    });
    await importRows(order, ["name", ...Array.from({ length: 1001 }, (_, index) => `o${index}`)]);
    const bodies = await sent();
    expect(bodies).toHaveLength(1001);
    expect(bodies[1000].data.values).toMatchObject({ name: "o1000", note: "#1001" });
    expect(
      (await listRuns(admin, { model: order, automation: "copy" }, english)).items.map(({ count }) => count),
    ).toEqual([1, 500, 500]);
    await importRows(line, ["order,amount", ...Array(1001).fill("o7,2")]);
    expect(await sent()).toMatchObject([
      { type: `${order}.update`, data: { title: "o7", values: { total: 2002 } } },
    ]);
  });

  it("counts in a dry run, and lets only an administrator turn them off", async () => {
    const { order } = await defineShop({
      order: [hook(), counting("count", { on: ["create", "update"], when: "name = 'a'" })],
    });
    const rows = ["name", "a", "b"];
    expect(await importRows(order, rows, { dryRun: true })).toMatchObject({ automations: 3, messages: 2 });
    await importRows(order, rows, { automations: false });
    const edit = { action: "update", filter: "true", values: { note: "x" } } as const;
    expect(await previewBulk(admin, order, edit, english)).toMatchObject({ automations: 3, messages: 2 });
    expect(await previewBulk(admin, order, { action: "delete", filter: "true" }, english)).toMatchObject({
      automations: 2,
      messages: 2,
    });
    expect([
      await sent(),
      await column(order, "n"),
      (await listRuns(admin, { model: order }, english)).items,
    ]).toEqual([[], [0, 0], []]);
    const { actor } = await userWith([edits(order)]);
    expect((await refused((async () => withAutomations(actor, false))())).status).toBe(403);
  });
});

it("sends an action's webhook after its last step, and empties it when the record is erased", async () => {
  const { order } = await defineShop();
  await define({
    key: order,
    actions: [{ key: "pay", steps: [{ webhook: "books" }, { set: { paid: "true" } }] }],
  });
  const [one, other] = await createMany(order, [{ name: "Secret" }, { name: "Private" }]);
  for (const id of [one, other]) await runAction(admin, order, id, "pay");
  const payloads = async () =>
    (await database().delivery.findMany({ orderBy: { id: "asc" } })).map(({ payload }) =>
      JSON.parse(payload),
    );
  expect((await payloads())[0]).toMatchObject({
    type: `${order}.update`,
    data: { changes: { paid: { old: false, new: true } } },
  });
  await changeInBulk(admin, order, { action: "delete", ids: [one, other] });
  await eraseRecord(admin, order, one);
  expect((await payloads()).map(({ data }) => data.title)).toEqual([null, "Private"]);
  await emptyTrash(admin);
  expect((await payloads())[1].data).toMatchObject({ id: other, title: null, values: {}, changes: {} });
  expect(JSON.stringify(await payloads())).not.toMatch(/Secret|Private/);
});

it("retries a failed scheduled run once", async () => {
  const { order } = await defineShop({
    order: [counting("weekly", { on: null, every: "0 8 * * 1", when: "not paid" })],
  });
  const ids = await createMany(order, [{ n: 1000 }, { paid: true }]);
  await refused(
    writing(operator, (context) =>
      runAutomation(context, context.catalog.familyAutomations(context.catalog.model(order))[0], ids),
    ),
  );
  await update(order, ids[0], { n: 1 });
  const [failed] = (await listRuns(admin, { model: order, state: "failed" }, english)).items;
  expect((await retryRun(admin, failed.id, english)).state).toBe("retried");
  expect((await column(order, "n")).sort()).toEqual([0, 2]);
  expect((await refused(retryRun(admin, failed.id, english))).status).toBe(409);
});

it("tries an unsaved automation on a record, and stores nothing", async () => {
  const { customer, order } = await defineShop();
  const buyer = await create(customer, { name: "C" });
  const { id } = await create(order, { name: "A", customer: buyer.id });
  const steps = [
    { set: { note: "'x'" } },
    { create: customer, values: { name: "'New'" } },
    { delete: "customer" },
    { webhook: "books" },
  ];
  const attempt = (rest: object) =>
    tryAutomation(
      admin,
      order,
      { record: id, automation: { key: "t", on: ["update"], steps, ...rest } },
      english,
    );
  expect(await attempt({ when: "not paid" })).toMatchObject({
    met: true,
    errors: [],
    effects: [
      { kind: "set", record: { title: "A" }, values: [{ label: "Note", text: "x" }] },
      { kind: "create", record: { title: "New" } },
      { kind: "set", values: [{ label: "Customer", text: "" }] },
      { kind: "delete", record: { title: "C" } },
      { kind: "webhook", to: ["books"] },
    ],
  });
  expect(await attempt({ when: "paid" })).toMatchObject({ met: false, errors: [] });
  expect((await attempt({ steps: [{ set: { n: "1001 + n" } }] })).errors).toMatchObject([{ path: "n" }]);
  expect([await column(customer, "name"), (await read(order, id)).note, await sent()]).toEqual([
    ["C"],
    null,
    [],
  ]);
});
