import { beforeAll, describe, expect, test } from "vitest";
import { add, defineShops, edits, OWN_SHOP, reads, twoShops, userWith } from "../../testing/grants";
import { define, english, queriesDuring, refused, remove, titles, update, useSite } from "../../testing/site";
import { listChoices } from "../records/forms/choices";
import { describeModel, describeModels } from "../records/describe";
import { previewRecord } from "../records/forms/form-state";
import { countExportable } from "../records/read";
import { listTrash } from "../records/operations/trash";

useSite();
beforeAll(defineShops);

const moment = async () => {
  await new Promise((resolve) => setTimeout(resolve, 5));
  const now = new Date().toISOString();
  await new Promise((resolve) => setTimeout(resolve, 5));
  return now;
};

describe("rows", () => {
  test("a shop sees only its own sales, wherever it looks", async () => {
    const { mine, customer, own, other } = await twoShops();
    const clerk = await userWith([reads("sale", { where: OWN_SHOP }), reads("customer")], { shop: mine });
    expect(await clerk.list("sale", { count: "exact" })).toMatchObject({
      items: [{ id: own }],
      count: { value: 1 },
    });
    expect(await clerk.titles("sale", { search: "other" })).toEqual([]);
    expect(await clerk.titles("sale", { filter: "count(@sale) = 1 and shop = $user.shop" })).toEqual(["own"]);
    expect(await clerk.titles("customer", { relatedTo: { id: customer, relation: "sales" } })).toEqual([
      "own",
    ]);
    expect(await clerk.titles("customer", { filter: "any(sales[amount = 200])" })).toEqual([]);
    expect(await refused(clerk.get("sale", other))).toEqual(await refused(clerk.get("sale", "999999")));
    expect((await refused(clerk.history("sale", other))).status).toBe(404);
  });

  test("a user with no shop sees no sale, not even one with no shop", async () => {
    await add("sale", { name: "stray" });
    expect(await (await userWith([reads("sale", { where: OWN_SHOP })])).titles("sale")).toEqual([]);
  });

  test("with no grant, a model is absent", async () => {
    const clerk = await userWith([reads("customer")]);
    expect((await describeModels(clerk.actor, english)).map(({ key }) => key)).toEqual(["customer"]);
    expect((await describeModel(clerk.actor, "customer", english)).relations).toEqual([]);
    expect((await refused(clerk.list("sale"))).status).toBe(403);
    for (const filter of ["any(sales)", "any(@sale)", "any(@sales)", 'shop.name = ""', '$user.motto = ""']) {
      const { status, message } = await refused(clerk.list("customer", { filter }));
      expect([status, message?.includes("Did you mean")], filter).toEqual([400, false]);
    }
  });

  test("a reference to an unreadable record has no title, and leads nowhere", async () => {
    const { mine, customer, own } = await twoShops();
    const clerk = await userWith(
      [reads("sale", { where: OWN_SHOP }), reads("customer", { where: OWN_SHOP })],
      { shop: mine },
    );
    expect(await clerk.read("sale", own)).toMatchObject({
      customer: { id: customer, model: "customer", title: null },
      shop: { id: mine, title: null },
      phone: null,
    });
    for (const filter of [
      'customer.name = "Cleo"',
      'contains(customer._title, "Cleo")',
      "customer.spent > 0",
      "customer._created_at != null",
    ]) {
      expect(await clerk.titles("sale", { filter }), filter).toEqual([]);
    }
    await add("sale", { name: "second", shop: mine, customer });
    const { next } = await clerk.list("sale", { sort: "customer", limit: 1 });
    expect(Buffer.from(String(next), "base64url").toString()).not.toContain("Cleo");
    expect((await listChoices(clerk.actor, "sale", "customer", { values: {} })).items).toEqual([]);
  });

  test("a many-to-many lists only what may be read, from either side", async () => {
    const { mine, theirs, own, other } = await twoShops();
    const tags = [
      await add("tag", { name: "seen", shop: mine }),
      await add("tag", { name: "unseen", shop: theirs }),
    ];
    for (const sale of [own, other]) await update("sale", sale, { tags });
    const grants = ["sale", "tag"].map((model) => reads(model, { where: OWN_SHOP }));
    const clerk = await userWith(grants, { shop: mine });
    expect(titles((await clerk.read("sale", own)).tags)).toEqual(["seen"]);
    expect(await clerk.titles("tag", { filter: "count(sales) = 1" })).toEqual(["seen"]);
    expect((await clerk.history("sale", own))[0]?.changes.tags).toMatchObject({ added: [{ title: "seen" }] });
  });

  test("a condition may go by what the user cannot see, and a change of it holds at once", async () => {
    const { mine, theirs, own } = await twoShops();
    await add("line", { name: "pen", sale: own });
    const clerk = await userWith([reads("line", { where: "sale.shop = $user.shop and sale.cost < 5" })], {
      shop: mine,
    });
    expect(await clerk.titles("line")).toEqual(["pen"]);
    await update("user", clerk.id, { shop: theirs });
    expect(await clerk.titles("line")).toEqual([]);
  });

  test("grants cost a list no further query", async () => {
    const { mine } = await twoShops();
    const clerk = await userWith([edits("sale", { where: OWN_SHOP }), reads("sale", { hide: ["cost"] })], {
      shop: mine,
    });
    expect(await queriesDuring(() => clerk.list("sale"))).toHaveLength(2);
  });

  test("an export counts only what its grant covers, among what matches", async () => {
    const { mine, own, other } = await twoShops();
    const grants = [reads("sale"), { model: "sale", actions: ["export"], where: OWN_SHOP }];
    const { actor } = await userWith(grants, { shop: mine });
    const counted = async (filter: string) =>
      (await countExportable(actor, "sale", { filter, count: "exact" }))?.value;
    expect(await counted(`_id in ["${own}", "${other}"]`)).toBe(1);
    expect(await counted(`_id = "${other}"`)).toBe(0);
  });
});

