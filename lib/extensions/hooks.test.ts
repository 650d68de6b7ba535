import { describe, expect, it, onTestFinished } from "vitest";
import { formula, isRefusal } from "../../sdk/index.js";
import type { Records } from "../../sdk/types";
import { deliver, passSeconds } from "../../testing/deliveries";
import { edits, userWith } from "../../testing/grants";
import { manyRows } from "../../testing/held-open";
import { run, undo } from "../../testing/quotes";
import {
  admin,
  change,
  column,
  create,
  define,
  english,
  history,
  list,
  queriesDuring,
  read,
  refused,
  remove,
  restore,
  revert,
  update,
  useSite,
} from "../../testing/site";
import { useConfig } from "../../testing/site-code";
import { badCells, importInto } from "../../testing/transfer";
import { database } from "../db/client";
import { listDeliveries } from "../messages/deliveries";
import { changeInBulk } from "../records/bulk";
import { previewDelete } from "../records/operations/delete-preview";
import { duplicateRecord } from "../records/operations/duplicate";
import { codeFindings } from "../server/system/code-findings";
import { getCatalog } from "../schema/apply";
import { provideSiteCode } from "../site-code";
import { replaceSiteHooks } from "../store/site-hooks";
import { withAutomations } from "../workflows/automations";

useSite({ FIELDHOUSE_HOOK_SECONDS: "2" });
const configure = useConfig();

let made = 0;

async function defineShop(more: object = {}) {
  made += 1;
  const [customer, order, line, note] = ["customer", "order", "line", "note"].map((key) => key + made);
  await define(
    { key: customer, fields: [{ key: "name", type: "text" }] },
    {
      key: note,
      fields: [
        { key: "text", type: "text", maxLength: 20 },
        { key: "about", type: "reference", to: customer },
      ],
    },
    {
      key: order,
      drafts: true,
      fields: [
        { key: "code", type: "text", maxLength: 10 },
        { key: "slug", type: "slug", from: "code" },
        { key: "state", type: "text", default: "new", readOnly: true },
        { key: "edits", type: "integer", updateFormula: "coalesce(edits, 0) + 1" },
        { key: "fee", type: "integer", default: 0 },
        { key: "customer", type: "reference", to: customer, onDelete: "clear" },
        { key: "total", type: "computed", formula: "coalesce(sum(lines, amount), 0) + fee" },
      ],
      form: { inlines: ["lines"] },
      ...more,
    },
    {
      key: line,
      fields: [
        { key: "order", type: "reference", to: order, reverse: "lines", onDelete: "cascade" },
        { key: "amount", type: "integer" },
        { key: "label", type: "text" },
      ],
    },
  );
  return { customer, order, line, note };
}

const upperCase = { beforeSave: ({ values }: any) => ({ code: values.code?.toUpperCase() }) };

