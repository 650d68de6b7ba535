import { beforeAll, describe, expect, test } from "vitest";
import { add, defineShops, edits, outcome, OWN_SHOP, reads, twoShops, userWith } from "../../testing/grants";
import { column, define, english, read, refused, remove, titles, update, useSite } from "../../testing/site";
import { listChoices } from "../records/forms/choices";
import { previewDelete } from "../records/operations/delete-preview";
import { describeModel } from "../records/describe";
import { duplicateRecord } from "../records/operations/duplicate";
import { previewRecord } from "../records/forms/form-state";
import { matchOrCreate } from "../records/operations/match";
import { restoreRecord } from "../records/operations/restore";
import { revertRecord } from "../records/operations/revert";
import { saveRecord } from "../records/write";

useSite();
beforeAll(defineShops);

const ownSales = (rest = {}) => edits("sale", { where: OWN_SHOP, ...rest });
const ownLines = (rest = {}) => edits("line", { where: "sale.shop = $user.shop", ...rest });

describe("before and after", () => {
  test("nobody touches a row outside their scope, creates one there, or moves one out", async () => {
    const { mine, theirs, own, other } = await twoShops();
    const clerk = await userWith([ownSales(), reads("shop")], { shop: mine });
    expect(await outcome(clerk.update("sale", other, { shop: mine }))).toBe("404 : no_such_record");
    expect(await outcome(clerk.remove("sale", other))).toBe("404 : no_such_record");
    expect(await outcome(clerk.update("sale", own, { shop: theirs }))).toBe("403 : out_of_scope");
    expect(await outcome(clerk.create("sale", { shop: theirs }))).toBe("403 : out_of_scope");
    expect(await outcome(clerk.create("sale", {}))).toBe("403 : out_of_scope");
    await clerk.create("sale", { name: "new", shop: mine, amount: 5 });
    expect(await clerk.titles("sale")).toEqual(["own", "new"]);
    expect([(await read("shop", mine)).takings, (await read("shop", theirs)).takings]).toEqual([15, 200]);
  });

  test("the refusal names the field and its value, where only one can be the cause", async () => {
    const { mine, theirs, own } = await twoShops();
    const messageOf = async (work: Promise<unknown>) => (await refused(work)).message;
    const clerk = await userWith([ownSales(), reads("shop")], { shop: mine });
    expect(await messageOf(clerk.update("sale", own, { shop: theirs }))).toBe(
      "You can’t set Shop to Theirs.",
    );
    expect(await messageOf(clerk.create("sale", {}))).toBe("You can’t leave Shop empty.");

    const junior = await userWith([edits("sale", { where: "status = 'new' and amount < 100" })], {});
    expect(await messageOf(junior.update("sale", own, { name: "x", status: "approved" }))).toBe(
      "You can’t set Status to approved.",
    );
    expect(await messageOf(junior.update("sale", own, { status: "approved", amount: 1 }))).toMatch(
      /^Your role does not let you save this record of Sale with these values/,
    );
  });

  test("each action needs its own grant", async () => {
    const { mine, own, other } = await twoShops();
    const clerk = await userWith([reads("sale"), { model: "sale", actions: ["update"], where: OWN_SHOP }], {
      shop: mine,
    });
    await clerk.update("sale", own, { amount: 1 });
    expect(await outcome(clerk.update("sale", other, { amount: 1 }))).toBe("403 : not_allowed_here");
    expect(await outcome(clerk.create("sale"))).toBe("403 : not_allowed");
    expect(await outcome(clerk.remove("sale", own))).toBe("403 : not_allowed");
    expect(
      await outcome(saveRecord({ ...clerk.actor, readOnly: true }, "sale", { id: own, values: {} })),
    ).toBe("403 : only_looking");
  });

  test("whoever may create and not read gets only the id", async () => {
    const clerk = await userWith([{ model: "sale", actions: ["create"] }]);
    const { id, values, title } = await clerk.create("sale", { name: "dropped" });
    expect([values, title, (await read("sale", id)).name]).toEqual([{}, `#${id}`, "dropped"]);
  });

  test("a total stays right for everybody when someone writes who sees only a part of it", async () => {
    const { mine, customer, own } = await twoShops();
    await (
      await userWith([ownSales({ hide: ["cost"] })], { shop: mine })
    ).update("sale", own, { amount: 11 });
    expect(await read("customer", customer)).toMatchObject({ spent: 211, costs: 43 });
  });

  test("hidden and read-only fields cannot be set, directly or through a computed one", async () => {
    const { mine, own } = await twoShops();
    const clerk = await userWith([ownSales({ hide: ["code"], readOnly: ["status", "cost"] })], {
      shop: mine,
    });
    const all = { code: null, status: "new", margin: 1 };
    const problems = "422 code: unknown_field, status: read_only, margin: read_only";
    expect(await outcome(clerk.update("sale", own, all))).toBe(problems);
    expect(await outcome(clerk.create("sale", { ...all, shop: mine }))).toBe(problems);
    expect((await clerk.create("sale", { shop: mine })).values.status).toBe("new");
    const { fields } = await describeModel(clerk.actor, "sale", english);
    expect(fields.filter(({ readOnly }) => !readOnly).map(({ key }) => key)).toEqual(["name", "amount"]);
  });

  test("a field that one grant frees is free only on that grant's rows", async () => {
    const { mine, theirs, own, other } = await twoShops();
    const clerk = await userWith([edits("sale", { readOnly: ["status"] }), ownSales(), reads("shop")], {
      shop: mine,
    });
    await clerk.update("sale", own, { status: "paid" });
    expect((await clerk.get("sale", other)).access?.readOnly).toEqual(["status"]);
    expect(await outcome(clerk.update("sale", other, { status: "paid" }))).toBe("422 status: read_only");
    expect(await outcome(clerk.create("sale", { shop: theirs, status: "paid" }))).toBe(
      "422 status: read_only",
    );
  });

  test("a field of one's own user that a grant goes by is locked, unless a grant unlocks it", async () => {
    const { mine, theirs } = await twoShops();
    const grants = (rest = {}) => [ownSales(), reads("shop"), edits("user", rest)];
    const clerk = await userWith(grants(), { shop: mine });
    await clerk.update("user", clerk.id, { motto: "Onward" });
    expect(await outcome(clerk.update("user", clerk.id, { shop: theirs }))).toBe("422 shop: read_only");
    const roving = await userWith(grants({ unlock: ["shop"] }), { shop: mine });
    await roving.update("user", roving.id, { shop: theirs });
    expect(await roving.titles("sale")).toEqual(["other"]);
  });
});

