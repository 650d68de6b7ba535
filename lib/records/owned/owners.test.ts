import { beforeAll, describe, expect, it } from "vitest";
import { edits, outcome, reads, userWith } from "../../../testing/grants";
import { defineOrders, orderWith, pricesOf } from "../../../testing/orders";
import {
  admin,
  change,
  create,
  createMany,
  history,
  queriesDuring,
  refused,
  remove,
  restore,
  update,
  useSite,
} from "../../../testing/site";
import { importInto } from "../../../testing/transfer";
import { changeInBulk } from "../bulk";
import { undoBulk } from "../bulk/undo";
import { previewRecord } from "../forms/form-state";
import { getRecord } from "../read";
import { eraseRecord } from "../operations/trash";

useSite();
beforeAll(defineOrders);

const versionOf = async (id: string, model = "order") => (await getRecord(admin, model, id)).version;

describe("an owner gets one version", () => {
  it("from every way of writing its children", async () => {
    const { id, lines, save } = await orderWith({ a: 1, b: 2 });
    const tag = await create("tag", { name: "Rush" });
    let receipt = "";
    const writes = [
      () => save({ update: [{ id: lines.a, values: { price: 3 } }] }),
      () => save({ create: [{ values: { name: "c" } }] }, { values: { name: "Both" } }),
      () => update("line", lines.a, { price: 4 }),
      () => update("line", lines.a, { tags: [tag.id] }),
      () => remove("tag", tag.id),
      () => create("line", { order: id }),
      () => create("note", { line: lines.b }),
      () => remove("line", lines.b),
      () => restore("line", lines.b),
      async () => {
        const request = { action: "update" as const, ids: [lines.a, lines.b], values: { price: 9 } };
        receipt = String((await changeInBulk(admin, "line", request)).undo);
      },
      () => undoBulk(admin, "line", receipt),
    ];
    for (const [index, write] of writes.entries()) {
      await write();
      expect(await versionOf(id), `write ${index}`).toBe(index + 2);
    }
  });

  it("on both sides of a move, and none from a save that changes nothing", async () => {
    const [from, to] = [await orderWith({ a: 1 }), await orderWith({})];
    await from.save({ update: [{ id: from.lines.a, values: { price: 1 } }] });
    await update("line", from.lines.a, { price: 1 });
    await update("line", from.lines.a, { order: to.id });
    expect([await versionOf(from.id), await versionOf(to.id)]).toEqual([2, 2]);
  });

  it("from a bulk edit of several batches, whose entry names the first rows and counts the rest", async () => {
    const { id } = await orderWith({});
    await createMany("line", Array(1_001).fill({ order: id, name: "many" }));
    await changeInBulk(admin, "line", { action: "update", filter: 'name = "many"', values: { price: 1 } });
    const [latest] = await history("order", id);
    expect(latest).toMatchObject({ version: 3, changes: { lines: { changed: { length: 100 }, more: 901 } } });
  });

  it("from an import of several batches, in few queries", async () => {
    const orders = await createMany("order", Array(200).fill({}));
    const rows = Array.from({ length: 1_200 }, (_, index) => `imported,#${orders[index % 200]}`);
    const queries = await queriesDuring(() => importInto("line", ["name,order", ...rows].join("\n")));
    expect(queries.length).toBeLessThan(100);
    expect(await history("order", orders[0])).toMatchObject([
      { version: 2, changes: { lines: { added: { length: 6 } } } },
      { version: 1 },
    ]);
  });

  it("in as many queries for thirty orders as for three", async () => {
    const queriesFor = async (count: number): Promise<number[]> => {
      const name = `of ${count}`;
      const orders = await createMany("order", Array(count).fill({}));
      const lines = orders.map((order) => ({ order, name }));
      const selection = { filter: `name = "${name}"` };
      const writes: (() => Promise<unknown>)[] = [
        () => createMany("line", lines),
        () => changeInBulk(admin, "line", { action: "update", ...selection, values: { price: 1 } }),
        () => changeInBulk(admin, "line", { action: "delete", ...selection }),
      ];
      const counts: number[] = [];
      for (const write of writes) counts.push((await queriesDuring(write)).length);
      expect(await versionOf(orders[count - 1])).toBe(4);
      return counts;
    };
    expect(await queriesFor(30)).toEqual(await queriesFor(3));
  });

  it("and is locked before its children, as its own form does", async () => {
    const { lines } = await orderWith({ a: 1 });
    const note = await create("note", { line: lines.a });
    const lockedTables = async (work: () => Promise<unknown>) => [
      ...new Set(
        (await queriesDuring(work)).flatMap(
          (query) => /model_(\d+) own .*\s+ORDER BY own.id FOR/s.exec(query)?.[1] ?? [],
        ),
      ),
    ];
    const { id } = (await getRecord(admin, "line", lines.a)).values.order as { id: string };
    const notes = { update: [{ id: note.id, values: { name: "x" } }] };
    const fromForm = await lockedTables(() =>
      change("order", {
        id,
        children: { lines: { update: [{ id: lines.a, values: {}, children: { notes } }] } },
      }),
    );
    expect(fromForm).toHaveLength(3);
    expect(await lockedTables(() => update("note", note.id, { name: "y" }))).toEqual(fromForm);
    const bulk = { action: "update" as const, ids: [note.id], values: { name: "z" } };
    expect(await lockedTables(() => changeInBulk(admin, "note", bulk))).toEqual(fromForm);
    expect(await lockedTables(() => remove("note", note.id))).toEqual(fromForm);
  });
});

