import { beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { query } from "../../../testing/archives";
import { add, defineShops, OWN_SHOP, reads, text, twoShops } from "../../../testing/grants";
import { poll, titlesIn, watching } from "../../../testing/live";
import { Client, newUser } from "../../../testing/people";
import {
  admin,
  createMany,
  define,
  queriesDuring,
  refused,
  remove,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew, elsewhere } from "../../../testing/tables";
import { importInto } from "../../../testing/transfer";
import { connect } from "../../db/connect";
import { clearModelChanges } from "../../events/model-changes";
import { applyBlueprint } from "../../schema/apply";
import { settings } from "../../settings";
import { currentCatalog } from "../../store/definitions";
import { database } from "../../db/client";

useSite();

let ada: Client;

beforeAll(async () => {
  await defineShops();
  await define({ key: "note", fields: [text("name", { unique: true })] });
  const grants = [
    reads("sale", { where: OWN_SHOP, hide: ["cost"] }),
    reads("line", { where: "sale.shop = $user.shop" }),
  ];
  await applyBlueprint(admin, { format: 1, roles: [{ key: "clerk", grants }] });
  ada = await Client.signedIn("ada@example.com");
});

async function clerkOf(shop: string) {
  const { id, email } = await newUser({ roles: ["clerk"], values: { shop } });
  return { id, clerk: await Client.signedIn(email) };
}

const logged = async () => Number((await query("SELECT count(*) FROM fieldhouse.model_change"))[0]);

describe("a watched read", () => {
  it("is answered once after each create, edit and delete", async () => {
    const next = await watching(ada, "models/note/records");
    expect(await next()).toBeUndefined();
    const id = await add("note", { name: "a" });
    expect([titlesIn(await next()), await next()]).toEqual([["a"], undefined]);
    const record = await watching(ada, `models/note/records/${id}`);
    await update("note", id, { name: "b" });
    expect([titlesIn(await next()), (await record()).body.title]).toEqual([["b"], "b"]);
    await remove("note", id);
    expect([titlesIn(await next()), (await record()).status]).toEqual([[], 404]);
  });

  it("follows totals, lookups, titles and links", async () => {
    const { own, customer } = await twoShops();
    const tag = await add("tag", { name: "red" });
    const next = await watching(ada, `models/sale/records?filter=_id = "${own}"`);
    const values = async () => (await next())?.body.items[0].values;
    await add("line", { sale: own, quantity: 3 });
    expect(await values()).toMatchObject({ units: 3 });
    await update("customer", customer, { phone: "777" });
    expect(await values()).toMatchObject({ phone: "777" });
    await update("customer", customer, { name: "Cora" });
    expect(await values()).toMatchObject({ customer: { title: "Cora" } });
    await update("tag", tag, { sales: { add: [own] } });
    expect(await values()).toMatchObject({ tags: [{ title: "red" }] });
    await update("tag", tag, { name: "blue" });
    expect(await values()).toMatchObject({ tags: [{ title: "blue" }] });
  });

  it("follows a record's history", async () => {
    const { own } = await twoShops();
    const next = await watching(ada, `models/sale/records/${own}/history?limit=1`);
    const tag = await add("tag", { name: "green" });
    expect(await next()).toBeUndefined();
    await update("tag", tag, { sales: { add: [own] } });
    expect((await next()).body.items).toMatchObject([{ changes: { tags: { added: [{ title: "green" }] } } }]);
  });

  it("follows what only its filter reads, a summary, related records and the definitions", async () => {
    const { own, mine } = await twoShops();
    const filtered = await watching(
      ada,
      `models/shop/records?filter=_id = "${mine}" and any(@note[name = "go"])`,
    );
    const summary = await watching(ada, `models/line/summary?totals=sum:quantity&filter=sale = "${own}"`);
    const related = await watching(ada, `models/sale/records/${own}/related/lines`);
    const model = await watching(ada, "models/note");
    await add("note", { name: "go" });
    await add("line", { name: "tea", sale: own, quantity: 4 });
    expect([titlesIn(await filtered()), titlesIn(await related()), await model()]).toEqual([
      ["Mine"],
      ["tea"],
      undefined,
    ]);
    expect((await summary()).body.groups[0].totals).toEqual({ "sum:quantity": 4 });
    await define({ key: "note", label: "Memo" });
    expect((await model()).body.label).toBe("Memo");
  });

  it("follows the records that a pivot's path leads through", async () => {
    const { own, mine } = await twoShops();
    await add("line", { name: "tea", sale: own, quantity: 1 });
    const next = await watching(ada, `models/line/pivot?by=sale.shop.name&filter=sale = "${own}"`);
    await update("shop", mine, { name: "Renamed" });
    expect((await next()).body.rows).toMatchObject([{ label: "Renamed", count: 1 }]);
  });

  it("is not run again while its models are not written", async () => {
    const next = await watching(ada, "models/note/records");
    await add("shop", { name: "Elsewhere" });
    const queries = await queriesDuring(next);
    expect(queries.filter((one) => one.includes("model_change"))).toHaveLength(1);
    expect(queries.filter((one) => one.includes("fieldhouse_data"))).toEqual([]);
  });

  it("sees a transaction that commits after a later one, even across a clearing", async () => {
    const id = await add("note", { name: "early" });
    const note = (await currentCatalog(database())).model("note");
    const next = await watching(ada, 'models/note/records?filter=name != "go"&sort=name');
    const other = await connect(settings().databaseUrl!);
    onTestFinished(() => other.end());
    await other.query(`BEGIN;
      DELETE FROM fieldhouse_data.model_${note.id} WHERE id = ${id};
      INSERT INTO fieldhouse.model_change VALUES (${note.id}, pg_current_xact_id()::text::bigint)`);
    await add("note", { name: "late" });
    expect([titlesIn(await next()), await next()]).toEqual([["early", "late"], undefined]);
    await other.query("COMMIT");
    await clearModelChanges();
    expect(titlesIn(await next())).toEqual(["late"]);
  });

  it("finds Fieldhouse's write to an adopted table at once, and another program's after a minute", async () => {
    await adoptNew(
      "stock",
      "CREATE TABLE crate (id int PRIMARY KEY, name text); INSERT INTO crate VALUES (1, 'a')",
    );
    const next = await watching(ada, "models/crate/records");
    await update("crate", "1", { name: "b" });
    expect(titlesIn(await next())).toEqual(["b"]);
    await elsewhere("UPDATE stock.crate SET name = 'c'");
    expect(await next()).toBeUndefined();
    const later = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 61_000);
    onTestFinished(() => later.mockRestore());
    expect(titlesIn(await next())).toEqual(["c"]);
  });
});