describe("references", () => {
  test("an unreadable record cannot be referred to, and is refused as one that does not exist", async () => {
    const { mine, customer, own } = await twoShops();
    const clerk = await userWith([ownSales(), reads("customer", { where: OWN_SHOP })], { shop: mine });
    const missing = await refused(clerk.create("sale", { shop: mine, customer: "999999" }));
    expect(await refused(clerk.create("sale", { shop: mine, customer }))).toEqual(missing);
    expect(await refused(previewRecord(clerk.actor, "sale", { values: { customer } }))).toEqual(missing);
    expect(
      (
        await refused(
          previewRecord(clerk.actor, "sale", { values: { customer: { id: customer, values: {} } } }),
        )
      ).status,
    ).toBe(404);
    await previewRecord(clerk.actor, "sale", { id: own, values: { customer } });
    expect((await clerk.update("sale", own, { customer, amount: 1 })).values.customer).toMatchObject({
      id: customer,
    });
  });

  test("defaults and choices are the same whoever saves", async () => {
    const { mine } = await twoShops();
    await define({
      key: "call",
      fields: [
        { key: "shop", type: "reference", to: "shop", defaultFormula: "$user.shop" },
        { key: "customer", type: "reference", to: "customer", choices: 'phone = "123"' },
      ],
    });
    const customer = await add("customer", { name: "Reachable", phone: "123" });
    const grants = [
      edits("call", { where: OWN_SHOP, readOnly: ["shop"] }),
      reads("customer", { hide: ["phone"] }),
    ];
    const clerk = await userWith(grants, { shop: mine });
    expect(titles((await listChoices(clerk.actor, "call", "customer", { values: {} })).items)).toEqual([
      "Reachable",
    ]);
    expect((await clerk.create("call", { customer })).values.shop).toMatchObject({ id: mine });
  });

  test("a new list of links leaves the unseen ones, and the reverse side needs the owner's grant", async () => {
    const { mine, theirs, own } = await twoShops();
    const [seen, unseen] = [
      await add("tag", { name: "seen", shop: mine }),
      await add("tag", { name: "unseen", shop: theirs }),
    ];
    await update("sale", own, { tags: [seen, unseen] });
    const tags = edits("tag", { where: OWN_SHOP });
    const clerk = await userWith([ownSales(), tags], { shop: mine });
    expect(await outcome(clerk.update("sale", own, { tags: { add: [unseen] } }))).toBe(
      "422 tags: no_such_target",
    );
    await clerk.update("sale", own, { tags: [] });
    expect(titles((await read("sale", own)).tags)).toEqual(["unseen"]);
    const tagger = await userWith([ownSales({ readOnly: ["tags"] }), tags], { shop: mine });
    expect(await outcome(tagger.update("tag", seen, { sales: [own] }))).toBe("422 sales: read_only");
    await clerk.update("tag", seen, { sales: [own] });
    await revertRecord(clerk.actor, "sale", own, 1);
    expect(titles((await read("sale", own)).tags)).toEqual(["unseen"]);
  });

  test("links with a model of their own obey its grants, where it has any", async () => {
    const side = (key: string) => ({ key, type: "reference", to: key, onDelete: "cascade" });
    await define(
      {
        key: "club",
        fields: [{ key: "members", type: "references", to: "customer", through: "membership" }],
      },
      { key: "membership", fields: [side("club"), side("customer"), { key: "secret", type: "boolean" }] },
    );
    const [club, open, secret] = [
      await add("club", {}),
      await add("customer", { name: "Open" }),
      await add("customer", { name: "Secret" }),
    ];
    await add("membership", { club, customer: secret, secret: true });
    const plain = await userWith([edits("club"), reads("customer")]);
    expect(titles((await plain.update("club", club, { members: { add: [open] } })).values.members)).toEqual([
      "Open",
      "Secret",
    ]);
    expect(await outcome(plain.create("membership", { club, customer: open }))).toBe("403 : not_allowed");
    const governed = await userWith([
      edits("club"),
      reads("customer"),
      reads("membership", { where: "secret != true" }),
    ]);
    expect(titles((await governed.read("club", club)).members)).toEqual(["Open"]);
    expect(await outcome(governed.update("club", club, { members: [] }))).toBe("403 : takes_others");
  });

  test("a clash or an obstacle is named only if it may be read", async () => {
    const { mine, customer, own, other } = await twoShops();
    await update("sale", other, { code: "A" });
    const clerk = await userWith([ownSales(), edits("customer")], { shop: mine });
    expect(await refused(clerk.update("sale", own, { code: "A" }))).toMatchObject({
      code: "duplicate",
      records: [],
    });
    expect((await refused(clerk.remove("customer", customer))).message).toBe(
      "1 record in Sale still refers to this through Customer: own.",
    );
    await clerk.remove("sale", own);
    expect(await outcome(clerk.remove("customer", customer))).toBe("409 : unseen_obstacle");
  });
});