describe("two editors of one order", () => {
  it("do not collide over different things", async () => {
    const { id, lines, save } = await orderWith({ a: 1, b: 2 });
    await update("line", lines.a, { price: 5 });
    const rows = [
      { id: lines.a, version: 1, values: {} },
      { id: lines.b, version: 1, values: { price: 6 } },
    ];
    await save({ update: rows }, { version: 1, values: { name: "Mine" } });
    expect(await pricesOf(id)).toEqual({ a: 5, b: 6 });
  });

  it("collide when one removes a line that the other has edited", async () => {
    const { id, lines, save } = await orderWith({ a: 1 });
    await update("line", lines.a, { price: 99 });
    expect(await refused(save({ delete: [{ id: lines.a, version: 1 }] }))).toMatchObject({
      status: 409,
      summary: ["lines.delete.0: removed_row_edited"],
      records: [{ id: lines.a }],
    });
    await save({ delete: [{ id: lines.a, version: 2 }] });
    expect(await pricesOf(id)).toEqual({});
  });

  it("pass over a line that has been removed, moved or erased, unless it was edited", async () => {
    const { id, lines, save } = await orderWith({ trashed: 1, moved: 2, erased: 3, kept: 4 });
    await update("line", lines.moved, { order: (await orderWith({})).id });
    for (const line of [lines.trashed, lines.erased]) await remove("line", line);
    await eraseRecord(admin, "line", lines.erased);
    const rows = (values: object) =>
      Object.values(lines).map((line) => ({ id: line, version: 1, values: { ...values } }));

    expect((await save({ update: rows({}) }, { values: { name: "Notes" } })).title).toBe("Notes");
    const form = { id, values: {}, children: { lines: { update: rows({ price: 7 }) } } };
    const preview = await previewRecord(admin, "order", form);
    expect([preview.values.total, preview.children?.lines?.update[3]?.values.price]).toEqual([7, 7]);

    const { status, problems } = await refused(change("order", form));
    expect(status).toBe(409);
    expect(problems.map(({ path, code, records }) => [path, code, records?.length])).toEqual([
      ["lines.update.0", "row_removed", 1],
      ["lines.update.1", "row_removed", 0],
      ["lines.update.2", "row_removed", 0],
    ]);
    await save({ delete: [lines.trashed, lines.moved] });
    expect(await versionOf(lines.moved, "line")).toBe(2);
  });

  it("learn nothing of a removed line that they could never see", async () => {
    const { id, lines } = await orderWith({ dear: 50 });
    await remove("line", lines.dear);
    const clerk = await userWith([reads("order"), edits("line", { where: "price < 10" })]);
    const removal = clerk.change("order", { id, children: { lines: { delete: [lines.dear] } } });
    expect(await outcome(removal)).toBe("422 lines.delete.0: not_a_child");
  });
});