describe("a restricted user", () => {
  it("cannot tell a change that they may not see from none", async () => {
    const { mine, own, other } = await twoShops();
    const { clerk } = await clerkOf(mine);
    const paths = [
      "sale/records?count=exact",
      `sale/records/${other}`,
      "sale/summary?totals=sum:amount",
      "note/records",
    ];
    const first = (
      await poll(
        clerk,
        paths.map((path) => ({ path: `models/${path}` })),
      )
    ).body.items;
    expect(first.map(({ answer }: any) => answer.status)).toEqual([200, 404, 200, 403]);
    const again = async () =>
      (
        await poll(
          clerk,
          paths.map((path, index) => ({ path: `models/${path}`, cursor: first[index].cursor })),
        )
      ).body.items;
    const quiet = await again();
    await update("sale", other, { amount: 1 });
    await add("note", { name: "secret" });
    const busy = await again();
    const results = [...quiet, ...busy];
    expect(results.flatMap(Object.keys)).toEqual(Array(8).fill("cursor"));
    const cursors = [...first, ...results].map(({ cursor }) => cursor);
    expect([new Set(cursors).size, new Set(cursors.map(({ length }) => length)).size]).toEqual([12, 1]);

    await update("sale", own, { amount: 11 });
    const [{ answer }] = await again();
    expect(answer.body.items).toMatchObject([{ values: { amount: 11 } }]);
    expect(answer.body.items[0].values).not.toHaveProperty("cost");
  });

  it("sees records come and go with what their grants depend on", async () => {
    const { mine, theirs, own } = await twoShops();
    await add("line", { name: "tea", sale: own });
    const { id, clerk } = await clerkOf(mine);
    const next = await watching(clerk, "models/line/records");
    await update("sale", own, { shop: theirs });
    expect(titlesIn(await next())).toEqual([]);
    await update("user", id, { shop: theirs });
    expect(titlesIn(await next())).toEqual(["tea"]);
  });

  it("gets nothing from another user's cursor", async () => {
    const { clerk } = await clerkOf((await twoShops()).mine);
    const path = "models/note/records";
    const [{ cursor }] = (await poll(ada, [{ path }])).body.items;
    const { items } = (
      await poll(clerk, [
        { path, cursor },
        { path, cursor: "nonsense" },
      ])
    ).body;
    expect(items).toMatchObject([{ answer: { status: 403 } }, { answer: { status: 403 } }]);
  });
});

describe("a poll", () => {
  it("needs a session, and does not extend it", async () => {
    const watch = [{ path: "models/note/records" }];
    expect((await poll(new Client(), watch)).outcome).toBe("401 not_signed_in");
    await elsewhere("UPDATE fieldhouse.session SET expires_at = now() + interval '1 minute'");
    const sessions = () => query("SELECT whole::text FROM fieldhouse.session whole ORDER BY 1");
    const before = await sessions();
    expect((await poll(ada, watch)).headers.getSetCookie()).toEqual([]);
    expect(await sessions()).toEqual(before);
  });

  it("refuses what cannot be watched", async () => {
    const outcomes = [
      [{ path: "users" }],
      [{ path: "models/%zz" }],
      "list",
      Array(11).fill({ path: "models/note" }),
    ];
    expect(await Promise.all(outcomes.map(async (watch) => (await poll(ada, watch)).outcome))).toEqual([
      "400 watch.0.path: bad_parameter",
      "400 watch.0.path: bad_parameter",
      "400 watch: bad_parameter",
      "400 watch: bad_parameter",
    ]);
    const { items } = (
      await poll(ada, [{ path: "models/nothing/records" }, { path: "models/note/records?filter=(" }])
    ).body;
    expect(items).toMatchObject([{ answer: { status: 404 } }, { answer: { status: 400 } }]);
  });
});

describe("the log", () => {
  it("gets one row for an import of many batches, and none for a refusal or a dry run", async () => {
    const before = await logged();
    await refused(createMany("note", [{ name: "twin" }, { name: "twin" }]));
    await importInto("note", "name\ntrial", { dryRun: true });
    expect(await logged()).toBe(before);
    await importInto("note", ["name", ...Array.from({ length: 2_100 }, (_, row) => `n${row}`)].join("\n"));
    expect(await logged()).toBe(before + 1);
  });

  it("is emptied by the clearing after the one that first saw a row", async () => {
    await clearModelChanges();
    await elsewhere("UPDATE fieldhouse.model_change SET expires_at = expires_at - interval '15 minutes'");
    await add("note", { name: "fresh" });
    await clearModelChanges();
    expect(await logged()).toBe(1);
  });
});
