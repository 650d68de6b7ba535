import { beforeAll, describe, expect, it } from "vitest";
import { times } from "../../../examples/dice";
import { add, edits, outcome, reads, userWith } from "../../../testing/grants";
import { manyRows } from "../../../testing/held-open";
import { defineInvoices, invoiceWith, issue, ISSUED, lockedOf } from "../../../testing/invoices";
import {
  admin,
  change,
  column,
  create,
  createMany,
  define,
  english,
  list,
  polish,
  queriesDuring,
  read,
  refused,
  remove,
  restore,
  revert,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew, elsewhere } from "../../../testing/tables";
import { badCells, importInto } from "../../../testing/transfer";
import { readingIn } from "../../access/actor";
import { changeInBulk } from "../bulk";
import { undoBulk } from "../bulk/undo";
import { previewDelete } from "../operations/delete-preview";
import { duplicateRecord } from "../operations/duplicate";
import { matchOrCreate } from "../operations/match";
import { undoSave } from "../operations/revert";
import { getRecord } from "../read";

useSite();
beforeAll(defineInvoices);

const issued = (values = {}, lineValues = {}) => invoiceWith({ status: "issued", ...values }, lineValues);

describe("a locked record", () => {
  it("changes only in its exceptions, and an unchanged value is no change", async () => {
    const { id } = await issued({ name: "A" });
    expect(await refused(update("invoice", id, { name: "B", memo: "x" }))).toMatchObject({
      status: 409,
      summary: ["name: locked"],
      message: ISSUED,
    });
    expect((await refused(remove("invoice", id), polish)).message).toBe(
      "Wystawionej faktury nie można zmienić.",
    );
    expect(await outcome(previewDelete(admin, "invoice", id, english))).toBe("409 : locked");
    expect(await outcome(update("invoice", id, { gross: 10 }))).toBe("409 net: locked");
    expect(await outcome(update("invoice", id, { status: "open", name: "B" }))).toBe("409 name: locked");
    expect(await outcome(change("invoice", { id, model: "credit" }))).toBe("409 model: locked");
    expect(await outcome(change("invoice", { id, draft: true }))).toBe("409 draft: locked");

    const saved = await update("invoice", id, { name: "A", gross: 2, tags: [], status: "paid", memo: "x" });
    expect(saved).toMatchObject({ version: 2, values: { status: "paid", memo: "x", edits: 2 } });
    await update("invoice", id, { status: "open" });
    await remove("invoice", id);
  });

  it("may get any change in the save that locks it, and a draft is not locked", async () => {
    const { id, line } = await invoiceWith();
    const lines = { delete: [line], create: [{ values: { amount: 7 } }] };
    const saved = await change("invoice", {
      id,
      values: { status: "issued", name: "Z" },
      children: { lines },
    });
    expect(saved.values).toMatchObject({ name: "Z", total: 7 });

    const draft = await change("credit", { draft: true, values: { status: "issued" } });
    await change("credit", { id: draft.id, draft: false, values: { name: "done" } });
    expect(await outcome(update("credit", draft.id, { name: "again" }))).toBe("409 name: locked");
  });

  it("keeps its children at any depth from being added, changed, moved or removed", async () => {
    const [{ id, line, note }, open] = [await issued(), await invoiceWith()];
    const children = (lines: object) => change("invoice", { id, children: { lines } });
    expect(await outcome(create("line", { invoice: id }))).toBe("409 invoice: locked");
    expect(
      await outcome(matchOrCreate(admin, "line", ["name"], { values: { name: "m", invoice: id } })),
    ).toBe("409 invoice: locked");
    expect(await outcome(children({ create: [{ values: {} }] }))).toBe("409 lines.create.0: locked");
    expect(await outcome(children({ update: [{ id: line, values: { amount: 6 } }] }))).toBe(
      "409 lines.update.0.amount: locked",
    );
    expect(await outcome(children({ delete: [line] }))).toBe("409 : locked");
    expect(await outcome(update("line", line, { invoice: open.id }))).toBe("409 invoice: locked");
    expect(await outcome(update("line", open.line, { invoice: id }))).toBe("409 invoice: locked");
    expect(await outcome(update("note", note, { name: "x" }))).toBe("409 name: locked");
    expect(await outcome(update("note", open.note, { line }))).toBe("409 line: locked");
    expect(await refused(remove("note", note))).toMatchObject({ message: ISSUED, records: [{ id }] });

    await children({ update: [{ id: line, values: { amount: 5 } }] });
    const payment = await add("payment", { invoice: id });
    await update("payment", payment, { name: "cash" });
    await remove("payment", payment);
    expect((await getRecord(admin, "invoice", id)).version).toBe(4);
  });

  it("keeps its links from either side, and stops a cascade or a clearing from elsewhere", async () => {
    const [red, blue] = [await add("tag", { name: "red" }), await add("tag", { name: "blue" })];
    const [client, product] = [await add("client", {}), await add("product", {})];
    const { id } = await issued({ tags: [red], client }, { product });
    expect(await outcome(update("invoice", id, { tags: [red, blue] }))).toBe("409 tags: locked");
    expect(await outcome(update("tag", blue, { invoices: [id] }))).toBe("409 invoices: locked");
    for (const work of [
      () => update("invoice", id, { tags: [] }),
      () => update("tag", red, { invoices: [] }),
      () => remove("tag", red),
      () => remove("client", client),
      () => remove("product", product),
    ]) {
      expect(await refused(work())).toMatchObject({ status: 409, code: "locked", records: [{ id }] });
    }
    await update("invoice", id, { flags: [blue] });
    await remove("tag", blue);
    expect(titles((await read("invoice", id)).tags)).toEqual(["red"]);
  });

  it("is not changed by a revert, an undo or a restore", async () => {
    const tag = await add("tag", {});
    const { id, line, note } = await invoiceWith({ name: "first", tags: [tag] });
    await update("invoice", id, { name: "second" });
    const bulk = await changeInBulk(admin, "line", { action: "update", ids: [line], values: { amount: 9 } });
    await remove("note", note);
    await remove("tag", tag);
    await issue(id);
    for (const work of [
      () => revert("invoice", id, 2),
      () => undoSave(admin, "invoice", id, 2),
      () => undoBulk(admin, "line", String(bulk.undo)),
      () => restore("note", note),
      () => restore("tag", tag),
    ]) {
      expect(await refused(work())).toMatchObject({ status: 409, code: "locked" });
    }
    expect(await read("invoice", id)).toMatchObject({ name: "second", total: 9 });
  });

  it("is named by a bulk change and by row in an import, which then change nothing", async () => {
    const [locked, open] = [await issued({ name: "I-1" }), await invoiceWith({ name: "I-2" })];
    const ids = [open.id, locked.id];
    for (const request of [{ action: "update", values: { net: 3 } }, { action: "delete" }] as const) {
      const { problems } = await refused(changeInBulk(admin, "invoice", { ...request, ids }));
      expect(problems).toMatchObject([{ code: "locked", records: [{ id: locked.id }] }]);
    }
    for (const dryRun of [true, false]) {
      const file = "name,net\nI-2,4\nI-1,4";
      expect(await badCells(importInto("invoice", file, { match: ["name"], dryRun }))).toEqual([
        "B3 net: locked",
      ]);
    }
    await expect(importInto("line", "invoice,amount\nI-1,1")).rejects.toMatchObject({ status: 409 });
    expect(await badCells(importInto("line", "invoice,amount\nI-2,1\nI-1,1"))).toEqual([
      "A3 invoice: locked",
    ]);
    expect(await read("invoice", open.id)).toMatchObject({ net: 1, total: 5 });
  });

  it("has a copy that is not locked", async () => {
    await define({ key: "invoice", fields: [{ key: "sent_on", type: "date" }] });
    const { id } = await issued({ name: "Original", sent_on: "2026-01-01" });
    await define({ key: "invoice", fields: ["status", "sent_on"].map((key) => ({ key, readOnly: true })) });
    const copy = await duplicateRecord(admin, "invoice", id);
    await define({ key: "invoice", fields: [{ key: "status", readOnly: false }] });
    expect(copy.values).toMatchObject({ name: "Original", status: "open", sent_on: null, total: 5 });
    expect(copy.locked).toBeUndefined();
  });

  it("keeps a default that an excepted reference would refresh", async () => {
    await define({
      key: "job",
      fields: [
        { key: "client", type: "reference", to: "client" },
        { key: "billed_to", type: "text", defaultFormula: "client.name" },
      ],
      lock: { when: "true", except: ["client"] },
    });
    const id = await add("job", { client: await add("client", { name: "Ann" }) });
    const values = { client: await add("client", { name: "Bob" }) };
    expect((await change("job", { id, values, refreshDefaults: true })).values.billed_to).toBe("Ann");
    expect((await refused(remove("job", id))).message).toBe("This record is locked.");
  });

  it("is converted with the rest when its field changes type", async () => {
    const { line } = await issued();
    await define({ key: "line", fields: [{ key: "name", type: "longText" }] });
    await define({ key: "note", fields: [{ key: "rank", type: "integer", default: 4 }] });
    await define({ key: "note", fields: [{ key: "rank", type: "text" }] });
    expect(await column("note", "rank", { filter: `line = "${line}"` })).toEqual(["4"]);
  });
});

