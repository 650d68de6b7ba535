import { beforeAll, describe, expect, it } from "vitest";
import {
  add,
  computed,
  defineShops,
  edits,
  outcome,
  OWN_SHOP,
  reads,
  text,
  to,
  twoShops,
  userWith,
} from "../../../testing/grants";
import {
  admin,
  column,
  createMany,
  define,
  english,
  history,
  list,
  queriesDuring,
  read,
  refused,
  remove,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew, elsewhere } from "../../../testing/tables";
import { getJob } from "../../jobs/queue";
import { whileClaimed } from "../../jobs/running";
import { parseJson } from "../../json";
import { runBulkJob } from "../../workflows/actions/bulk";
import { writing } from "../context";
import { save } from "../write";
import { type BulkRequest, changeInBulk, previewBulk } from ".";
import { queueBulk } from "./job";
import { undoBulk } from "./undo";

useSite();
beforeAll(defineShops);

const edit = (model: string, targets: object, values: BulkRequest["values"], actor = admin) =>
  changeInBulk(actor, model, { action: "update", ...targets, values });
const erase = (model: string, targets: object, actor = admin) =>
  changeInBulk(actor, model, { action: "delete", ...targets });
const undo = (model: string, done: { undo: string | null }, actor = admin) =>
  undoBulk(actor, model, String(done.undo));

it("leaves out the excepted records, and counts an edit before it has values", async () => {
  const { ids, filter, values } = await shopWith(1, 2, 3);
  const targets = { filter, except: [ids[1], "no id at all"] };
  expect(await previewBulk(admin, "sale", { action: "update", ...targets }, english)).toMatchObject({
    count: 2,
  });
  await edit("sale", targets, { amount: 7 });
  expect(await values("amount")).toEqual([7, 2, 7]);
  await erase("sale", targets);
  expect(await values("amount")).toEqual([2]);
  for (const unsound of [{ except: [] }, { ids, except: [ids[1]] }]) {
    await expect(erase("sale", unsound)).rejects.toMatchObject({ status: 400 });
  }
});

it("refuses a dry run as it would the edit, and stores nothing of one that passes", async () => {
  const { ids, values } = await shopWith(1, 2);
  const preview = (amount: unknown) =>
    previewBulk(admin, "sale", { action: "update", ids, values: { amount } }, english);
  expect((await refused(preview("many"))).problems).toEqual(
    (await refused(edit("sale", { ids }, { amount: "many" }))).problems,
  );
  expect(await preview(7)).toMatchObject({ count: 2, undo: null });
  expect([await values("amount"), (await history("sale", ids[0])).length]).toEqual([[1, 2], 1]);
});

/** A new shop with sales of these amounts, each of which cost 1. */
async function shopWith(...amounts: number[]) {
  const shop = await add("shop", { name: "Shop" });
  const ids = await createMany(
    "sale",
    amounts.map((amount) => ({ name: `s${amount}`, shop, amount, cost: 1 })),
  );
  const filter = `shop = "${shop}"`;
  return { shop, ids, filter, values: (key: string) => column("sale", key, { filter, sort: "_id" }) };
}