describe("fields", () => {
  test("a hidden field, and what is computed from it, cannot be read, filtered, sorted or searched", async () => {
    const { customer, own } = await twoShops();
    const clerk = await userWith([reads("sale", { hide: ["cost"] }), reads("customer", { hide: ["phone"] })]);
    const keys = ["name", "code", "shop", "customer", "amount", "status", "tags", "units"];
    expect(Object.keys(await clerk.read("sale", own))).toEqual(keys);
    expect((await describeModel(clerk.actor, "sale", english)).fields.map(({ key }) => key)).toEqual(keys);
    expect(Object.keys(await clerk.read("customer", customer))).toEqual(["name", "shop", "spent"]);
    const requests = [
      ...["cost > 0", "margin > 0", 'customer.phone = "555"', "sum(@sale, cost) > 0", "cots > 0"].map(
        (filter) => ({ filter }),
      ),
      { sort: "-cost" },
      { sort: "phone" },
      { fields: ["margin"] },
    ];
    for (const request of requests) {
      const { status, message } = await refused(clerk.list("sale", request));
      expect([status, /mean “(cost|margin|phone)/.test(String(message))], JSON.stringify(request)).toEqual([
        400,
        false,
      ]);
    }
    expect(await clerk.titles("customer", { search: "555" })).toEqual([]);
    expect(Object.keys((await previewRecord(clerk.actor, "sale", { id: own, values: {} })).values)).toEqual(
      keys,
    );
  });

  test("roles add up row by row", async () => {
    const { mine, customer, own, other } = await twoShops();
    const grants = [
      reads("sale", { hide: ["cost"] }),
      edits("sale", { where: OWN_SHOP }),
      reads("customer"),
      reads("shop"),
    ];
    const clerk = await userWith(grants, { shop: mine });
    expect(await clerk.get("sale", own)).toMatchObject({
      values: { cost: 3, margin: 7 },
      access: { update: true },
    });
    const { values, access } = await clerk.get("sale", other);
    expect(["cost" in values, "margin" in values, values.amount, access?.update]).toEqual([
      false,
      false,
      200,
      false,
    ]);
    expect(await clerk.titles("sale", { filter: "cost > 0 or margin > 0" })).toEqual(["own"]);
    expect((await clerk.titles("sale", { sort: "-cost" }))[0]).toBe("own");
    expect(await clerk.read("customer", customer)).toMatchObject({ spent: 210, costs: 3 });
    const moved = await previewRecord(clerk.actor, "sale", { id: other, values: { shop: mine } });
    expect(moved.values).not.toHaveProperty("cost");
  });

  test("a total is over what may be read, unless it is revealed", async () => {
    const { mine, customer } = await twoShops();
    const sales = reads("sale", { where: OWN_SHOP, hide: ["cost"] });
    const clerk = await userWith([sales, reads("customer")], { shop: mine });
    expect((await clerk.read("customer", customer)).spent).toBe(10);
    expect(await clerk.titles("customer", { filter: "spent = 210" })).toEqual([]);
    const trusted = await userWith([sales, reads("customer", { reveal: ["spent", "costs"] })], {
      shop: mine,
    });
    expect(await trusted.read("customer", customer)).toMatchObject({ spent: 210, costs: 43 });
    const here = await userWith(
      [sales, reads("customer"), reads("customer", { where: OWN_SHOP, reveal: ["spent"] })],
      { shop: mine },
    );
    expect((await here.read("customer", customer)).spent).toBe(10);
    await update("customer", customer, { shop: mine });
    expect((await here.read("customer", customer)).spent).toBe(210);
  });

  test("a title is worked out as if what is hidden were empty", async () => {
    await define({
      key: "card",
      title: 'name & " " & pin',
      fields: [
        { key: "name", type: "text" },
        { key: "pin", type: "text" },
      ],
    });
    const id = await add("card", { name: "Visa", pin: "4321" });
    const clerk = await userWith([reads("card", { hide: ["pin"] })]);
    expect((await clerk.get("card", id)).title.trim()).toBe("Visa");
    expect(await clerk.titles("card", { search: "4321" })).toEqual([]);
    expect(await (await userWith([reads("card", { hide: ["pin", "name"] })])).titles("card")).toEqual([
      `#${id}`,
    ]);
  });

  test("a hidden reference or many-to-many cannot be read backwards", async () => {
    const { mine, customer, own } = await twoShops();
    const tag = await add("tag", { name: "backwards" });
    await update("sale", own, { tags: [tag] });
    const hiding = [reads("sale", { hide: ["customer", "tags"] }), reads("customer"), reads("tag")];
    const clerk = await userWith(hiding);
    expect(
      (await refused(clerk.list("customer", { relatedTo: { id: customer, relation: "sales" } }))).status,
    ).toBe(404);
    expect((await refused(clerk.list("tag", { filter: "any(sales)" }))).status).toBe(400);
    const partly = await userWith([...hiding, reads("sale", { where: "shop != $user.shop" })], {
      shop: mine,
    });
    expect(await partly.titles("customer", { relatedTo: { id: customer, relation: "sales" } })).toEqual([
      "other",
    ]);
    expect(await partly.titles("tag", { relatedTo: { id: tag, relation: "sales" } })).toEqual([]);
  });

  test("a subtype's records obey the grants on its parents, and a grant on it opens nothing else", async () => {
    await define(
      {
        key: "vehicle",
        fields: [
          { key: "name", type: "text" },
          { key: "price", type: "integer" },
        ],
      },
      { key: "car", extends: "vehicle" },
      { key: "truck", extends: "vehicle", fields: [{ key: "load", type: "integer" }] },
    );
    await add("car", { name: "cheap car", price: 1 });
    await add("car", { name: "dear car", price: 9 });
    await add("truck", { name: "dear truck", price: 9, load: 5 });
    const cheap = reads("vehicle", { where: "price < 5", hide: ["price"] });
    expect((await (await userWith([cheap])).list("car")).items.map(({ values }) => values)).toEqual([
      { name: "cheap car" },
    ]);
    expect(
      (await (await userWith([cheap, reads("truck")])).list("vehicle")).items.map(({ values }) => values),
    ).toEqual([{ name: "cheap car" }, { name: "dear truck", price: 9, load: 5 }]);
    expect((await refused((await userWith([reads("truck")])).list("vehicle"))).status).toBe(403);
  });
});

