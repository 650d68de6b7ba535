import { beforeAll, describe, expect, it } from "vitest";
import { add, computed, edits, reads, text, to, userWith } from "../../../testing/grants";
import { actionOf, choice, defineQuotes, integer, quoteWith, run, undo } from "../../../testing/quotes";
import {
  admin,
  change,
  column,
  define,
  history,
  list,
  polish,
  queriesDuring,
  read,
  refused,
  remove,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew, elsewhere } from "../../../testing/tables";
import { readingIn } from "../../access/actor";
import { describeModel } from "../../records/describe";
import { getHistory } from "../../records/history";
import { listActivity } from "../../records/history/activity";
import { listTrash } from "../../records/operations/trash";
import { getRecord } from "../../records/read";
import { runAction } from ".";
import { listInputChoices } from "./choices";

useSite();
beforeAll(defineQuotes);

async function approvedQuote(name = "Digger") {
  const customer = await add("customer", { name: "Acme" });
  const id = await quoteWith({ name, customer }, "120", "340");
  await run("quote", id, "approve");
  return { id, customer };
}

describe("steps", () => {
  it("make an invoice from a quote, each seeing the ones before", async () => {
    const { id, customer } = await approvedQuote();
    const { record, created } = await run("quote", id, "make_invoice");
    expect(created).toEqual([{ id: expect.any(String), model: "invoice", title: "For Digger" }]);
    expect(record).toMatchObject({ values: { status: "invoiced", invoice: created[0] }, actions: [] });
    expect(
      await column("invoice_line", "price", { filter: `invoice = "${created[0]?.id}"`, sort: "_id" }),
    ).toEqual(["120.00", "340.00"]);
    expect((await read("customer", customer)).billed).toBe("460.00");
  });

  it("give one invoice to two people who press at once", async () => {
    const { id } = await approvedQuote("Race");
    const outcomes = await Promise.allSettled([1, 2].map(() => run("quote", id, "make_invoice")));
    expect(outcomes.map((one) => (one.status === "rejected" ? one.reason.status : 200)).sort()).toEqual([
      200, 409,
    ]);
    expect((await list("invoice", { filter: "name = 'For Race'" })).items).toHaveLength(1);
  });

  it("lose no update when several quotes of one customer are invoiced at once", async () => {
    const customer = await add("customer", { name: "Busy" });
    const ids = await Promise.all([1, 2, 3, 4].map((price) => quoteWith({ customer }, String(price))));
    for (const id of ids) await run("quote", id, "approve");
    await Promise.all(ids.map((id) => run("quote", id, "make_invoice")));
    expect((await read("customer", customer)).billed).toBe("10.00");
  });

  it("read $old, $user, $record and $created, and obey `if`", async () => {
    const { id } = await approvedQuote();
    const key = await actionOf("quote", [
      { set: { price: "price * 1.055", item: "$record.name & ' ' & item" }, in: "lines[price > 200]" },
      { delete: "lines[price < 200]" },
      { create: "tag", values: { name: "uuid()" }, if: "total < $old.total" },
      { create: "tag", values: { name: "'never'" }, if: "false" },
      { set: { name: "'renamed'", tags: "$created" } },
      {
        set: {
          note: "$old.name & ' ' & count($old.lines) & ' ' & $old.customer.name & ' ' & ($user = null)",
        },
      },
    ]);
    const { record, created } = await run("quote", id, key);
    expect(record?.values).toMatchObject({ total: "358.70", name: "renamed", tags: created });
    expect(record?.values.note).toMatch(/^Digger 2 Acme /);
    expect(titles(created)).toEqual([expect.stringMatching(/^[\da-f-]{36}$/)]);
    expect(await column("quote_line", "item", { filter: `quote = "${id}"` })).toEqual(["Digger Item 2"]);
  });

  it("set a computed field that writes, a field under readOnlyWhen, and make one child without `from`", async () => {
    await define({
      key: "price",
      fields: [
        { key: "net", type: "decimal", scale: 2, readOnlyWhen: "true" },
        computed("gross", "round(net * 1.23, 2)", { writes: { net: "round($value / 1.23, 2)" } }),
      ],
    });
    const key = await actionOf("price", [
      { set: { gross: "123" } },
      { create: "quote", children: { lines: { values: { price: "net" } } } },
    ]);
    const { record, created } = await run("price", await add("price", {}), key);
    expect(record?.values.net).toBe("100.00");
    expect((await read("quote", String(created[0]?.id))).total).toBe("100.00");
  });

  it("are all undone by one refusal, which names the action, the step and the cause", async () => {
    await define({
      key: "customer",
      rules: [{ key: "limit", type: "check", formula: "billed < 1000", message: "Over the credit limit." }],
    });
    const customer = await add("customer", {});
    const id = await quoteWith({ name: "Big", customer }, "5000");
    await run("quote", id, "approve");
    expect(await refused(run("quote", id, "make_invoice"))).toMatchObject({
      status: 422,
      code: "rule_broken",
      message: "“Make invoice” stopped at step 3 (Customer), and changed nothing. Over the credit limit.",
    });
    expect((await read("quote", id)).status).toBe("approved");
    expect((await list("invoice", { filter: "name = 'For Big'" })).items).toEqual([]);
  });

  it("may delete their own record, or change nothing", async () => {
    const { id } = await approvedQuote();
    const idle = await actionOf("quote", [{ set: { name: "name" } }]);
    expect(await run("quote", id, idle)).toMatchObject({ record: { version: 2 }, created: [], undo: null });
    const drop = await actionOf("quote", [
      { delete: "$record" },
      { create: "tag", values: { name: "$old.name" } },
    ]);
    const done = await run("quote", id, drop);
    expect(done).toMatchObject({ record: null, created: [{ title: "Digger" }] });
    expect((await refused(run("quote", id, idle))).status).toBe(404);
    await undo("quote", done);
    expect((await read("quote", id)).total).toBe("460.00");
  });
});

