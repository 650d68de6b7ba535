import { beforeAll, describe, expect, it } from "vitest";
import {
  add,
  defineShops,
  edits,
  outcome,
  OWN_SHOP,
  reads,
  text,
  twoShops,
  userWith,
} from "../../../testing/grants";
import {
  admin,
  column,
  createMany,
  define,
  english,
  queriesDuring,
  read,
  refused,
  titles,
  useSite,
} from "../../../testing/site";
import { adoptNew } from "../../../testing/tables";
import { getJob } from "../../jobs/queue";
import { whileClaimed } from "../../jobs/running";
import { changeInBulk, previewBulk } from ".";
import { runBulkJob } from "../../workflows/actions/bulk";
import { queueBulk } from "./job";
import { undoBulk } from "./undo";

useSite();
beforeAll(async () => {
  await defineShops();
  await define({
    key: "item",
    fields: [
      text("name"),
      text("note"),
      { key: "price", type: "decimal", scale: 2, max: "1000" },
      { key: "stock", type: "integer" },
      { key: "due", type: "date" },
      { key: "at", type: "datetime" },
      { key: "size", type: "choice", options: [{ key: "small" }, { key: "large" }] },
      { key: "twin", type: "reference", to: "item" },
      text("stamp", { readOnly: true }),
    ],
  });
});

type Formulas = Record<string, string>;

const request = (ids: string[], formulas: Formulas, values = {}) =>
  ({ action: "update", ids, formulas, values }) as const;
const edit = (model: string, ids: string[], formulas: Formulas, actor = admin) =>
  changeInBulk(actor, model, request(ids, formulas));

it("sets formulas beside values, rounds to the field's places, and is undone at once", async () => {
  const was = {
    name: "a",
    note: "b",
    price: "9.99",
    stock: 10,
    due: "2026-02-27",
    size: "small",
    twin: null,
  };
  const [id, empty] = [await add("item", was), await add("item", {})];
  const formulas = {
    name: "note",
    note: "name",
    price: "price * 1.05",
    stock: "stock * 1.05",
    due: "add_days(due, 2)",
    twin: "_id",
  };
  const done = await changeInBulk(admin, "item", request([id, empty], formulas, { size: "large" }));
  expect(await read("item", id)).toMatchObject({
    name: "b",
    note: "a",
    price: "10.49",
    stock: 11,
    due: "2026-03-01",
    size: "large",
    twin: { id },
  });
  expect(await read("item", empty)).toMatchObject({ price: null, stock: null, due: null });
  await undoBulk(admin, "item", String(done.undo));
  expect(await read("item", id)).toMatchObject(was);
});

it("refuses a faulty formula at its key, even with no record to change", async () => {
  const formulas = { price: "name", stock: "stok + 1", due: "", nmae: "1", note: "'x'", size: "'huge'" };
  expect((await refused(changeInBulk(admin, "item", request([], formulas, { note: "y" })))).summary).toEqual([
    "formulas.price: formula_wrong_result",
    "formulas.stock: formula_unknown_name",
    "formulas.due: formula_incomplete",
    "formulas.nmae: unknown_field",
    "formulas.note: bulk_value_and_formula",
    "formulas.size: formula_unknown_option",
  ]);
  expect(await outcome(edit("sale", [], { tags: "null" }))).toBe("400 formulas.tags: bulk_formula_links");
  expect(await outcome(previewBulk(admin, "item", request([], { stock: "name" }), english))).toMatch(
    /^400 formulas.stock/,
  );
  expect(
    await outcome(changeInBulk(admin, "item", { action: "delete", ids: [], formulas: { stock: "1" } })),
  ).toMatch(/^400 formulas:/);
});

it("checks results like typed values, and changes nothing if one fails", async () => {
  const ids = [
    await add("item", { name: "cheap", price: "1" }),
    await add("item", { name: "dear", price: "600" }),
  ];
  const { status, problems } = await refused(edit("item", ids, { price: "price * 2" }));
  expect([status, problems[0].code, titles(problems[0].records)]).toEqual([422, "too_large", ["dear"]]);
  expect((await read("item", ids[0])).price).toBe("1.00");
  expect(await outcome(edit("item", ids, { stamp: "name" }))).toMatch(/stamp: read_only/);
});