describe("the past", () => {
  test("a record that has moved takes its past with it, and leaves its new owner none of the old", async () => {
    const { mine, theirs, own } = await twoShops();
    const grants = [reads("sale", { where: OWN_SHOP, hide: ["cost"] })];
    const [former, present] = [
      await userWith(grants, { shop: mine }),
      await userWith(grants, { shop: theirs }),
    ];
    const asOf = await moment();
    await update("sale", own, { amount: 11, cost: 4 });
    expect((await former.get("sale", own, asOf)).values.amount).toBe(10);
    expect((await former.history("sale", own))[0]).toMatchObject({
      by: { title: null },
      changes: { amount: { old: 10, new: 11 } },
    });
    expect(JSON.stringify(await former.history("sale", own))).not.toContain("cost");

    await update("sale", own, { shop: theirs, name: "moved" });
    expect((await refused(former.get("sale", own, asOf))).status).toBe(404);
    expect(await former.titles("sale", { asOf })).toEqual([]);
    expect(await present.titles("sale", { asOf })).toEqual(["other"]);
    expect(JSON.stringify(await present.history("sale", own))).not.toContain('"own"');
  });

  test("the past is judged by who the user is today", async () => {
    const { mine, theirs } = await twoShops();
    const clerk = await userWith([reads("sale", { where: OWN_SHOP })], { shop: mine });
    const asOf = await moment();
    await update("user", clerk.id, { shop: theirs });
    expect(await clerk.titles("sale", { asOf })).toEqual(["other"]);
  });

  test("the trash has only what one may bring back, and what is in it grants nothing", async () => {
    const { mine, own, other } = await twoShops();
    const line = await add("line", { name: "key", sale: other, quantity: 77 });
    const byLine = await userWith([reads("sale", { where: "any(lines[quantity = 77])" })]);
    expect(await byLine.history("sale", other)).toHaveLength(2);
    await remove("line", line);
    expect((await refused(byLine.history("sale", other))).status).toBe(404);

    const clerk = await userWith([edits("sale", { where: OWN_SHOP })], { shop: mine });
    await clerk.remove("sale", own);
    await remove("sale", other);
    expect(await listTrash(clerk.actor, { limit: 1 })).toMatchObject({
      items: [{ id: own, by: { title: "Uma" } }],
      next: null,
    });
    expect((await refused(clerk.history("sale", other))).status).toBe(404);
  });
});