describe("a request", () => {
  it("is refused for an old version, a failed `when`, a draft or an unknown action", async () => {
    const { id } = await approvedQuote();
    expect(await refused(runAction(admin, "quote", id, "make_invoice", { version: 1 }))).toMatchObject({
      status: 409,
      code: "action_stale",
    });
    expect(await refused(run("quote", id, "send"))).toMatchObject({ status: 409, code: "action_not_now" });
    expect(await refused(run("quote", id, "sned"))).toMatchObject({ status: 404, code: "unknown_action" });
    await define({
      key: "memo",
      drafts: true,
      fields: [text("name")],
      actions: [{ key: "file", steps: [] }],
    });
    const draft = await change("memo", { values: {}, draft: true });
    expect(draft.actions).toEqual([]);
    expect((await refused(run("memo", draft.id, "file"))).status).toBe(409);
  });

  it("has its inputs checked as fields are", async () => {
    const { id, customer } = await approvedQuote();
    const other = await quoteWith({ name: "Other", customer: await add("customer", {}) });
    const sibling = await quoteWith({ name: "Sibling", customer });
    const key = await actionOf(
      "quote",
      [
        {
          set: {
            note: "$input.like.name & ' ' & $input.level & ' ' & ($input.count + 1) & ' ' & $input.label & ' ' & year($input.on)",
          },
        },
      ],
      {
        ask: [
          to("quote", {
            key: "like",
            required: true,
            choices: "customer = $record.customer and _id != $record",
          }),
          choice("level", ["low", "high"], { default: "low" }),
          integer("count", { min: 1 }),
          text("label", { defaultFormula: "name" }),
          { key: "on", type: "date" },
        ],
      },
    );
    const bad = await refused(run("quote", id, key, { count: 0, level: "x", on: "soon", extra: 1 }));
    expect([bad.status, ...bad.summary]).toEqual([
      422,
      "input.extra: unknown_field",
      "input.like: required",
      "input.level: unknown_option",
      "input.count: too_small",
      "input.on: not_date",
    ]);
    expect((await refused(run("quote", id, key, { like: other }))).summary).toEqual([
      "input.like: not_in_choices",
    ]);
    expect((await refused(run("quote", id, key, { like: "x" }))).summary).toEqual([
      "input.like: no_such_target",
    ]);
    const { record } = await run("quote", id, key, { like: sibling, count: 2, on: "2026-03-01" });
    expect(record?.values.note).toBe("Sibling Low 3 Digger 2026");
    expect(titles((await listInputChoices(admin, "quote", key, "like", { id })).items)).toEqual(["Sibling"]);
  });
});

