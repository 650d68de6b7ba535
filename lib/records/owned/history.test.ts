import { beforeAll, describe, expect, it } from "vitest";
import { reads, userWith } from "../../../testing/grants";
import { defineOrders, forgetLaterVersions, orderWith, pricesOf } from "../../../testing/orders";
import {
  admin,
  create,
  history,
  queriesDuring,
  remove,
  restore,
  update,
  useSite,
} from "../../../testing/site";
import { getHistory, type HistoryEntry } from "../history";
import { revertRecord } from "../operations/revert";

useSite();
beforeAll(defineOrders);

describe("an owner's history", () => {
  it("has the lines that were added, changed and removed, and their own children", async () => {
    const { id, lines, save } = await orderWith({ a: 1, b: 2 });
    const [tea, tag] = [await create("product", { name: "Tea" }), await create("tag", { name: "Rush" })];
    await save({
      create: [{ values: { name: "c", product: tea.id } }],
      update: [{ id: lines.a, values: { price: 5, tags: [tag.id] } }],
      delete: [lines.b],
    });
    await create("note", { name: "Fragile", line: lines.a });
    await remove("order", id);
    await restore("order", id);
    const [restored, deleted, noted, saved, made] = (await history("order", id)).map(
      ({ changes }) => changes,
    );
    expect([restored, deleted]).toEqual([{}, {}]);
    expect(noted).toMatchObject({
      lines: { changed: [{ title: "a", changes: { notes: { added: [{ title: "Fragile" }] } } }] },
    });
    const row = (title: string, changes: object) => [
      { id: expect.any(String), model: "line", title, changes },
    ];
    expect(saved).toEqual({
      lines: {
        added: row("c", {
          name: { old: null, new: "c" },
          product: { old: null, new: { id: tea.id, model: "product", title: "Tea" } },
        }),
        changed: row("a", {
          price: { old: 1, new: 5 },
          tags: { added: [{ id: tag.id, model: "tag", title: "Rush" }], removed: [] },
        }),
        removed: row("b", { name: { old: "b", new: null }, price: { old: 2, new: null } }),
      },
    });
    expect(made).toMatchObject({ lines: { added: [{ title: "a" }, { title: "b" }] } });
  });

  it("takes as many queries for thirty changed lines as for three", async () => {
    const queriesFor = async (count: number): Promise<number> => {
      const names = Array.from({ length: count }, (_, index) => [`line ${index}`, 1]);
      const { id, lines, save } = await orderWith(Object.fromEntries(names));
      await save({ update: Object.values(lines).map((line) => ({ id: line, values: { price: 2 } })) });
      return (await queriesDuring(() => history("order", id))).length;
    };
    expect(await queriesFor(30)).toBe(await queriesFor(3));
  });

  it("tells a reader only of the lines and fields that they may see", async () => {
    const { id, lines } = await orderWith({ cheap: 1, dear: 50, raised: 2 });
    await update("line", lines.cheap, { cost: 7 });
    await update("line", lines.raised, { price: 70 });
    await remove("line", lines.dear);
    await create("note", { name: "Secret", line: lines.cheap });
    const clerk = await userWith([reads("order"), reads("line", { where: "price < 10", hide: ["cost"] })]);
    expect((await clerk.history("order", id)).map(({ changes }) => changes.lines)).toEqual([
      ...Array(4).fill(undefined),
      { added: [expect.objectContaining({ title: "cheap" })], changed: [], removed: [] },
    ]);
    const outsider = await userWith([reads("order")]);
    expect((await outsider.history("order", id)).filter(({ changes }) => changes.lines)).toEqual([]);
  });

  it("has the saves of lines that gave it no version, in pages, and can go back to each", async () => {
    const { id, lines } = await orderWith({ a: 1, b: 2 });
    await update("line", lines.a, { price: 5 });
    await remove("line", lines.b);
    await forgetLaterVersions("order", id);
    await update("order", id, { name: "Later" });

    const paged: HistoryEntry[] = [];
    for (let cursor: string | null | undefined; cursor !== null;) {
      const page = await getHistory(admin, "order", id, { cursor, limit: 1 });
      paged.push(...page.items);
      cursor = page.next;
    }
    expect(paged).toEqual(await history("order", id));
    expect(paged).toMatchObject([
      { version: 2, changes: { name: { new: "Later" } } },
      { version: 1, by: { title: "Ada" }, changes: { lines: { removed: [{ title: "b" }] } } },
      { version: 1, changes: { lines: { changed: [{ title: "a" }] } } },
      { version: 1, action: "create" },
    ]);
    await revertRecord(admin, "order", id, 1, { at: paged[2].at });
    expect(await pricesOf(id)).toEqual({ a: 5, b: 2 });
    await revertRecord(admin, "order", id, 1);
    expect(await pricesOf(id)).toEqual({ a: 1, b: 2 });
  });
});
