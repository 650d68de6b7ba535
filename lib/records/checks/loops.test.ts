import { describe, expect, it, vi } from "vitest";
import { add, computed, edits, reads, text, to, userWith } from "../../../testing/grants";
import { heldOpen, importHeldOpen, manyRows } from "../../../testing/held-open";
import {
  admin,
  column,
  create,
  createMany,
  define,
  defineFields,
  list,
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
import { importInto } from "../../../testing/transfer";
import { database } from "../../db/client";
import { runAction } from "../../workflows/actions";
import { changeInBulk } from "../bulk";
import { undoBulk } from "../bulk/undo";
import { writing } from "../context";
import { listChoices } from "../forms/choices";
import { save } from "../write";

useSite();

const parentOf = (key: string, settings: object = { tree: true }) => to(key, { key: "parent", ...settings });

/** a ← b ← c, and d by itself. */
async function plant(key: string, { settings, fields = [], ...rest }: Record<string, any> = {}) {
  await define({ key, fields: [text("name"), parentOf(key, settings), ...fields], ...rest });
  const a = await add(key, { name: "a" });
  const b = await add(key, { name: "b", parent: a });
  return { a, b, c: await add(key, { name: "c", parent: b }), d: await add(key, { name: "d" }) };
}

const matching = async (model: string, filter: string) =>
  (await column(model, "name", { filter, sort: "name" })).join("");

const move = (model: string, moves: [id: string, parent: string | null][], pause?: () => Promise<void>) =>
  writing(admin, async (context) => {
    await save(
      context,
      context.catalog.model(model),
      moves.map(([id, parent]) => ({ id, values: { parent } })),
    );
    await pause?.();
  });

describe("a loop", () => {
  it.each([
    ["tree", { tree: true }],
    ["cascade", { onDelete: "cascade" }],
  ])("is refused by %s", async (key, settings) => {
    const { a, b, c, d } = await plant(key, { settings });
    for (const parent of [a, b, c]) {
      expect(await refused(update(key, a, { parent }))).toMatchObject({
        status: 422,
        summary: ["parent: tree_loop"],
      });
    }
    expect(
      (
        await refused(
          move(key, [
            [a, d],
            [d, c],
          ]),
        )
      ).problems,
    ).toHaveLength(2);
    // Neither move could be made by itself in this order, but together they leave no loop.
    await move(key, [
      [a, c],
      [b, null],
    ]);
    expect(await matching(key, `contains(ancestors(parent), "${b}")`)).toBe("ac");
  });

  it("is refused on every path", async () => {
    const key = "paths";
    const { a, b, c, d } = await plant(key, {
      actions: [
        { key: "sink", ask: [to(key, { key: "below" })], steps: [{ set: { parent: "$input.below" } }] },
      ],
    });
    const inBulk = (ids: string[], parent: string | null) =>
      changeInBulk(admin, key, { action: "update", ids, values: { parent } });
    const codeOf = async (work: Promise<unknown>) => JSON.stringify((await refused(work)).problems);

    expect(await codeOf(inBulk([a, d], c))).toContain("tree_loop");
    expect(await codeOf(runAction(admin, key, a, "sink", { input: { below: c } }))).toContain("tree_loop");
    expect(await codeOf(importInto(key, "name,parent\na,c", { match: ["name"] }))).toContain("tree_loop");

    const { undo } = await inBulk([b], null);
    await update(key, a, { parent: c });
    expect(await codeOf(undoBulk(admin, key, undo as string))).toContain("tree_loop");
    expect(await codeOf(revert(key, b, 1))).toContain("tree_loop");
    await remove(key, d);
    await refused(restore(key, d, { parent: d }));
    expect(await matching(key, "contains(ancestors(parent), _id)")).toBe("");
  });

  it("is refused when two moves race, which have no record in common", async () => {
    const { a, c, d } = await plant("race");
    const e = await add("race", { name: "e", parent: d });
    const finish = await heldOpen((pause) => move("race", [[a, e]], pause));
    const second = refused(update("race", d, { parent: c }));
    await vi.waitUntil(
      async () => {
        const waiting = await database().$queryRaw<unknown[]>`
          SELECT 1 FROM pg_locks JOIN pg_database ON oid = database WHERE NOT granted AND datname = current_database()`;
        return waiting.length > 0;
      },
      { timeout: 10_000, interval: 10 },
    );
    // Nobody can point to a new record yet, so it waits for no move.
    await create("race", { name: "f", parent: c });
    await finish();
    expect((await second).summary).toEqual(["parent: tree_loop"]);
  });

  it("is refused at the end of a long import, which holds up no move meanwhile", async () => {
    const { a, c, d } = await plant("long");
    const rows = manyRows("name,parent", (index) => (index === 0 ? "d,c" : `new ${index},`));
    const finish = await importHeldOpen("long", rows, { match: ["name"] });
    await update("long", a, { parent: d });
    expect(await refused(finish())).toMatchObject({ code: "tree_loops", records: [{ id: d }] });
    expect(titles([(await read("long", c)).parent])).toEqual(["b"]);
  });

  it("keeps a reference from becoming a tree, and is named", async () => {
    const { a, b } = await plant("later", { settings: {} });
    await update("later", a, { parent: b });
    for (const settings of [{ tree: true }, { onDelete: "cascade" }]) {
      const { code, records } = await refused(defineFields("later", { key: "parent", ...settings }));
      expect([code, titles(records)]).toEqual(["records_loop", ["a", "b"]]);
    }
    await update("later", a, { parent: null });
    await defineFields("later", { key: "parent", tree: true });
    expect((await refused(defineFields("other", parentOf("later")))).code).toBe("tree_needs_self");
  });

  it("is not offered by the reference's choices", async () => {
    const { b } = await plant("offered");
    const offered = async (id?: string) =>
      titles((await listChoices(admin, "offered", "parent", { id, values: {} })).items);
    expect([await offered(b), await offered()]).toEqual([
      ["a", "d"],
      ["a", "b", "c", "d"],
    ]);
  });

  it("is refused in an adopted table, and ends a walk if another program makes one", async () => {
    await adoptNew(
      "org",
      `CREATE TABLE unit (code text PRIMARY KEY, name text, parent_code text REFERENCES unit);
       INSERT INTO unit VALUES ('A', 'a', NULL), ('B', 'b', 'A'), ('C', 'c', 'B')`,
    );
    const key = Object.keys(await read("unit", "A")).find((name) => name.startsWith("parent")) as string;
    await defineFields("unit", { key, tree: true });
    expect((await refused(update("unit", "A", { [key]: "C" }))).code).toBe("tree_loop");
    await elsewhere("UPDATE org.unit SET parent_code = 'B' WHERE code = 'A'");
    expect(await matching("unit", `count(descendants(${key})) = 3`)).toBe("ab");
    expect(await matching("unit", `contains(ancestors(${key}), "A")`)).toBe("abc");
  });
});

describe("ancestors and descendants", () => {
  it("are sets, which follow moves and renames", async () => {
    const { a, b, c, d } = await plant("group");
    await defineFields(
      "item",
      text("name"),
      { key: "amount", type: "integer" },
      to("group", { reverse: "items" }),
    );
    await defineFields(
      "group",
      computed("depth", "count(ancestors(parent))"),
      computed("below", "descendants(parent)"),
      computed("stock", "sum(descendants(parent).items, amount)"),
    );
    await createMany(
      "item",
      [a, b, c, d].map((group, index) => ({ name: "wxyz"[index], amount: 10 ** index, group })),
    );
    expect(await column("group", "depth", { sort: "name" })).toEqual([0, 1, 2, 0]);
    expect(titles((await read("group", a)).below)).toEqual(["b", "c"]);
    expect(await matching("item", `group = "${b}" or contains(ancestors(group.parent), "${b}")`)).toBe("xy");
    expect(await matching("item", `any(ancestors(group.parent)[name = "a"])`)).toBe("xy");

    const asOf = new Date().toISOString();
    await update("group", a, { parent: d });
    await defineFields("group", { key: "above", renamedFrom: "parent" });
    expect(await column("group", "stock", { sort: "name" })).toEqual([110, 100, 0, 111]);
    expect(await column("group", "depth", { sort: "name", asOf })).toEqual([0, 1, 2, 0]);
    for (const filter of ["any(ancestors(name))", "any(descendants())"]) {
      expect((await refused(list("group", { filter }))).code).toBe("formula_not_tree");
    }
  });

  it("hold a rule on the records that a move carries along, above and below", async () => {
    const rules = [
      { key: "shallow", type: "check", formula: "count(ancestors(parent)) <= 2" },
      { key: "small", type: "check", formula: "count(descendants(parent)) <= 3" },
    ];
    const { a, b, c, d } = await plant("ruled", { rules });
    expect(titles((await refused(update("ruled", a, { parent: d }))).records)).toEqual(["c"]);
    await refused(create("ruled", { parent: c }));
    await update("ruled", d, { parent: b });
    expect(titles((await refused(create("ruled", { parent: b }))).records)).toEqual(["a"]);
  });

  it("stop at a record that the reader may not read, and can be granted by", async () => {
    const { a, b } = await plant("seen", { fields: [computed("depth", "count(ancestors(parent))")] });
    const partly = await userWith([reads("seen", { where: 'name != "b"' })]);
    for (const filter of [
      `contains(ancestors(parent), "${a}")`,
      "any(ancestors(parent))",
      "any(descendants(parent))",
    ]) {
      expect(await partly.titles("seen", { filter })).toEqual([]);
    }
    await defineFields("user", to("seen"));
    const head = await userWith([edits("seen", { where: "contains(ancestors(parent), $user.seen)" })], {
      seen: a,
    });
    expect(await head.titles("seen", { sort: "name" })).toEqual(["b", "c"]);
    await refused(head.update("seen", b, { parent: null }));
  });

  it("take the same few queries in a tree that is 1,000 deep", async () => {
    await defineFields("deep", text("name"), parentOf("deep"), computed("depth", "count(ancestors(parent))"));
    const ids = await createMany(
      "deep",
      Array.from({ length: 1_000 }, () => ({})),
    );
    const [top, bottom] = [ids[0], ids[999]] as [string, string];
    const linking = await queriesDuring(() =>
      move(
        "deep",
        ids.slice(1).map((id, index) => [id, ids[index] as string]),
      ),
    );
    expect(linking.length).toBeLessThan(40);
    expect((await read("deep", bottom)).depth).toBe(999);
    expect(
      (await list("deep", { filter: `contains(ancestors(parent), "${top}")`, count: "exact", fields: [] }))
        .count?.value,
    ).toBe(999);
    expect((await refused(update("deep", top, { parent: bottom }))).code).toBe("tree_loop");
  });
});