describe("a bulk edit", () => {
  it("changes what matches a filter on a computed field, keeps totals and history, and is undone", async () => {
    const { shop, ids, filter, values } = await shopWith(1, 5, 9);
    const request = { filter: `${filter} and margin > 2` };
    expect(await previewBulk(admin, "sale", { action: "delete", ...request }, english)).toEqual({
      count: 2,
      consequences: [],
      undo: null,
    });
    const done = await edit("sale", request, { amount: 2 });
    expect([done.count, await values("amount"), (await read("shop", shop)).takings]).toEqual([
      2,
      [1, 2, 2],
      5,
    ]);

    expect(await undo("sale", done)).toEqual({ count: 2 });
    expect([await values("amount"), (await read("shop", shop)).takings]).toEqual([[1, 5, 9], 15]);
    expect((await history("sale", ids[1])).map(({ action }) => action)).toEqual([
      "revert",
      "update",
      "create",
    ]);
    expect(await undo("sale", done)).toEqual({ count: 0 });
  });

  it.each([
    [{}, "400 filter: bulk_targets"],
    [{ filter: " " }, "400 filter: bulk_targets"],
    [{ search: "s1" }, "400 filter: bulk_targets"],
    [{ filter: "true", ids: [] }, "400 filter: bulk_targets"],
    [{ filter: "amount >" }, /^400 filter: /],
    [{ filter: "amonut > 0" }, /^400 filter: /],
    [{ filter: "amount" }, /^400 filter: /],
    [{ ids: ["none"] }, "404 ids: bulk_no_such_record"],
  ])("changes nothing for %j", async (targets, expected) => {
    const { values } = await shopWith(1);
    expect(await outcome(edit("sale", targets, { amount: 0 }))).toMatch(expected);
    expect(await outcome(erase("sale", targets))).toMatch(expected);
    expect(await values("amount")).toEqual([1]);
  });

  it("changes nothing when more records match than were agreed to", async () => {
    const { filter, values } = await shopWith(1, 2, 3);
    const refusal = "409 maxCount: bulk_more_match";
    expect(await outcome(edit("sale", { filter, maxCount: 2 }, { amount: 0 }))).toBe(refusal);
    expect(await outcome(erase("sale", { filter, maxCount: 0 }))).toBe(refusal);
    expect(await values("amount")).toEqual([1, 2, 3]);
    expect(await edit("sale", { filter, maxCount: 3 }, { amount: 0 })).toMatchObject({ count: 3 });
    expect(await erase("sale", { filter, maxCount: 4 })).toMatchObject({ count: 3 });
  });

  it("wants values for an edit and none for a delete, and has nothing to undo where nothing changed", async () => {
    const { ids } = await shopWith(1);
    expect(await outcome(edit("sale", { ids }, {}))).toBe("400 values: bulk_values_wanted");
    expect(await outcome(changeInBulk(admin, "sale", { action: "delete", ids, values: { amount: 1 } }))).toBe(
      "400 values: bulk_values_unwanted",
    );
    expect(await edit("sale", { ids: [...ids, ...ids] }, { amount: 1 })).toEqual({ count: 1, undo: null });
    expect(await erase("sale", { ids: [] })).toEqual({ count: 0, undo: null });
    expect(await outcome(undoBulk(admin, "sale", "update.1"))).toBe("404 : nothing_to_undo");
  });

  it("is all or nothing over many batches, names the records at fault, and takes few queries", async () => {
    await define({
      key: "bin",
      fields: [text("name"), { key: "held", type: "integer" }, { key: "room", type: "integer" }],
      rules: [{ key: "fits", type: "check", formula: "held <= room" }],
    });
    await createMany(
      "bin",
      Array.from({ length: 2_100 }, (_, n) => ({ name: `b${n}`, held: n, room: 9_999 })),
    );
    const { status, problems } = await refused(edit("bin", { filter: "true" }, { room: 2_097 }));
    expect([status, titles(problems[0].records)]).toEqual([422, ["b2098", "b2099"]]);
    expect(await column("bin", "name", { filter: "room != 9999" })).toEqual([]);

    let done: any;
    const queries = await queriesDuring(
      async () => (done = await edit("bin", { filter: "true" }, { room: 3_000 })),
    );
    expect(queries.length).toBeLessThan(40);
    const moments = await Promise.all(
      ["_id", "-_id"].map(
        async (sort) => (await history("bin", (await list("bin", { sort, limit: 1 })).items[0].id))[0].at,
      ),
    );
    expect(moments[0]).toBe(moments[1]);
    expect(await undo("bin", done)).toEqual({ count: 2_100 });
    expect(await undo("bin", await erase("bin", { filter: "room = 9999" }))).toEqual({ count: 2_100 });
  });

  it("refuses one unique value for two records", async () => {
    const { ids, values } = await shopWith(1, 2);
    expect(await outcome(edit("sale", { ids }, { code: "same" }))).toBe("422 code: duplicate");
    expect(await values("code")).toEqual([null, null]);
  });

  it("leaves out a record that stops matching while it waits for it", async () => {
    const { ids, filter, values } = await shopWith(1, 2);
    let bulk: Promise<{ count: number }> | undefined;
    await writing(admin, async (context) => {
      await save(context, context.catalog.model("sale"), [{ id: ids[0], values: { status: "paid" } }]);
      bulk = erase("sale", { filter: `${filter} and status = "new"` });
      await expect
        .poll(
          async () =>
            (
              await elsewhere(
                "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
              )
            ).length,
        )
        .toBe(1);
    });
    expect([(await bulk)?.count, await values("status")]).toEqual([1, ["paid"]]);
  });

  it("runs as a job, with its long numbers whole", async () => {
    await define({ key: "meter", fields: [{ key: "reading", type: "decimal" }] });
    const ids = await createMany("meter", [{}]);
    const values = parseJson('{"reading": 12345678901234567890.5}') as BulkRequest["values"];
    const { id } = await queueBulk(admin, "meter", { action: "update", ids, values }, english);
    await whileClaimed(() => Number(id), runBulkJob);
    expect(await getJob(admin, id)).toMatchObject({ kind: "bulk", state: "done", result: { count: 1 } });
    expect(await column("meter", "reading")).toEqual(["12345678901234567890.5"]);
    expect(await outcome(queueBulk(admin, "meter", { action: "delete" }, english))).toBe(
      "400 filter: bulk_targets",
    );
  });
});

