import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { edits, outcome, reads, userWith } from "../../../testing/grants";
import { defineOrders, orderWith, pricesOf, related } from "../../../testing/orders";
import {
  admin,
  change,
  create,
  history,
  list,
  read,
  remove,
  restore,
  revert,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew, elsewhere } from "../../../testing/tables";
import { changeInBulk } from "../bulk";
import { undoBulk } from "../bulk/undo";
import { getRecord } from "../read";
import { revertRecord, undoSave } from "../operations/revert";

useSite();
beforeAll(defineOrders);

describe("a revert", () => {
  it("takes the lines back, with their links and notes, as one version", async () => {
    const { id, lines, save } = await orderWith({ a: 1, b: 2, c: 3 });
    const tag = await create("tag", { name: "Rush" });
    await update("line", lines.c, { tags: [tag.id] });
    await create("note", { name: "early", line: lines.c });
    await update("line", lines.c, { price: 30 });
    await create("note", { name: "late", line: lines.c });
    await save({
      create: [{ values: { name: "d", price: 4 } }],
      update: [{ id: lines.a, values: { price: 10, tags: [tag.id] } }],
      delete: [lines.c],
    });
    expect(await revert("order", id, 3)).toMatchObject({ version: 7, values: { total: 6 } });
    expect(await pricesOf(id)).toEqual({ a: 1, b: 2, c: 3 });
    expect(titles(await related("line", lines.c, "notes"))).toEqual(["early"]);
    expect([titles((await read("line", lines.a)).tags), titles((await read("line", lines.c)).tags)]).toEqual([
      [],
      ["Rush"],
    ]);
  });

  it("moves a line back to the order that it came from", async () => {
    const [from, to] = [await orderWith({ a: 1 }), await orderWith({})];
    await update("line", from.lines.a, { order: to.id });
    await revert("order", to.id, 1);
    expect([await pricesOf(from.id), await pricesOf(to.id)]).toEqual([{ a: 1 }, {}]);
  });

  it("is refused whole if a line's product is gone", async () => {
    const { id, lines } = await orderWith({ a: 1 });
    const product = await create("product", { name: "Tea" });
    await update("line", lines.a, { product: product.id });
    await remove("line", lines.a);
    await remove("product", product.id);
    expect(await outcome(revert("order", id, 2))).toBe("422 lines.product: target_in_trash");
  });

  it("needs the grants on the lines, leaves unseen ones alone, and is offered accordingly", async () => {
    const { id, lines, save } = await orderWith({ cheap: 1, dear: 50 });
    await save({
      update: [
        { id: lines.cheap, values: { price: 2, cost: 1 } },
        { id: lines.dear, values: { price: 60 } },
      ],
    });
    await save({ create: [{ values: { name: "added", price: 3 } }] });
    const offers = async (user: typeof reader) =>
      (await user.history("order", id)).map(({ revertible }) => revertible);

    const reader = await userWith([edits("order"), reads("line")]);
    const editor = await userWith([edits("order"), edits("line", { actions: ["read", "update"] })]);
    expect(await offers(reader)).toEqual([true, false, false]);
    expect(await outcome(revertRecord(reader.actor, "order", id, 1))).toBe("403 : not_allowed_here");
    expect(await outcome(revertRecord(editor.actor, "order", id, 1))).toBe("403 : takes_others");

    const clerk = await userWith([edits("order"), edits("line", { where: "price < 10", hide: ["cost"] })]);
    expect(await offers(clerk)).toEqual([true, true, true]);
    await revertRecord(clerk.actor, "order", id, 1);
    expect(await pricesOf(id)).toEqual({ cheap: 1, dear: 60 });
    expect((await read("line", lines.cheap)).cost).toBe(1);
  });

  it("is not offered on a version outside the actor's grants", async () => {
    const { id } = await orderWith({}, { status: "secret" });
    for (const status of ["approved", "new"]) await update("order", id, { status });
    const clerk = await userWith([
      reads("order", { where: 'status != "secret"' }),
      edits("order", { where: 'status = "new"' }),
    ]);
    expect((await clerk.history("order", id)).map(({ revertible }) => revertible)).toEqual([
      true,
      false,
      false,
    ]);
  });

  it("overwrites nothing that was saved since the version that the caller saw", async () => {
    const tag = await create("tag");
    const attempt = async (meanwhile: (id: string, lines: Record<string, string>) => Promise<unknown>) => {
      const { id, lines, save } = await orderWith({ a: 1 });
      await save({ create: [{ values: { name: "b" } }] }, { values: { name: "Seen" } });
      const [, added] = await related("order", id, "lines");
      await meanwhile(id, { ...lines, b: added.id });
      return outcome(revertRecord(admin, "order", id, 1, { baseVersion: 2 }));
    };
    expect(await attempt((id) => update("order", id, { status: "paid" }))).toBe("409 status: edit_conflict");
    expect(await attempt((_, { a }) => update("line", a, { price: 2 }))).toBe(
      "409 lines.price: edit_conflict",
    );
    expect(await attempt((_, { a }) => update("line", a, { tags: [tag.id] }))).toBe("409 : changed_since");
    expect(await attempt((_, { a }) => remove("line", a))).toBe("409 : changed_since");
    expect(await attempt((_, { b }) => update("line", b, { price: 2 }))).toBe("409 : changed_since");
    expect(await attempt((_, { b }) => create("note", { line: b }))).toBe("409 : changed_since");
    expect(await attempt((id) => create("line", { order: id }))).toBe("409 : changed_since");
  });

  it("takes back what was done here to an adopted table's rows, and no other program's", async () => {
    await adoptNew(
      "shop",
      `CREATE TABLE bill (id serial PRIMARY KEY, name text);
      CREATE TABLE item (id serial PRIMARY KEY, bill_id int REFERENCES bill ON DELETE CASCADE, name text, price int);
      INSERT INTO bill VALUES (1, 'One');
      INSERT INTO item (bill_id, name, price) VALUES (1, 'a', 1), (1, 'b', 2)`,
    );
    const items = async () =>
      (await list("item", { sort: "name" })).items.map(({ values }) => `${values.name}${values.price}`);
    await update("item", "1", { price: 10 });
    await remove("item", "2");
    await create("item", { bill_id: "1", name: "c", price: 3 });
    await elsewhere("INSERT INTO shop.item (bill_id, name, price) VALUES (1, 'theirs', 4)");
    const entries = await history("bill", "1");
    expect(entries.map(({ changes }) => Object.values(changes)[0])).toMatchObject([
      { added: [{ title: "c" }] },
      { removed: [{ title: "b" }] },
      { changed: [{ changes: { price: { old: 1, new: 10 } } }] },
      { new: expect.anything() },
    ]);
    await revertRecord(admin, "bill", "1", entries[3].version, { at: entries[3].at });
    expect(await items()).toEqual(["a1", "b2", "theirs4"]);

    const [key] = Object.keys(entries[0].changes);
    const rows = {
      create: [{ values: { name: "d", price: 5 } }],
      update: [{ id: "1", values: { price: 7 } }],
    };
    const saved = await change("bill", { id: "1", values: { name: "Two" }, children: { [key]: rows } });
    expect((await undoSave(admin, "bill", "1", saved.version)).title).toBe("One");
    expect(await items()).toEqual(["a1", "b2", "theirs4"]);
  });

  it("gives an order the lines and notes that it had, after any writes", { timeout: 60_000 }, async () => {
    const step = fc.tuple(fc.nat(8), fc.nat(9), fc.nat(9));
    const property = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 12 }), async (steps) => {
      const orders = [(await orderWith({ a: 1, b: 2 })).id, (await orderWith({ c: 3 })).id];
      const [id] = orders;
      const contents = async () => {
        const lines = await related("order", id, "lines");
        const notes = await Promise.all(lines.map((line) => related("line", line.id, "notes")));
        return lines.map((line, index) => [
          line.id,
          line.values.price,
          notes[index].map((note) => note.id + note.title),
        ]);
      };
      const states = new Map([[1, await contents()]]);
      for (const [kind, a, b] of steps) {
        const lines = (await Promise.all(orders.map((order) => related("order", order, "lines")))).flat();
        const [line, other] = [lines[a % lines.length]?.id, lines[b % lines.length]?.id];
        const [note] = line ? await related("line", line, "notes") : [];
        if (!line || kind === 0) await create("line", { order: orders[b % 2], price: a });
        else if (kind === 1) await update("line", line, { price: b });
        else if (kind === 2) await remove("line", line);
        else if (kind === 3) await update("line", line, { order: orders[b % 2] });
        else if (kind === 4) await revert("order", id, [...states.keys()][a % states.size]);
        else if (!note || kind === 5) await create("note", { line, name: `n${b}` });
        else if (kind === 6) await remove("note", note.id);
        else await update("note", note.id, { line: other, name: `m${a}` });
        const { version } = await getRecord(admin, "order", id);
        expect(await contents()).toEqual(states.get(version) ?? expect.anything());
        states.set(version, await contents());
      }
      for (const [version, state] of states) {
        await revert("order", id, version);
        expect(await contents()).toEqual(state);
      }
    });
    await fc.assert(property, { numRuns: 4 });
  });
});