it("shows before and after in a dry run, and runs as a job", async () => {
  const id = await add("item", { name: "mug", price: "4" });
  const raise = request([id], { price: "price + 0.5" }, { note: "new" });
  expect(await previewBulk(admin, "item", raise, english)).toEqual({
    count: 1,
    undo: null,
    samples: [
      {
        id,
        model: "item",
        title: "mug",
        before: { note: null, price: "4.00" },
        after: { note: "new", price: "4.50" },
      },
    ],
  });
  const job = await queueBulk(admin, "item", raise, english);
  await whileClaimed(() => Number(job.id), runBulkJob);
  expect((await getJob(admin, job.id)).state).toBe("done");
  expect((await read("item", id)).price).toBe("4.50");
});

it("reads every batch as it was before the first, with a few queries for each", async () => {
  await define({ key: "share", fields: [{ key: "size", type: "integer" }] });
  await createMany(
    "share",
    Array.from({ length: 2_100 }, (_, index) => ({ size: index + 1 })),
  );
  const formulas = { size: "count(@share[size >= $record.size])" };
  const queries = await queriesDuring(() =>
    changeInBulk(admin, "share", { action: "update", filter: "true", formulas }),
  );
  expect(queries.length).toBeLessThan(50);
  expect(await column("share", "size", { sort: "_id", limit: 2 })).toEqual([2_100, 2_099]);
  expect(await column("share", "size", { sort: "-_id", limit: 2 })).toEqual([1, 2]);
});

it("works on an adopted table", async () => {
  await adoptNew(
    "old",
    "CREATE TABLE part (code text PRIMARY KEY, cost numeric(6, 1)); INSERT INTO part VALUES ('b', 1), ('A', 2.5)",
  );
  const done = await edit("part", ["b", "A"], { cost: "cost / 3" });
  expect(await column("part", "cost", { sort: "code" })).toEqual(["0.8", "0.3"]);
  await undoBulk(admin, "part", String(done.undo));
  expect(await column("part", "cost", { sort: "code" })).toEqual(["2.5", "1.0"]);
});

describe("under grants", () => {
  it("does not know a hidden field, to read or to set", async () => {
    const { own } = await twoShops();
    const { actor } = await userWith([edits("sale", { hide: ["cost"] })]);
    expect(await outcome(edit("sale", [own], { amount: "cost" }, actor))).toBe(
      "400 formulas.amount: formula_unknown_name",
    );
    expect(await outcome(edit("sale", [own], { amount: "margin" }, actor))).toBe(
      "400 formulas.amount: formula_unknown_name",
    );
    expect(await outcome(edit("sale", [own], { cost: "1" }, actor))).toBe("400 formulas.cost: unknown_field");
  });

  it("refuses the records that hide a field, and works for the others", async () => {
    const { mine, own, other } = await twoShops();
    const grants = [edits("sale", { hide: ["cost"] }), edits("sale", { where: OWN_SHOP }), reads("shop")];
    const { actor } = await userWith(grants, { shop: mine });
    for (const amount of ["coalesce(cost, 0)", "margin"]) {
      const { status, problems } = await refused(edit("sale", [own, other], { amount }, actor));
      expect([status, problems[0].path, titles(problems[0].records)]).toEqual([
        403,
        "formulas.amount",
        ["other"],
      ]);
    }
    expect(await outcome(edit("sale", [own], { amount: "sum(@sale, cost)" }, actor))).toMatch(
      /^403 formulas.amount/,
    );
    await edit("sale", [own], { amount: "cost * 2" }, actor);
    expect((await read("sale", own)).amount).toBe(6);
  });

  it("refuses to read through a reference to a record out of sight", async () => {
    const { mine, own } = await twoShops();
    const near = await add("sale", { customer: await add("customer", { phone: "111", shop: mine }) });
    const alone = await add("sale", { name: "alone" });
    const { actor } = await userWith([edits("sale"), reads("customer", { where: OWN_SHOP })], { shop: mine });
    for (const name of ["customer.phone", "phone", "'for ' & customer"]) {
      expect(await outcome(edit("sale", [own], { name }, actor)), name).toBe(
        "403 formulas.name: bulk_formula_withheld",
      );
    }
    await edit("sale", [near, alone], { name: "phone" }, actor);
    expect([(await read("sale", near)).name, (await read("sale", alone)).name]).toEqual(["111", null]);
  });
});