describe("an undo", () => {
  it("keeps later edits of other fields, and refuses to overwrite one of the same", async () => {
    const { ids, values } = await shopWith(1, 2);
    const done = await edit("sale", { ids }, { margin: 0 });
    await update("sale", ids[0], { status: "paid" });
    await undo("sale", done);
    expect([await values("cost"), await values("status")]).toEqual([
      [1, 1],
      ["paid", "new"],
    ]);

    const again = await edit("sale", { ids }, { amount: 7 });
    await update("sale", ids[1], { amount: 8 });
    const { status, records } = await refused(undo("sale", again));
    expect([status, titles(records), await values("amount")]).toEqual([409, ["s2"], [7, 8]]);
    await remove("sale", ids[1]);
    expect(await outcome(undo("sale", again))).toBe("409 : undo_deleted_since");
    await define({ key: "sale", label: "Deal" });
    expect(await outcome(undo("sale", again))).toBe("409 : undo_deleted_since");
    await define({ key: "sale", fields: [{ key: "spare", type: "text" }] });
    const last = await edit("sale", { ids: [ids[0]] }, { spare: "5" });
    await define({ key: "sale", fields: [{ key: "spare", type: "integer" }] });
    expect(await outcome(undo("sale", last))).toBe("409 : undo_redefined_since");
    await define({ key: "sale", fields: [{ key: "spare", remove: true }] });
  });

  it("takes back only the links that the edit moved", async () => {
    const [red, blue, green] = await createMany("tag", [
      { name: "red" },
      { name: "blue" },
      { name: "green" },
    ]);
    const { ids, values } = await shopWith(1, 2);
    await update("sale", ids[0], { tags: [red, blue] });
    const done = await edit("sale", { ids }, { tags: { add: [red], remove: [blue] } });
    await update("sale", ids[1], { tags: { add: [green] } });
    await undo("sale", done);
    expect((await values("tags")).map(titles)).toEqual([["red", "blue"], ["green"]]);
  });

  it("takes back links that the edited records share", async () => {
    await define({
      key: "pal",
      fields: [text("name"), { key: "pals", type: "references", to: "pal", symmetrical: true }],
    });
    const ids = await createMany("pal", [{ name: "a" }, { name: "b" }, { name: "c" }]);
    const pals = async () => (await column("pal", "pals", { sort: "name" })).map(titles);
    const done = await edit("pal", { ids: ids.slice(0, 2) }, { pals: { add: [ids[2]] } });
    expect(await pals()).toEqual([["c"], ["c"], ["a", "b"]]);
    await undo("pal", done);
    expect(await pals()).toEqual([[], [], []]);
  });

  it("brings deleted records back with their children and links, and no others", async () => {
    const tag = await add("tag", { name: "kept" });
    const { shop, ids, filter, values } = await shopWith(1, 2, 4);
    await edit("sale", { ids }, { tags: [tag] });
    const lines = await createMany(
      "line",
      ids.flatMap((sale) => [
        { sale, quantity: 1 },
        { sale, quantity: 10 },
      ]),
    );
    await remove("line", lines[0]);
    await remove("sale", ids[2]);
    expect(await outcome(erase("shop", { ids: [shop] }))).toBe("409 sale.shop: delete_restricted");
    const done = await erase("sale", { filter });
    expect([done.count, (await read("shop", shop)).takings]).toEqual([2, 0]);
    expect(await undo("sale", done)).toEqual({ count: 2 });
    expect([await values("units"), (await values("tags")).map(titles)]).toEqual([
      [10, 11],
      [["kept"], ["kept"]],
    ]);
    expect(await outcome(undo("sale", done))).toBe("404 : nothing_to_undo");
  });

  it("brings back records that only each other kept from deletion", async () => {
    await define({ key: "node", fields: [text("name"), to("node"), computed("above", "node.name")] });
    const top = await add("node", { name: "top" });
    await add("node", { name: "low", node: top });
    await undo("node", await erase("node", { filter: "true" }));
    expect(await column("node", "above", { sort: "name" })).toEqual(["top", null]);
  });
});