describe("a reader", () => {
  it("is told what is locked and what is excepted, in their language", async () => {
    const [{ id, note }, open] = [await issued(), await invoiceWith()];
    expect(await lockedOf("invoice", id)).toEqual({
      message: ISSUED,
      except: ["status", "memo", "flags", "payments"],
    });
    expect(await lockedOf("note", note, readingIn(admin, polish))).toEqual({
      message: "Wystawionej faktury nie można zmienić.",
      except: [],
    });
    const { items } = await list("invoice", { ids: [id, open.id], sort: "_id" });
    expect(items.map(({ locked }) => locked !== undefined)).toEqual([true, false]);
  });

  it("who may not read the owner learns only that something is locked, and only if they could write", async () => {
    const { id, line } = await issued({ name: "Secret" });
    const [editor, viewer] = [
      await userWith([edits("line"), edits("note")]),
      await userWith([reads("line")]),
    ];
    const message = "This cannot be changed, because a related record is locked.";
    const { problems } = await refused(editor.update("line", line, { amount: 1 }));
    expect(problems).toEqual([{ path: "amount", code: "locked", message }]);
    expect((await refused(editor.remove("line", line))).problems).toEqual([
      { path: "", code: "locked", message },
    ]);
    expect((await refused(editor.create("line", { invoice: id }))).code).not.toBe("locked");
    expect(await lockedOf("line", line, editor.actor)).toEqual({ message, except: [] });
    expect(await lockedOf("line", line, viewer.actor)).toBeUndefined();
    expect(await lockedOf("invoice", id, (await userWith([reads("invoice")])).actor)).toBeDefined();
    const blind = await userWith([reads("invoice", { hide: ["status"] })]);
    expect(await lockedOf("invoice", id, blind.actor)).toBeUndefined();
  });
});