describe("beforeSave", () => {
  it("runs on every write path", async () => {
    const { order, customer } = await defineShop({
      actions: [{ key: "name", steps: [{ set: { code: "'action'" } }] }],
      automations: [{ key: "name", on: ["update"], when: "fee = 7", steps: [{ set: { code: "'auto'" } }] }],
    });
    await define({ key: `rush${made}`, extends: order, fields: [] });
    const [reverted, trashed] = [
      await create(order, { code: "reverted" }),
      await create(order, { code: "restored" }),
    ];
    const [copied, bulk, acted, automated] = [
      await create(order, { code: "copy" }),
      await create(order),
      await create(order),
      await create(order),
    ];
    const buyer = await create(customer);
    await create(order, { code: "cleared", customer: buyer.id });
    await update(order, reverted.id, { code: "other" });
    await remove(order, trashed.id);

    configure({ hooks: { [order]: upperCase } });
    await revert(order, reverted.id, 1);
    await restore(order, trashed.id);
    await duplicateRecord(admin, order, copied.id);
    await changeInBulk(admin, order, { action: "update", ids: [bulk.id], values: { code: "bulk" } });
    await run(order, acted.id, "name");
    await update(order, automated.id, { fee: 7 });
    await remove(customer, buyer.id);
    await create(`rush${made}`, { code: "subtype" });
    await importInto(order, "code\nimport", {}, withAutomations(admin, false));
    expect(await column(order, "code", { sort: "_id" })).toEqual([
      ...["REVERTED", "RESTORED", "copy", "BULK", "ACTION", "AUTO", "CLEARED", "COPY", "SUBTYPE", "IMPORT"],
    ]);
  });

  it("sees the whole record, its rows and its unsaved parent", async () => {
    const { order, line, customer } = await defineShop();
    const seen: any[] = [];
    configure({
      hooks: {
        [order]: { beforeSave: ({ id, values, old, user }) => void seen.push({ id, values, old, user }) },
        [line]: {
          beforeSave: async ({ values, records }) => ({
            label: (await records.get(order, values.order)).values.code,
          }),
        },
      },
    });
    const buyer = await create(customer, { name: "Bo" });
    const { id } = await change(order, {
      values: { code: "a", customer: buyer.id },
      children: { lines: { create: [{ values: { amount: 5 } }] } },
    });
    await update(order, id, { fee: 2 });
    await update(order, id, { fee: 2 });
    const user = { id: admin.userId, name: "Ada", email: "ada@example.com", roles: ["admin"] };
    expect(seen).toMatchObject([
      {
        id: null,
        old: null,
        user,
        values: { code: "a", state: "new", total: 5, customer: { id: buyer.id, title: "Bo" } },
      },
      { id, old: { fee: 0, total: 5 }, values: { code: "a", fee: 2, total: 7, edits: 2 } },
    ]);
    expect(await column(line, "label")).toEqual(["a"]);
  });

  it("has what it gives validated, followed by slugs, and dropped if it changes nothing", async () => {
    const { order } = await defineShop();
    let give: any = ({ values }: any) => ({ ...values, code: `${values.code}-x`, state: "hooked" });
    configure({ hooks: { [order]: { beforeSave: (save) => give(save) } } });
    const { id, values } = await create(order, { code: "a" });
    expect(values).toMatchObject({ code: "a-x", slug: "a-x", state: "hooked", edits: 1 });
    expect((await update(order, id, { code: "b" })).values).toMatchObject({ code: "b-x", edits: 2 });
    expect(await update(order, id, { code: "b" })).toMatchObject({ version: 2, values: { edits: 2 } });
    expect((await history(order, id))[0].changes.code).toEqual({ old: "a-x", new: "b-x" });

    for (const [given, summary] of [
      [{ code: "far too long" }, "code: too_long"],
      [{ customer: "999999" }, "customer: no_such_target"],
      [{ total: 3 }, ": hook_cannot_set"],
      [{ cod: "a" }, ": hook_unknown_field"],
      [{ fee: NaN }, ": code_failed"],
      [false, ": code_failed"],
    ]) {
      give = () => given;
      expect((await refused(create(order))).summary).toEqual([summary]);
    }
  });

  it("is bound by a lock, and refuses at a field or a cell", async () => {
    const { order } = await defineShop({ lock: { when: "code = 'locked'", except: ["fee"] } });
    const { id } = await create(order, { code: "locked" });
    configure({
      hooks: {
        [order]: {
          beforeSave: (save) =>
            save.values.code === "X" ? save.refuse("code", "X is reserved.") : upperCase.beforeSave(save),
        },
      },
    });
    expect(await refused(update(order, id, { fee: 1 }))).toMatchObject({ status: 409, code: "locked" });
    expect(await refused(create(order, { code: "X" }))).toMatchObject({
      status: 422,
      path: "code",
      message: "X is reserved.",
    });
    expect(await badCells(importInto(order, "code\na\nX\nb"))).toEqual([expect.stringMatching(/A3/)]);
  });

  it("writes in the save's transaction, and may catch a refusal", async () => {
    const { order, note } = await defineShop();
    configure({
      hooks: {
        [order]: {
          async beforeSave({ values, records, refuse }) {
            const texts = [values.code, "far too long to be a note"];
            const [, second] = await Promise.allSettled(texts.map((text) => records.create(note, { text })));
            if (!(second.status === "rejected" && isRefusal(second.reason))) throw new Error("Not refused");
            if (values.fee === 1) refuse("No.");
            if (values.fee === 2) await records.create(note, { text: texts[1] });
            return {
              fee: (await records.list(note, { filter: formula`text = ${values.code} and 1 > ${-1}` })).items
                .length,
            };
          },
        },
      },
    });
    const { id, values } = await create(order, { code: `"'\\` });
    expect(values.fee).toBe(1);
    expect((await refused(update(order, id, { code: "no" }))).message).toBe("No.");
    expect((await refused(create(order, { fee: 2 }))).message).toMatch(/beforeSave” was refused: Text .*20/);
    expect(await column(note, "text")).toEqual([`"'\\`]);
    expect(await history(note, (await list(note)).items[0].id)).toHaveLength(1);
  });

  it("fails the save if a call that it did not wait for is refused", async () => {
    const { order, note } = await defineShop();
    configure({
      hooks: { [order]: { beforeSave: ({ records }) => void records.create(note, { txt: "a" }) } },
    });
    expect((await refused(create(order))).code).toBe("code_stopped");
  });

  it("cannot point at a record that is being deleted", async () => {
    const { order, note, customer } = await defineShop();
    const buyer = await create(customer);
    await create(order, { customer: buyer.id });
    configure({
      hooks: {
        [order]: {
          beforeSave: async ({ old, records }) => void (await records.create(note, { about: old?.customer })),
        },
      },
    });
    expect((await refused(remove(customer, buyer.id))).code).toBe("code_stopped");
  });

  it("leaves nothing behind when a delete is only previewed", async () => {
    const { order, note, customer } = await defineShop();
    const buyer = await create(customer);
    await create(order, { customer: buyer.id });
    configure({
      hooks: {
        [order]: { beforeSave: async ({ records }) => void (await records.create(note, { text: "a" })) },
      },
    });
    expect(await previewDelete(admin, customer, buyer.id, english)).toMatchObject([{ effect: "clear" }]);
    expect(await column(note, "text")).toEqual([]);
    await remove(customer, buyer.id);
    expect(await column(note, "text")).toEqual(["a"]);
  });

  it("is stopped if hooks call each other without end, even if they catch that", async () => {
    const { order, note } = await defineShop();
    const creating = (model: string) => ({
      beforeSave: async ({ records }: any) => void (await records.create(model, {}).catch(() => undefined)),
    });
    configure({ hooks: { [order]: creating(note), [note]: creating(order) } });
    expect((await refused(create(order))).message).toContain(`${order}.beforeSave → ${note}.beforeSave`);
    expect(await column(note, "text")).toEqual([]);
  });

  it("tells only administrators why it threw, and needs no grant", async () => {
    const { order, note } = await defineShop();
    const clerk = await userWith([edits(order)]);
    configure({
      hooks: {
        [order]: {
          async beforeSave({ values, records }) {
            if (values.fee === 1) throw new Error("The key is 1234");
            return {
              state: (await records.create(note, { text: values.code ?? "far too long to be a note" })).title,
            };
          },
        },
      },
    });
    expect((await refused(create(order, { fee: 1 }))).message).toMatch(
      /beforeSave” failed. The key is 1234$/,
    );
    expect((await refused(clerk.create(order, { fee: 1 }))).message).toMatch(/cause in the log.$/);
    expect((await refused(clerk.create(order))).message).not.toContain("Text");
    expect((await clerk.create(order, { code: "a" })).values.state).toBe("a");
  });

  it("that hangs fails an import once, at its row, and loses its records", async () => {
    const { order, note } = await defineShop();
    const kept: Records[] = [];
    configure({
      hooks: {
        [order]: {
          async beforeSave({ values, records }) {
            if (values.code === "a") return;
            kept.push(records);
            await records.create(note, {});
            await new Promise(() => undefined);
          },
        },
      },
    });
    await expect(importInto(order, `code\na\n${"b\n".repeat(2500)}`)).rejects.toMatchObject({
      problems: [{ code: "code_timeout", row: 3 }],
    });
    expect(kept).toHaveLength(1);
    await expect(kept[0].create(note, {})).rejects.toThrow("after its hook or step had ended");
    expect(await column(note, "text")).toEqual([]);
  });

  it("costs queries for each batch and not each row, and other models nothing", async () => {
    const { order, note } = await defineShop();
    await create(note);
    const plain = await queriesDuring(() => create(note));
    configure({ hooks: { [order]: { ...upperCase, afterCommit() {} } } });
    expect(await queriesDuring(() => create(note))).toHaveLength(plain.length);
    const rows = manyRows("code", (index) => `c${index}`);
    expect((await queriesDuring(() => importInto(order, rows))).length).toBeLessThan(150);
    await database().delivery.deleteMany();
  });
});