describe("grants", () => {
  it("allow an action on the records that they cover, whatever its steps write", async () => {
    const clerk = await userWith([
      reads("quote", { where: "name != 'Secret'", hide: ["status"] }),
      { model: "quote", actions: [], run: ["make_invoice"], where: "name = 'Mine'" },
    ]);
    const [mine, theirs, secret] = [
      await approvedQuote("Mine"),
      await approvedQuote(),
      await approvedQuote("Secret"),
    ];
    expect((await clerk.get("quote", mine.id)).actions).toEqual(["make_invoice"]);
    expect((await clerk.get("quote", theirs.id)).actions).toEqual([]);
    expect((await clerk.get("quote", mine.id, new Date().toISOString())).actions).toEqual([]);
    const { workflow } = await describeModel(clerk.actor, "quote", polish);
    expect(workflow.actions).toMatchObject([{ key: "make_invoice", label: "Wystaw fakturę", ask: [] }]);

    const attempt = (id: string, key: string, actor = clerk.actor) => run("quote", id, key, {}, actor);
    expect((await refused(attempt(theirs.id, "make_invoice"))).status).toBe(403);
    expect((await refused(attempt(mine.id, "send"))).status).toBe(403);
    expect((await refused(attempt(secret.id, "make_invoice"))).status).toBe(404);
    expect((await refused(attempt(mine.id, "make_invoice", { ...clerk.actor, readOnly: true }))).status).toBe(
      403,
    );
    const done = await attempt(mine.id, "make_invoice");
    expect(done.created).toEqual([]);
    expect(done.record?.values).not.toHaveProperty("status");
    expect((await refused(undo("quote", done))).status).toBe(404);
    await undo("quote", done, clerk.actor);
    expect((await read("quote", mine.id)).status).toBe("approved");
  });

  it("keep what the caller cannot read out of refusals and inputs", async () => {
    await define(
      { key: "vault", fields: [text("code", { unique: true })] },
      { key: "deposit", fields: [to("vault")] },
    );
    const vault = await add("vault", { code: "TOPSECRET" });
    await add("deposit", { vault });
    const clash = await actionOf("quote", [{ create: "vault", values: { code: "'TOPSECRET'" } }]);
    const drop = await actionOf("quote", [{ delete: "@vault" }]);
    const pick = await actionOf("quote", [{ set: { note: "$input.vault.code" } }], { ask: [to("vault")] });
    const clerk = await userWith([edits("quote", { run: [clash, drop, pick] })]);
    const { id } = await approvedQuote();
    for (const key of [clash, drop]) {
      const { problems } = await refused(run("quote", id, key, {}, clerk.actor));
      expect(problems).toMatchObject([{ path: "", code: "unseen_obstacle" }]);
      expect(JSON.stringify(problems)).not.toMatch(/TOPSECRET|vault|deposit/i);
    }
    expect((await refused(run("quote", id, clash))).summary).toEqual(["vault.code: duplicate"]);
    expect((await refused(run("quote", id, pick, { vault }, clerk.actor))).code).toBe("no_such_target");
    expect((await refused(listInputChoices(clerk.actor, "quote", pick, "vault", {}))).status).toBe(403);
  });

  it("cost a list no query", async () => {
    expect(await queriesDuring(() => list("quote", { fields: ["name"] }))).toHaveLength(
      (await queriesDuring(() => list("tag"))).length,
    );
  });
});