it("obeys grants, and can be undone only by whoever made it", async () => {
  const { mine, theirs, own, other } = await twoShops();
  const { actor } = await userWith(
    [edits("sale", { where: OWN_SHOP, hide: ["cost"], readOnly: ["code"] }), reads("shop")],
    { shop: mine },
  );
  expect(await outcome(edit("sale", { ids: [own, other] }, { amount: 0 }, actor))).toBe(
    "404 ids: bulk_no_such_record",
  );
  expect(await outcome(edit("sale", { filter: "cost > 0" }, { amount: 0 }, actor))).toMatch(/^400 filter/);
  expect(await outcome(edit("sale", { ids: [own] }, { code: "x" }, actor))).toBe("422 code: read_only");
  expect(await outcome(edit("sale", { ids: [own] }, { shop: theirs }, actor))).toMatch(/^(403|422)/);
  expect(await outcome(erase("shop", { filter: "false" }, actor))).toMatch(/^403/);

  const done = await edit("sale", { filter: "true" }, { amount: 0 }, actor);
  expect([done.count, (await read("sale", other)).amount]).toEqual([1, 200]);
  expect(await outcome(undo("sale", done))).toBe("404 : nothing_to_undo");
  await undo("sale", done, actor);
  expect(await undo("sale", await erase("sale", { filter: "true" }, actor), actor)).toEqual({ count: 1 });
  expect((await read("sale", own)).amount).toBe(10);

  const onlooker = await userWith([reads("sale"), edits("sale", { where: OWN_SHOP })], { shop: mine });
  const { status, records } = await refused(erase("sale", { ids: [own, other] }, onlooker.actor));
  expect([status, titles(records)]).toEqual([403, ["other"]]);
});

it("edits an adopted table and undoes that, but promises no undo of a delete there", async () => {
  await adoptNew(
    "old",
    "CREATE TABLE part (code text PRIMARY KEY, stock int); INSERT INTO part VALUES ('a', 1), ('b', 2), ('c', 3)",
  );
  const stocks = () => column("part", "stock", { sort: "code" });
  await update("part", "b", { stock: 20 });
  const done = await edit("part", { filter: "stock != 3" }, { stock: 0 });
  expect(await stocks()).toEqual([0, 0, 3]);
  await undo("part", done);
  expect(await stocks()).toEqual([1, 20, 3]);

  const again = await edit("part", { ids: ["a"] }, { stock: 5 });
  await elsewhere("UPDATE old.part SET stock = 6 WHERE code = 'a'");
  expect(await outcome(undo("part", again))).toMatch(/^409 stock/);
  expect(await erase("part", { ids: ["a", "c"] })).toEqual({ count: 2, undo: null });
});

it("says first what a delete would take along, and what forbids it", async () => {
  await define(
    { key: "crate", fields: [text("name")] },
    { key: "bottle", fields: [to("crate", { onDelete: "cascade" })] },
    { key: "claim", fields: [to("crate", { onDelete: "restrict" })] },
  );
  const [first, second, claimed] = await createMany("crate", [{}, {}, {}]);
  await createMany(
    "bottle",
    [first, first, second, claimed].map((crate) => ({ crate })),
  );
  await createMany("claim", [{ crate: claimed }]);
  const preview = (ids: string[]) => previewBulk(admin, "crate", { action: "delete", ids }, english);

  expect(await preview([first, second])).toMatchObject({
    count: 2,
    consequences: [{ effect: "delete", model: "bottle", count: 3 }],
  });
  expect((await refused(preview([first, claimed]))).status).toBe(409);
  expect((await list("bottle")).items).toHaveLength(4);
});