it("afterCommit hears of each committed change through the outbox, until it succeeds", async () => {
  const { order } = await defineShop();
  const heard: any[] = [];
  let isDown = true;
  configure({
    hooks: {
      [order]: {
        beforeSave: ({ values, refuse }) => void (values.code === "X" && refuse("No.")),
        afterCommit(event) {
          if (isDown) throw new Error("Down");
          heard.push(event);
        },
      },
    },
  });
  await refused(create(order, { code: "X" }));
  const { id } = await change(order, { draft: true, values: { code: "a" } });
  await change(order, { id, draft: false });
  await update(order, id, { code: "b" });
  await remove(order, id);
  await deliver();
  const { items } = await listDeliveries(admin, { kind: "hook" }, english);
  expect(items).toHaveLength(3);
  expect(items[2]).toMatchObject({
    endpoint: `${order}.afterCommit`,
    state: "pending",
    error: expect.stringContaining("Down"),
  });

  isDown = false;
  await passSeconds(60);
  await deliver();
  expect(heard.map(({ type }) => type)).toEqual(
    ["create", "update", "delete"].map((event) => `${order}.${event}`),
  );
  expect(heard[1].data).toMatchObject({
    id,
    values: { code: "b" },
    changes: { code: { old: "a", new: "b" } },
    by: { title: "Ada" },
  });
});