describe("an undo", () => {
  it("takes back edits, new records, deletions and links, across models", async () => {
    const { id, customer } = await approvedQuote("Undone");
    const [old, fresh] = [await add("tag", { name: "old" }), await add("tag", { name: "fresh" })];
    await update("quote", id, { tags: [old] });
    const before = await read("quote", id);
    const key = await actionOf("quote", [
      {
        create: "invoice",
        values: { customer: "customer", name: "name" },
        children: { lines: { from: "lines" } },
      },
      { set: { price: "0" }, in: "lines" },
      { delete: "lines[item = 'Item 1']" },
      { set: { status: "'invoiced'", invoice: "$created", tags: `@tag[_id = "${fresh}"]` } },
      { set: { billed: "7" }, in: "customer" },
    ]);
    const done = await run("quote", id, key);
    expect(titles(done.record?.values.tags)).toEqual(["fresh"]);
    expect((await history("quote", id)).filter(({ via, changes }) => via && changes.tags)).toHaveLength(1);
    expect(await undo("quote", done)).toEqual({ count: 1 });
    expect(await read("quote", id)).toEqual(before);
    expect((await read("customer", customer)).billed).toBe("0.00");
    expect((await listTrash(admin, { limit: 1 })).items).toMatchObject([
      { model: "invoice", title: "Undone" },
    ]);
    expect((await listTrash(admin, { model: "invoice_line" })).items).toEqual([]);
    expect((await refused(undo("quote", done))).status).toBe(409);
  });

  it("is refused once anything has moved on", async () => {
    await define({ key: "reminder", fields: [to("invoice", { onDelete: "clear" })] });
    const movesOn = [
      (invoice: string) => update("invoice", invoice, { name: "Edited" }),
      (invoice: string) => add("invoice_line", { invoice }),
      (invoice: string) => add("reminder", { invoice }),
      (invoice: string, customer: string) => update("customer", customer, { name: invoice }),
    ];
    for (const moveOn of movesOn) {
      const { id, customer } = await approvedQuote();
      const done = await run("quote", id, "make_invoice");
      await moveOn(String(done.created[0]?.id), customer);
      expect(await refused(undo("quote", done))).toMatchObject({ status: 409, code: "undo_moved_on" });
      expect((await read("quote", id)).status).toBe("invoiced");
    }
  });

  it("is not offered after a lock, a number or a one-way rule", async () => {
    await define({
      key: "bill",
      fields: [
        choice("state", ["open", "numbered", "locked", "paid", "seen"], { default: "open" }),
        { key: "number", type: "sequence", when: "state = 'numbered'" },
      ],
      lock: { when: "state = 'locked'" },
      rules: [{ key: "stays_paid", type: "check", formula: "$old.state != 'paid' or state = 'paid'" }],
    });
    const tokens = [];
    for (const state of ["numbered", "locked", "paid", "seen"]) {
      const key = await actionOf("bill", [{ set: { state: `'${state}'` } }]);
      const done = await run("bill", await add("bill", {}), key);
      expect(done.record?.values.state).toBe(state);
      tokens.push(done.undo);
    }
    expect(tokens).toEqual([null, null, null, expect.any(String)]);
    const locked = await add("bill", { state: "locked" });
    const reopen = await actionOf("bill", [{ set: { state: "'open'" } }]);
    expect(await refused(run("bill", locked, reopen))).toMatchObject({ status: 409, code: "locked" });
  });
});

