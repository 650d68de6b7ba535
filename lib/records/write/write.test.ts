import { describe, expect, it } from "vitest";
import {
  admin,
  column,
  create,
  createMany,
  define,
  defineFields,
  list,
  read,
  refused,
  update,
  useSite,
} from "../../../testing/site";
import { database } from "../../db/client";
import { parseJson, stringifyJson } from "../../json";
import { applyBlueprint } from "../../schema/apply";
import { previewRecord } from "../forms/form-state";
import { getRecord, listRecords } from "../read";
import { saveRecord } from ".";

useSite();

const statuses = async (attempts: Promise<unknown>[]) =>
  (await Promise.allSettled(attempts))
    .map((result) => (result.status === "fulfilled" ? 200 : (result.reason.status ?? result.reason)))
    .sort();

describe("refusing", () => {
  it("reports every problem at once, and saves nothing", async () => {
    await defineFields(
      "item",
      { key: "name", type: "text", required: true },
      { key: "code", type: "text", unique: true },
      { key: "count", type: "integer" },
      { key: "fixed", type: "text", readOnly: true, default: "x" },
      { key: "double", type: "computed", formula: "count * 2" },
    );
    await create("item", { name: "first", code: "A" });
    const { summary } = await refused(
      create("item", { code: "A", count: 1.5, fixed: "y", double: 2, colour: "red" }),
    );
    expect(summary).toEqual([
      "count: not_integer",
      "fixed: read_only",
      "double: read_only",
      "colour: unknown_field",
      "name: required",
      "code: duplicate",
    ]);
    expect(await refused(createMany("item", [{ name: "good" }, {}]))).toMatchObject({
      index: 1,
      code: "required",
    });
    expect(await column("item", "fixed")).toEqual(["x"]);
  });

  it.each(["9".repeat(30), "0", "01", "1 or 1=1", "\u0000", "999999"])(
    "finds no record with the id %j",
    async (id) => {
      expect((await refused(read("item", id))).status).toBe(404);
      expect((await refused(update("item", id, { name: "x" }))).status).toBe(404);
    },
  );

  it("needs an actor, and gives one with no role nothing", async () => {
    const nobody = { userId: admin.userId, roles: [] };
    const { id } = (await list("item")).items[0];
    const attempts = (actor: any) => [
      listRecords(actor, "item"),
      getRecord(actor, "item", id),
      saveRecord(actor, "item", { values: { name: "x" } }),
      previewRecord(actor, "item", { values: {} }),
      applyBlueprint(actor, { models: [] }),
    ];
    expect(await statuses(attempts(undefined))).toEqual(Array(5).fill(401));
    expect(await statuses(attempts(nobody))).toEqual(Array(5).fill(403));
  });
});

it("takes fields called constructor, id and model, and refuses __proto__", async () => {
  const keys = ["constructor", "id", "model", "order", "data", "version"];
  await defineFields("constructor", ...keys.map((key) => ({ key, type: "text" })));
  const values = Object.fromEntries(keys.map((key) => [key, `my ${key}`]));
  expect((await create("constructor", values)).values).toEqual(values);
  expect((await create("constructor")).values.constructor).toBeNull();
  expect(
    await column("constructor", "id", { filter: 'constructor = "my constructor"', sort: "constructor" }),
  ).toEqual(["my id"]);
  expect((await refused(create("constructor", JSON.parse('{"__proto__": "x"}')))).code).toBe("unknown_field");
});

it("keeps every digit of a number sent as a JSON number, and the zeros of one with no scale", async () => {
  await defineFields(
    "exact",
    { key: "amount", type: "decimal" },
    { key: "extra", type: "json" },
    { key: "zeros", type: "decimal" },
  );
  const { values } = await create(
    "exact",
    parseJson('{"amount": 12345678901234567890.123456789, "extra": [9007199254740993], "zeros": "1.500"}'),
  );
  expect(stringifyJson(values)).toBe(
    '{"amount":"12345678901234567890.123456789","extra":[9007199254740993],"zeros":"1.500"}',
  );
});

it("stores one of twenty simultaneous duplicates, however long the value", async () => {
  await defineFields("ticket", { key: "code", type: "longText", unique: true });
  const code = Array.from({ length: 3000 }, () => Math.random()).join("");
  expect(await statuses(Array.from({ length: 20 }, () => create("ticket", { code })))).toEqual([
    200,
    ...Array(19).fill(422),
  ]);
});

describe("conditions", () => {
  it("require a field only when they hold, and never while it is hidden", async () => {
    await defineFields(
      "claim",
      { key: "amount", type: "integer" },
      { key: "reason", type: "text", requiredWhen: "amount > 100" },
      { key: "approver", type: "text", required: true, visibleWhen: "amount > 1000" },
    );
    const { id } = await create("claim", { amount: 5 });
    expect((await refused(update("claim", id, { amount: 500 }))).summary).toEqual(["reason: required"]);
    expect((await refused(update("claim", id, { amount: 5000, reason: "fire" }))).summary).toEqual([
      "approver: required",
    ]);
    expect((await previewRecord(admin, "claim", { id, values: { amount: 500 } })).fields).toEqual({
      reason: { visible: true, required: true, fits: true },
      approver: { visible: false, required: false, fits: true },
    });
  });
});