it("hooks are never skipped silently for a model's key", async () => {
  const { order } = await defineShop();
  configure({ hooks: { [order]: upperCase, purchase: { afterCommit() {} } } });
  expect(codeFindings(await getCatalog(admin))).toMatchObject([
    { code: "hooks_without_model", params: { name: "purchase" } },
  ]);
  const rename = () => define({ key: "purchase", renamedFrom: order });
  expect((await refused(rename())).code).toBe("rename_has_hooks");
  configure({ hooks: { [order]: upperCase, purchase: upperCase } });
  await rename();
  expect((await create("purchase", { code: "a" })).values.code).toBe("A");
});

it("a process without the file refuses what would skip a hook, and keeps its events", async () => {
  const { order, customer, note } = await defineShop();
  const { id } = await create(order, { code: "A" });
  const store = (names: string[]) => database().$executeRaw`UPDATE fieldhouse.site SET hooks = ${names}`;
  await store([`${order}.beforeSave`, `${customer}.afterCommit`]);
  onTestFinished(async () => void (await replaceSiteHooks(database(), [])));
  for (const write of [
    () => create(order, { code: "b" }),
    () => update(order, id, { code: "b" }),
    () => importInto(order, "code\nb\nc\n"),
  ]) {
    expect(await refused(write())).toMatchObject({ status: 422, code: "hook_not_loaded" });
  }
  await expect(importInto(order, "code\nb\nc\n")).rejects.toHaveProperty("problems.length", 1);
  expect((await refused(define({ key: "sale", renamedFrom: order }))).code).toBe("rename_has_hooks");
  expect(codeFindings(await getCatalog(admin))).toContainEqual(
    expect.objectContaining({ code: "hook_not_loaded", params: { name: `${order}.beforeSave` } }),
  );
  await create(note, { text: "No hook" });
  await create(customer, { name: "Kept" });

  const heard: unknown[] = [];
  configure({ hooks: { [customer]: { afterCommit: ({ data }) => heard.push(data.values.name) } } });
  await deliver();
  expect(heard).toEqual(["Kept"]);

  provideSiteCode(undefined);
  expect(await replaceSiteHooks(database(), [])).toHaveLength(2);
  expect((await update(order, id, { code: "b" })).values.code).toBe("b");
});