describe("an undo", () => {
  it("takes back one save of lines, and keeps what others have saved since", async () => {
    const { id, lines, save } = await orderWith({ a: 1, b: 2, c: 3 });
    const { version } = await save({
      create: [{ values: { name: "d", price: 4 } }],
      update: [{ id: lines.a, values: { price: 10 } }],
      delete: [lines.b],
    });
    await change("order", {
      id,
      values: { name: "Theirs" },
      children: { lines: { create: [{ values: { name: "e", price: 5 } }] } },
    });
    await update("line", lines.a, { name: "A" });
    await update("line", lines.c, { price: 30 });
    expect((await undoSave(admin, "order", id, version)).title).toBe("Theirs");
    expect(await pricesOf(id)).toEqual({ A: 1, b: 2, c: 30, e: 5 });
  });

  it("works once a later bulk edit of the same field has been undone", async () => {
    const { id } = await orderWith({}, { name: "First" });
    const { version } = await update("order", id, { name: "Cell" });
    const { undo } = await changeInBulk(admin, "order", {
      action: "update",
      ids: [id],
      values: { name: "Bulk" },
    });
    expect(await outcome(undoSave(admin, "order", id, version))).toBe("409 name: edit_conflict");
    await undoBulk(admin, "order", String(undo));
    expect((await undoSave(admin, "order", id, version)).title).toBe("First");
  });

  it("is only for its author's edits, and needs no more than they did", async () => {
    const { id, lines } = await orderWith({ a: 1 });
    const clerk = await userWith([reads("order"), edits("line")]);
    const rows = { update: [{ id: lines.a, values: { price: 2 } }] };
    const { version } = await clerk.change("order", { id, children: { lines: rows } });
    expect(await outcome(undoSave(admin, "order", id, version))).toBe("404 : nothing_to_undo");
    await undoSave(clerk.actor, "order", id, version);
    expect(await pricesOf(id)).toEqual({ a: 1 });

    await remove("order", id);
    for (const other of [1, (await restore("order", id)).version]) {
      expect(await outcome(undoSave(admin, "order", id, other))).toBe("404 : nothing_to_undo");
    }
  });
});