describe("what a write takes along", () => {
  test("inline children obey their own grants, and a preview counts the new ones", async () => {
    const { mine, own } = await twoShops();
    const [small, large] = [
      await add("line", { sale: own, quantity: 1 }),
      await add("line", { sale: own, quantity: 50 }),
    ];
    const clerk = await userWith(
      [ownSales(), ownLines({ where: "sale.shop = $user.shop and quantity < 10" })],
      { shop: mine },
    );
    const lines = (changes: object) => clerk.change("sale", { id: own, children: { lines: changes } });
    expect(await outcome(lines({ create: [{ values: { quantity: 10 } }] }))).toBe(
      "403 lines.create.0: out_of_scope",
    );
    expect(await outcome(lines({ delete: [large] }))).toBe("422 lines.delete.0: not_a_child");
    expect((await lines({ update: [{ id: small, values: { quantity: 2 } }] })).values.units).toBe(2);
    const fresh = { values: { shop: mine }, children: { lines: { create: [{ values: { quantity: 3 } }] } } };
    expect((await previewRecord(clerk.actor, "sale", fresh)).values.units).toBe(3);
    expect((await clerk.change("sale", fresh)).values.units).toBe(3);

    const reader = await userWith([ownSales(), reads("line")], { shop: mine });
    await reader.change("sale", {
      id: own,
      values: { amount: 1 },
      children: { lines: { update: [{ id: small, values: {} }] } },
    });
    expect(await outcome(reader.change("sale", { id: own, children: { lines: { delete: [small] } } }))).toBe(
      "403 : takes_others",
    );
    expect(await outcome((await userWith([ownSales()], { shop: mine })).change("sale", fresh))).toBe(
      "403 : not_allowed",
    );
  });

  test("a cascade and its return need the grant on every record", async () => {
    const { mine, own, other } = await twoShops();
    await add("line", { name: "pen", sale: own });
    const [bare, full] = [
      await userWith([ownSales()], { shop: mine }),
      await userWith([ownSales(), ownLines()], { shop: mine }),
    ];
    expect(await outcome(bare.remove("sale", own))).toBe("403 : takes_unseen");
    expect(await outcome(previewDelete(bare.actor, "sale", own, english))).toBe("403 : takes_unseen");
    await full.remove("sale", own);
    expect(await outcome(restoreRecord(bare.actor, "sale", own))).toBe("403 : takes_unseen");
    await restoreRecord(full.actor, "sale", own);
    expect(await full.titles("line")).toEqual(["pen"]);
    await remove("sale", other);
    expect(await outcome(restoreRecord(full.actor, "sale", other, { shop: mine }))).toBe(
      "404 : not_in_trash",
    );
  });

  test("emptying a reference needs the grant to edit it", async () => {
    await define({ key: "memo", fields: [{ key: "tag", type: "reference", to: "tag", onDelete: "clear" }] });
    const tag = await add("tag", {});
    await add("memo", { tag });
    const barred = await userWith([edits("tag"), edits("memo", { readOnly: ["tag"] })]);
    expect(await outcome(barred.remove("tag", tag))).toBe("403 : takes_others");
    await (await userWith([edits("tag"), edits("memo")])).remove("tag", tag);
    expect(await column("memo", "tag")).toEqual([null]);
    expect(await outcome(restoreRecord(barred.actor, "tag", tag))).toBe("403 : takes_others");
  });

  test("a revert leaves what the user may not set, and reaches no version that they may not read", async () => {
    const { mine, other } = await twoShops();
    await update("sale", other, { shop: mine });
    await update("sale", other, { amount: 1, cost: 1, status: "paid" });
    const clerk = await userWith([ownSales({ hide: ["cost"], readOnly: ["status"] })], { shop: mine });
    expect(await outcome(revertRecord(clerk.actor, "sale", other, 1))).toBe("422 version: unknown_version");
    await revertRecord(clerk.actor, "sale", other, 2);
    expect(await read("sale", other)).toMatchObject({ amount: 200, cost: 1, status: "paid" });
  });

  test("a copy takes only what the user sees and could have typed", async () => {
    const { mine, theirs, own, other } = await twoShops();
    const tags = [
      await add("tag", { name: "seen", shop: mine }),
      await add("tag", { name: "unseen", shop: theirs }),
    ];
    await update("sale", own, { status: "paid", tags });
    for (const quantity of [1, 50]) await add("line", { sale: own, quantity });
    const grants = [
      ownSales({ hide: ["cost"], readOnly: ["status"] }),
      edits("line", { where: "quantity < 10" }),
      reads("tag", { where: OWN_SHOP }),
    ];
    const clerk = await userWith(grants, { shop: mine });
    expect(await outcome(duplicateRecord(clerk.actor, "sale", other))).toBe("404 : no_such_record");
    expect(await outcome(duplicateRecord(clerk.actor, "sale", own))).toBe("422 customer: no_such_target");
    const { id } = await duplicateRecord(clerk.actor, "sale", own, { values: { customer: null } });
    expect(await read("sale", id)).toMatchObject({
      amount: 10,
      cost: null,
      status: "new",
      units: 1,
      tags: [{ title: "seen" }],
    });
  });

  test("a match finds only what may be read, and not by a hidden field", async () => {
    const { mine, own } = await twoShops();
    const clerk = await userWith([ownSales({ hide: ["cost"] })], { shop: mine });
    const match = (key: string, value: unknown) =>
      matchOrCreate(clerk.actor, "sale", [key], { values: { shop: mine, [key]: value } });
    expect(await match("name", "own")).toMatchObject({ isNew: false, record: { id: own } });
    expect(await match("name", "other")).toMatchObject({ isNew: true });
    expect(await outcome(match("cost", 3))).toBe("400 match: unknown_field");
  });
});