it("a hook that gives a many-to-many is told what to do instead", async () => {
  const { order, customer } = await defineShop();
  await define({ key: order, fields: [{ key: "readers", type: "references", to: customer }] });
  const { id } = await create(customer);
  configure({
    hooks: { [order]: { beforeSave: ({ values }) => (values.code ? { readers: [id] } : values) } },
  });
  expect((await create(order, { readers: [id] })).values.readers).toHaveLength(1);
  expect((await refused(create(order, { code: "a" }))).code).toBe("hook_cannot_link");
});

describe("the call step", () => {
  const ask = [{ key: "fee", type: "integer" }];

  it("runs in its action's order and transaction, and is undone with it", async () => {
    let [order, note] = ["", ""];
    configure({
      steps: {
        async charge({ record, input, records, refuse }) {
          await records.create(note, { text: record.values.code });
          await records.update(order, record, { fee: input.fee });
          if (input.fee > 9) refuse("fee", "Too much.");
          await records.run(order, record, "close");
        },
      },
    });
    ({ order, note } = await defineShop({
      actions: [
        { key: "charge", ask, steps: [{ set: { code: "'set'" } }, { call: "charge" }] },
        { key: "close", when: "state = 'new'", steps: [{ set: { state: "'closed'" } }] },
      ],
    }));
    const { id } = await create(order, { code: "a" });
    expect(await refused(run(order, id, "charge", { fee: 10 }))).toMatchObject({
      status: 422,
      path: "fee",
      message: expect.stringMatching(/step 2.*Too much.$/),
    });
    const done = await run(order, id, "charge", { fee: 3 });
    expect(done).toMatchObject({
      record: { values: { fee: 3, state: "closed" } },
      created: [{ title: "set" }],
    });
    expect((await refused(run(order, id, "charge", { fee: 3 }))).message).toContain("“charge” was refused");
    await undo(order, done);
    expect(await read(order, id)).toMatchObject({ code: "a", fee: 0, state: "new" });
    expect(await column(note, "text")).toEqual([]);
  });

  it("runs in automations, also on a deleted record, and says when its code is missing", async () => {
    let note = "";
    configure({
      steps: { note: ({ record, records }) => records.create(note, { text: record.values.code }) },
    });
    const automation = (call: string) => ({
      automations: [{ key: "note", on: ["create", "delete"], steps: [{ call }] }],
    });
    expect((await refused(defineShop(automation("not")))).message).toContain("Did you mean “note”?");
    const shop = await defineShop(automation("note"));
    note = shop.note;
    await remove(shop.order, (await create(shop.order, { code: "a" })).id);
    await importInto(shop.order, "code\nb\nc");
    expect(await column(note, "text", { sort: "_id" })).toEqual(["a", "a", "b", "c"]);

    configure({});
    expect((await refused(create(shop.order))).message).toContain("has no step “note”");
    expect(codeFindings(await getCatalog(admin))).toContainEqual(
      expect.objectContaining({ code: "step_missing", params: { name: "note" } }),
    );
    await define({ key: shop.order, label: "Still editable" });
  });
});