describe("defaults", () => {
  it("come from formulas that may use each other and the user, unless a value is given", async () => {
    await defineFields(
      "quote",
      { key: "gross", type: "decimal", scale: 2, defaultFormula: "net * 1.235" },
      { key: "net", type: "decimal", defaultFormula: "units * 5" },
      { key: "units", type: "integer", default: 3 },
      { key: "owner", type: "reference", to: "user", readOnly: true, defaultFormula: "$user" },
    );
    expect((await create("quote")).values).toMatchObject({
      gross: "18.53",
      net: "15",
      owner: { title: "Ada" },
    });
    const { id, values } = await create("quote", { net: null });
    expect(values).toMatchObject({ gross: null, net: null });
    expect((await update("quote", id, { net: "1" })).values.gross).toBeNull();
  });

  it("make a slug from its source, number one that is taken, and leave it when the source changes", async () => {
    await defineFields(
      "page",
      { key: "title", type: "text" },
      { key: "slug", type: "slug", from: "title", unique: true, required: true },
    );
    const [id] = await createMany("page", [{ title: "Żółta łódź, again!" }, { title: "Zolta lodz again" }]);
    await create("page", { title: "Żółta łódź again" });
    await update("page", id, { title: "Other" });
    expect(await column("page", "slug")).toEqual([
      "zolta-lodz-again",
      "zolta-lodz-again-2",
      "zolta-lodz-again-3",
    ]);
    expect((await update("page", id, { slug: null })).values.slug).toBe("other");
  });
});

it("numbers slugs that are made at the same moment", async () => {
  const pages = await Promise.all(Array.from({ length: 20 }, () => create("page", { title: "Same" })));
  expect(new Set(pages.map(({ values }) => values.slug)).size).toBe(20);
});

it("takes blank text for empty where it is required, and a list in another order for the same", async () => {
  await defineFields(
    "strict",
    { key: "name", type: "text", required: true },
    { key: "tags", type: "multiChoice", unique: true, options: [{ key: "a" }, { key: "b" }] },
  );
  await create("strict", { name: "x", tags: ["a", "b"] });
  expect((await refused(create("strict", { name: " \t", tags: ["b", "a"] }))).summary).toEqual([
    "name: required",
    "tags: duplicate",
  ]);
});

describe("versions", () => {
  it("keeps the old one, and makes none for a save that changes nothing", async () => {
    await defineFields("memo", { key: "a", type: "text" }, { key: "b", type: "text" });
    const { id } = await create("memo", { a: "old" });
    expect((await update("memo", id, { a: "old" })).version).toBe(1);
    expect((await update("memo", id, { a: "new" })).version).toBe(2);
    const kept = await database().$queryRaw<
      any[]
    >`SELECT version, data FROM fieldhouse_data.versions WHERE id = ${id}::bigint`;
    expect(kept.map(({ version, data }) => [version, Object.values(data)])).toEqual([[1, ["old"]]]);
  });

  it("merges edits to different fields, and refuses the second edit to one", async () => {
    const { id } = await create("memo", { a: "a", b: "b" });
    await update("memo", id, { a: "first" }, 1);
    expect((await update("memo", id, { b: "second" }, 1)).values).toEqual({ a: "first", b: "second" });
    expect(await refused(update("memo", id, { a: "third" }, 1))).toMatchObject({ status: 409, path: "a" });
    expect(await refused(update("memo", id, { a: "third" }, 99))).toMatchObject({
      status: 409,
      path: "version",
    });
  });

  it("loses none of many simultaneous edits", async () => {
    const keys = Array.from({ length: 12 }, (_, index) => `f${index}`);
    await defineFields("wide", ...keys.map((key) => ({ key, type: "text" })));
    const { id } = await create("wide");
    await Promise.all(keys.map((key) => update("wide", id, { [key]: key }, 1)));
    expect(Object.values(await read("wide", id))).toEqual(keys);
  });
});

it("never commits a write against definitions that have changed", async () => {
  for (let round = 0; round < 5; round += 1) {
    const key = `race${round}`;
    await defineFields(key, { key: "name", type: "text" });
    const demand = () => defineFields(key, { key: "name", required: true });
    const [changed] = await Promise.allSettled([demand(), ...Array.from({ length: 6 }, () => create(key))]);
    expect((await list(key)).items.length === 0).toBe(changed.status === "fulfilled");
  }
});

it("gives the built-in user custom fields, and keeps its account's out of reach", async () => {
  await define({ key: "user", fields: [{ key: "desk", type: "text" }] });
  expect((await update("user", admin.userId!, { desk: "7B" })).values).toEqual({
    name: "Ada",
    email: "ada@example.com",
    desk: "7B",
  });
  expect((await refused(update("user", admin.userId!, { email: "eve@example.com" }))).code).toBe("read_only");
  expect((await refused(create("user"))).status).toBe(403);
});

describe("a unique rule", () => {
  const rule = { key: "once", type: "unique", fields: ["author", "post"] };

  it("is refused while records break it, and passes over empty values", async () => {
    await defineFields("vote", { key: "author", type: "text" }, { key: "post", type: "integer" });
    const [repeat] = await createMany("vote", [
      { author: "Ann", post: 1 },
      { author: "Ann", post: 1 },
      { author: "Bob" },
      { author: "Bob" },
    ]);
    expect(await refused(define({ key: "vote", rules: [rule] }))).toMatchObject({
      code: "records_repeat",
      records: [{ title: "Ann" }, { title: "Ann" }],
    });
    await update("vote", repeat, { post: 2 });
    await define({ key: "vote", rules: [rule] });
    expect((await refused(update("vote", repeat, { post: 1 }))).message).toBe(
      "Another record has the same Author and Post.",
    );
    expect((await refused(defineFields("vote", { key: "post", remove: true }))).message).toContain(
      "used by a rule of Vote",
    );
  });

  it("holds under a race, and no longer once it is removed", async () => {
    const vote = () => create("vote", { author: "Cy", post: 1 });
    expect(await statuses(Array.from({ length: 20 }, vote))).toEqual([200, ...Array(19).fill(422)]);
    await define({ key: "vote", rules: [{ key: "once", remove: true }] });
    expect(await statuses([vote()])).toEqual([200]);
  });
});