describe("many records", () => {
  beforeAll(() =>
    define({
      key: "folder",
      fields: [
        { key: "name", type: "text" },
        { key: "sealed", type: "boolean" },
        { key: "parent", type: "reference", to: "folder", onDelete: "cascade", reverse: "folders" },
      ],
    }),
  );

  it("are judged as they were before the whole import, bulk edit or restore", async () => {
    const root = await add("folder", { name: "old", sealed: true });
    await createMany(
      "folder",
      times(1_050, () => ({ parent: root })),
    );
    await remove("folder", root);
    await define({ key: "folder", lock: { when: "sealed" } });
    await restore("folder", root);

    const file = manyRows("name,sealed,parent", (index) => (index === 0 ? "top,yes," : `f${index},no,top`));
    expect(await importInto("folder", file)).toMatchObject({ created: 1_100 });
    expect(await outcome(create("folder", { parent: root }))).toBe("409 parent: locked");

    const open = await add("folder", { name: "open" });
    await createMany(
      "folder",
      times(1_050, () => ({ parent: open, name: "open" })),
    );
    const request = { action: "update", filter: "name = 'open'", values: { sealed: true } } as const;
    expect(await changeInBulk(admin, "folder", request)).toMatchObject({ count: 1_051 });
  });

  it("take the same number of queries as few, and a model that no lock reaches takes none more", async () => {
    const queriesFor = async (count: number) => {
      const invoices = await createMany(
        "invoice",
        times(count, () => ({})),
      );
      const ids = await createMany(
        "line",
        invoices.map((invoice) => ({ invoice })),
      );
      const request = { action: "update", ids, values: { amount: 2 } } as const;
      return (await queriesDuring(() => changeInBulk(admin, "line", request))).length;
    };
    expect(await queriesFor(40)).toBe(await queriesFor(2));

    await define({ key: "plain", fields: [{ key: "name", type: "text" }] });
    const id = await add("plain", {});
    const cost = async (name: string) => (await queriesDuring(() => update("plain", id, { name }))).length;
    const unreached = await cost("a");
    await define({ key: "plain", lock: { when: "false" } });
    await cost("b");
    expect(await cost("c")).toBe(unreached + 2);
  });
});

it("an adopted table's rows are locked with their children", async () => {
  await adoptNew(
    "books",
    `CREATE TABLE entry (id serial PRIMARY KEY, name text, posted boolean NOT NULL DEFAULT false);
     CREATE TABLE split (id serial PRIMARY KEY, entry_id int REFERENCES entry ON DELETE CASCADE, amount int);
     INSERT INTO entry (name) VALUES ('rent'); INSERT INTO split (entry_id, amount) VALUES (1, 5);`,
  );
  await define(
    { key: "entry", lock: { when: "posted" } },
    { key: "split", fields: [{ key: "entry_id", reverse: "splits" }] },
  );
  await update("split", "1", { amount: 6 });
  await elsewhere("UPDATE books.entry SET posted = true");
  expect(await outcome(update("entry", "1", { name: "x" }))).toBe("409 name: locked");
  expect(await outcome(update("split", "1", { amount: 7 }))).toBe("409 amount: locked");
  expect(await outcome(create("split", { entry_id: "1" }))).toBe("409 entry_id: locked");
  expect(await outcome(remove("entry", "1"))).toBe("409 : locked");
  await change("entry", {
    values: { posted: true },
    children: { splits: { create: [{ values: { amount: 1 } }] } },
  });
});