it("is named in the history of all that it wrote, also after a rename or a removal", async () => {
  const { id, customer } = await approvedQuote();
  const steps = [{ create: "tag" }, { set: { name: "'New'" }, in: "customer" }, { delete: "$record" }];
  const key = await actionOf("quote", steps, { label: { en: "Close", pl: "Zamknij" } });
  const [tag] = (await run("quote", id, key)).created;
  const via = { action: key, label: "Close" };
  expect((await history("quote", id)).map((entry) => entry.via?.action)).toEqual([key, "approve", undefined]);
  expect((await history("tag", String(tag?.id)))[0]).toMatchObject({ action: "create", via });
  expect((await listActivity(admin)).slice(0, 3).map((entry) => entry.via)).toEqual([via, via, via]);
  await define({ key: "quote", actions: [{ key: "close", renamedFrom: key }] });
  expect((await history("customer", customer))[0]?.via).toEqual({ ...via, action: "close" });
  await define({ key: "quote", actions: [{ key: "close", remove: true }] });
  const { items } = await getHistory(readingIn(admin, polish), "customer", customer);
  expect(items[0]?.via?.label).toBe("Zamknij");
});

it("is one entry in a record's history, however many of its steps wrote to it", async () => {
  const { id } = await approvedQuote("Before");
  const key = await actionOf("quote", [
    { set: { name: "'Between'" } },
    { create: "tag", values: { name: "'first'" } },
    { set: { name: "'second'" }, in: "$created" },
    { set: { name: "'After'", status: "'invoiced'" } },
  ]);
  const { record, created } = await run("quote", id, key);
  const [latest, ...earlier] = await history("quote", id);
  expect(latest).toMatchObject({
    version: record?.version,
    via: { action: key },
    changes: { name: { old: "Before", new: "After" }, status: { old: "approved", new: "invoiced" } },
  });
  expect(earlier.map(({ via }) => via?.action)).toEqual(["approve", undefined]);
  expect(await history("tag", String(created[0]?.id))).toMatchObject([
    { action: "create", via: { action: key }, changes: { name: { old: null, new: "second" } } },
  ]);
  const first = await getHistory(admin, "quote", id, { limit: 1 });
  expect((await getHistory(admin, "quote", id, { cursor: String(first.next) })).items).toEqual(earlier);
});

it("is inherited by subtypes, which can add their own", async () => {
  await define(
    {
      key: "vehicle",
      fields: [text("name")],
      actions: [{ key: "wash", steps: [{ set: { name: "'Clean'" } }] }],
    },
    {
      key: "truck",
      extends: "vehicle",
      fields: [integer("load")],
      actions: [{ key: "empty", steps: [{ set: { load: "0" } }] }],
    },
  );
  const [van, truck] = [await add("vehicle", {}), await add("truck", { load: 5 })];
  expect((await list("vehicle", { sort: "_id" })).items.map(({ actions }) => actions)).toEqual([
    ["wash"],
    ["wash", "empty"],
  ]);
  await run("truck", truck, "wash");
  await undo("truck", await run("vehicle", truck, "empty"));
  expect(await read("truck", truck)).toEqual({ name: "Clean", load: 5 });
  expect((await refused(run("vehicle", van, "empty"))).status).toBe(404);
  await remove("vehicle", van);
});

it("works on adopted tables, with history and an undo", async () => {
  await adoptNew(
    "yard",
    `CREATE TABLE job (id serial PRIMARY KEY, name text, done boolean NOT NULL DEFAULT false);
     CREATE TABLE job_note (id serial PRIMARY KEY, job_id int NOT NULL REFERENCES job, body text NOT NULL);
     INSERT INTO job (name) VALUES ('Weld');`,
  );
  const key = await actionOf(
    "job",
    [
      { set: { done: "true" } },
      { create: "job_note", values: { job_id: "$record", body: "name & ' ' & $old.done" } },
    ],
    { when: "not done" },
  );
  const done = await run("job", "1", key);
  expect(await elsewhere("SELECT done, body FROM yard.job, yard.job_note")).toMatchObject([{ done: true }]);
  expect((await history("job", "1")).map(({ via }) => via?.action)).toEqual([key, undefined]);
  await undo("job", done);
  expect((await getRecord(admin, "job", "1")).actions).toEqual([key]);
  expect((await list("job_note")).items).toEqual([]);
  const again = await run("job", "1", key);
  await elsewhere("UPDATE yard.job SET name = 'Cut'");
  expect((await refused(undo("job", again))).code).toBe("undo_moved_on");
});
