import { beforeAll, describe, expect, test } from "vitest";
import { faults } from "../../../testing/archives";
import {
  admin,
  change,
  column,
  create,
  define,
  defineFields,
  history,
  list,
  polish,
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
import { adoptNew, elsewhere, plansDuring } from "../../../testing/tables";
import { applyBlueprint, undoChange } from "../../schema/apply";
import { listChoices } from "../forms/choices";
import { duplicateRecord } from "../operations/duplicate";
import { previewRecord } from "../forms/form-state";
import { getRecord } from "../read";
import { listOpened, noteOpened } from "../../views/recently-opened";
import { listTrash } from "../operations/trash";

useSite();

beforeAll(() =>
  adoptNew(
    "app",
    `
    CREATE TABLE client (
      id serial PRIMARY KEY, name text NOT NULL, email text, credit int CHECK (credit >= 0), slug text NOT NULL,
      opens date, closes date, active boolean NOT NULL DEFAULT true, CONSTRAINT in_order CHECK (opens <= closes)
    );
    CREATE UNIQUE INDEX one_email ON client (lower(email)) WHERE active;
    CREATE FUNCTION guard() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      NEW.slug := lower(NEW.name);
      IF NEW.credit > 1000 THEN RAISE 'That much credit needs approval'; END IF;
      IF NEW.name = 'Root' THEN RAISE 'Not that one' USING COLUMN = 'name', ERRCODE = 'check_violation'; END IF;
      IF NEW.name = 'Nobody' THEN RAISE 'No.' USING ERRCODE = 'AB123'; END IF;
      IF NEW.name = 'Ghost' THEN RETURN NULL; END IF;
      RETURN NEW;
    END $$;
    CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON client FOR EACH ROW EXECUTE FUNCTION guard();
    CREATE TABLE bill (
      id serial PRIMARY KEY, client_id int REFERENCES client ON DELETE CASCADE, amount numeric(8, 2) CHECK (amount > 0),
      number int, UNIQUE (client_id, number) DEFERRABLE INITIALLY DEFERRED
    );
    CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'Large bills stay'; END $$;
    CREATE TRIGGER keep BEFORE DELETE ON bill FOR EACH ROW WHEN (OLD.amount > 900) EXECUTE FUNCTION keep();
    CREATE SCHEMA other;
    CREATE TABLE other.lien (client int REFERENCES client);
    CREATE TABLE other.hold (client int REFERENCES client DEFERRABLE INITIALLY DEFERRED);
    CREATE TABLE event (id int, day date, size int CHECK (size > 0), PRIMARY KEY (id, day)) PARTITION BY RANGE (day);
    CREATE TABLE event_2026 PARTITION OF event FOR VALUES FROM ('2026-01-01') TO ('2027-01-01');`,
  ),
);

const addClient = async (name: string): Promise<string> =>
  String((await elsewhere(`INSERT INTO app.client (name) VALUES ('${name}') RETURNING id`))[0].id);

describe("the table's own constraints and triggers", () => {
  test("speak at the right fields", async () => {
    expect((await create("client", { name: "Ann", email: "ann@example.com" })).values.slug).toBe("ann");
    const saying = async (values: object) =>
      (await refused(create("client", { name: "X", ...values }))).summary;
    expect(await saying({ name: null })).toEqual(["name: required"]);
    expect(await saying({ email: "ANN@example.com" })).toEqual(["email: duplicate"]);
    expect(await saying({ credit: -1 })).toEqual(["credit: table_check"]);
    expect(await saying({ opens: "2026-02-01", closes: "2026-01-01" })).toEqual([
      "opens: table_check",
      "closes: table_check",
    ]);
    expect(await refused(create("client", { name: "X", credit: 5000 }))).toMatchObject({
      status: 422,
      path: "credit",
      message: "That much credit needs approval",
    });
    expect(await refused(create("client", { name: "Root", credit: 1 }))).toMatchObject({
      path: "name",
      message: "Not that one",
    });
    expect(await refused(create("client", { name: "Nobody", credit: 1 }))).toMatchObject({
      path: "",
      message: "No.",
    });
    expect(await saying({ name: "Ghost" })).toEqual([": table_ignored"]);
    expect((await refused(create("client", { name: "X", credit: -1 }), polish)).message).toBe(
      "To narusza regułę tabeli „client_credit_check”.",
    );
    expect(await column("client", "name")).toEqual(["Ann"]);
  });

  test("speak for a partition too", async () => {
    await create("event", { id: 1, day: "2026-05-01" });
    expect((await refused(create("event", { id: 1, day: "2026-05-01" }))).summary).toEqual([
      "id: duplicate_together",
      "day: duplicate_together",
    ]);
    expect((await refused(create("event", { id: 2, day: "2026-05-01", size: 0 }))).summary).toEqual([
      "size: table_check",
    ]);
    expect((await refused(create("event", { id: 2, day: "2030-05-01" }))).status).toBe(422);
  });

  test("refuse an inline row at its cell, and nothing is saved", async () => {
    const bills = (...rows: object[]) =>
      change("client", {
        values: { name: "Bo" },
        children: { bill: { create: rows.map((values: any) => ({ values })) } },
      });
    expect((await refused(bills({ amount: 1 }, { amount: 0 }))).summary).toEqual([
      "bill.create.1.amount: table_check",
    ]);
    expect((await refused(bills({ number: 1 }, { number: 1 }))).status).toBe(422);
    expect(await column("client", "name", { filter: 'name = "Bo"' })).toEqual([]);
    const { id } = await bills({ number: 1 });
    expect((await refused(create("bill", { client_id: id, number: 1 }))).summary).toEqual([
      "client_id: duplicate_together",
      "number: duplicate_together",
    ]);
  });

  test("forbid a delete with a 409, from tables that are not adopted too", async () => {
    for (const table of ["lien", "hold"]) {
      const id = await addClient("Held");
      await elsewhere(`INSERT INTO other.${table} VALUES (${id})`);
      expect(await refused(remove("client", id))).toMatchObject({
        status: 409,
        message: `Rows of the table other.${table} still refer to this.`,
      });
    }
    const id = await addClient("Large");
    await create("bill", { client_id: id, amount: 950 });
    expect(await refused(remove("client", id))).toMatchObject({ status: 409, message: "Large bills stay" });
  });

  test("let one of 20 racing duplicates in", async () => {
    const results = await Promise.allSettled(
      Array.from({ length: 20 }, () => create("client", { name: "Racer", email: "race@example.com" })),
    );
    expect(
      results.map((result) => (result.status === "fulfilled" ? 201 : result.reason.status)).sort(),
    ).toEqual([201, ...Array(19).fill(422)]);
  });
});

describe("custom fields", () => {
  beforeAll(() =>
    defineFields(
      "client",
      { key: "rank", type: "integer", default: 5 },
      { key: "owner", type: "reference", to: "user" },
      { key: "owed", type: "computed", formula: "sum(bill, amount)" },
    ),
  );

  test("are saved with the row or not at all, and filter and sort with its columns", async () => {
    const [first, second] = [await addClient("Cee"), await addClient("Cee")];
    const written = `SELECT xmin::text FROM app.client WHERE id = ${first}`;
    const before = await elsewhere(written);
    await update("client", first, { rank: 9, owner: admin.userId });
    expect(await elsewhere(written)).toEqual(before);
    await refused(update("client", second, { rank: 1, credit: -1 }));
    expect(
      await column("client", "rank", { filter: 'name = "Cee" and rank > 2', sort: "name,-rank" }),
    ).toEqual([9, 5]);
    expect(await column("client", "rank", { filter: "owner = $user" })).toEqual([9]);
    expect((await duplicateRecord(admin, "client", first)).values).toMatchObject({ name: "Cee", rank: 9 });
  });

  test("are not inherited by a row that takes the key again", async () => {
    await defineFields("event", { key: "note", type: "text" });
    const values = { id: 5, day: "2026-01-01" };
    await remove("event", (await create("event", { ...values, note: "old" })).id);
    await elsewhere("INSERT INTO app.event VALUES (5, '2026-01-01')");
    expect((await update("event", "5,2026-01-01", { size: 1 })).values.note).toBeNull();
    await update("event", "5,2026-01-01", { note: "newer" });
    await elsewhere("DELETE FROM app.event WHERE id = 5");
    expect((await create("event", values)).values.note).toBeNull();
    expect((await history("event", "5,2026-01-01")).map(({ action }) => action)).toEqual([
      "create",
      "update",
      "update",
      "found",
      "delete",
      "create",
    ]);
  });

  test("change their type, and get the old one back", async () => {
    await defineFields("client", { key: "code", type: "text" });
    const [good, bad] = [await addClient("Good"), await addClient("Bad")];
    await update("client", good, { code: "12" });
    await update("client", bad, { code: "x" });
    const blueprint = { models: [{ key: "client", fields: [{ key: "code", type: "integer" }] }] };
    expect((await refused(applyBlueprint(admin, blueprint))).code).toBe("values_do_not_convert");
    const { change: number } = await applyBlueprint(admin, blueprint, { allowLoss: true });
    expect([(await read("client", good)).code, (await read("client", bad)).code]).toEqual([12, null]);
    await undoChange(admin, String(number));
    expect([(await read("client", good)).code, (await read("client", bad)).code]).toEqual(["12", "x"]);
  });
});

describe("beside other programs", () => {
  test("totals are right after their writes, in either kind of model", async () => {
    await define(
      {
        key: "call",
        fields: [
          {
            key: "client",
            type: "reference",
            to: "client",
            reverse: "calls",
            choices: "active",
            onDelete: "cascade",
          },
          { key: "owed", type: "computed", formula: "sum(client.bill, amount)" },
          { key: "about", type: "references", to: "bill" },
          { key: "topic", type: "text" },
        ],
      },
      { key: "client", fields: [{ key: "called", type: "computed", formula: "count(calls)" }] },
    );
    const id = await addClient("Dee");
    const call = await create("call", { client: id });
    await elsewhere(`INSERT INTO app.bill (client_id, amount) VALUES (${id}, 1.5), (${id}, 2)`);
    expect((await read("call", call.id)).owed).toBe("3.50");
    expect(await read("client", id)).toMatchObject({ owed: "3.50", called: 1 });

    await elsewhere(`UPDATE app.client SET active = false WHERE id = ${id}`);
    expect((await listChoices(admin, "call", "client", { values: {}, search: "Dee" })).items).toEqual([]);
    expect((await refused(create("call", { client: id }))).code).toBe("not_in_choices");
    await elsewhere(`DELETE FROM app.client WHERE id = ${id}`);
    expect((await update("call", call.id, { topic: "Still here" })).values.client).toEqual({
      id,
      model: "client",
      title: `#${id}`,
    });
    expect(await faults()).toEqual([]);
  });

  test("a stale form is told of their change, and merges with edits made here", async () => {
    const id = await addClient("Eve");
    const opened = await getRecord(admin, "client", id);
    await update("client", id, { credit: 1 }, opened.version);
    const merged = await update("client", id, { email: "eve@example.com" }, opened.version);
    expect(merged.values).toMatchObject({ credit: 1, email: "eve@example.com" });
    expect((await refused(update("client", id, { credit: 2 }, opened.version))).code).toBe("edit_conflict");

    await elsewhere(`UPDATE app.client SET name = 'Eva' WHERE id = ${id}`);
    expect(await refused(update("client", id, { name: "Evi" }, merged.version))).toMatchObject({
      status: 409,
      theirs: { value: "Eva" },
    });
    const seen = await getRecord(admin, "client", id);
    await elsewhere(`UPDATE app.client SET name = 'Ewa' WHERE id = ${id}`);
    const { status, code, theirs } = await refused(update("client", id, { name: "Evi" }, seen.version));
    expect([status, code, theirs?.value]).toEqual([409, "row_changed", "Ewa"]);
    const last = await update("client", id, { name: "Evi" }, theirs?.version);
    expect([opened, merged, seen, last].map(({ version }) => version)).toEqual(
      [opened, merged, seen, last].map(({ version }) => version).sort((a, b) => a - b),
    );
  });

  test("history tells their changes from ours, and reverts to either", async () => {
    const id = await addClient("Fay");
    await update("client", id, { credit: 1, rank: 2 });
    await elsewhere(`UPDATE app.client SET credit = 7 WHERE id = ${id}`);
    await update("client", id, { name: "Flo" });
    const entries = await history("client", id);
    expect(entries.map(({ action, by }) => [action, by?.title])).toEqual([
      ["update", "Ada"],
      ["external", undefined],
      ["update", "Ada"],
      ["found", undefined],
    ]);
    expect(entries.slice(0, 3).map(({ changes }) => changes)).toEqual([
      { name: { old: "Fay", new: "Flo" }, slug: { old: "fay", new: "flo" } },
      { credit: { old: 1, new: 7 } },
      { credit: { old: null, new: 1 }, rank: { old: 5, new: 2 } },
    ]);
    expect((await revert("client", id, entries[3].version)).values).toMatchObject({
      name: "Fay",
      credit: null,
      rank: 5,
    });
    expect((await history("client", id))[0].action).toBe("revert");
  });
});

describe("what cannot be promised is refused", () => {
  test("the trash, though the records that go with a row are kept there", async () => {
    const id = await addClient("Gil");
    const call = await create("call", { client: id, topic: "Kept" });
    await remove("client", id);
    expect((await refused(restore("client", id))).code).toBe("no_trash");
    expect(titles((await listTrash(admin)).items)).toEqual(["Kept"]);
    expect((await refused(restore("call", call.id))).code).toBe("target_erased");
    expect((await restore("call", call.id, { client: null })).title).toBe("Kept");
  });

  test("the past, of the table or of what reads it", async () => {
    const asOf = "2099-01-01";
    expect((await refused(list("client", { asOf }))).code).toBe("no_past");
    expect((await refused(list("call", { asOf }))).code).toBe("no_past_for_field");
    expect((await refused(list("call", { asOf, fields: [], filter: "client.credit > 0" }))).code).toBe(
      "no_past",
    );
    expect(await column("call", "topic", { asOf, fields: ["topic", "client", "about"] })).toContain("Kept");
  });

  test("drafts, subtypes, and rules that only a constraint could keep", async () => {
    const { summary } = await refused(
      define(
        {
          key: "client",
          drafts: true,
          rules: [{ key: "once", type: "unique", fields: ["name"] }],
          fields: [
            { key: "name", type: "integer" },
            { key: "email", unique: true },
            { key: "call", type: "reference", to: "call", onDelete: "cascade" },
          ],
        },
        { key: "event", fields: [{ key: "nope", type: "text", column: "missing" }] },
        { key: "vip", extends: "bill", fields: [{ key: "any", type: "reference", to: ["call", "client"] }] },
      ),
    );
    expect(summary).toEqual(
      expect.arrayContaining([
        "models.client.drafts: table_cannot",
        "models.client.rules.once: table_has_no_constraint",
        "models.client.fields.name.type: column_type",
        "models.client.fields.email.unique: table_has_no_constraint",
        "models.client.fields.call.onDelete: no_trash",
        "models.event.fields.nope.column: no_such_column",
        "models.vip.extends: table_cannot",
        "models.vip.fields.any.to: table_among_targets",
      ]),
    );
    expect((await refused(change("client", { values: { name: "Hal" }, draft: true }))).code).toBe(
      "no_drafts",
    );
  });

  test("but a check rule binds the edits made here, across tables too", async () => {
    await define({ key: "client", rules: [{ key: "cap", type: "check", formula: "owed < 2000" }] });
    const id = await addClient("Ida");
    expect((await refused(create("bill", { client_id: id, amount: 2500 }))).code).toBe("breaks_others");
  });
});

test("records of different models that have one id are kept apart", async () => {
  const call = await create("call", { topic: "Twin" });
  const id = String(Number(call.id) + 1000);
  await elsewhere(
    `INSERT INTO app.client (id, name) VALUES (${id}, 'Same'); INSERT INTO app.bill (id, client_id, amount) VALUES (${id}, ${id}, 3)`,
  );
  await noteOpened(admin, "client", id);
  await noteOpened(admin, "bill", id);
  expect((await listOpened(admin)).map(({ model }) => model)).toEqual(["bill", "client"]);
  expect((await duplicateRecord(admin, "client", id)).values.owed).toBe("3.00");
  expect((await read("client", id)).owed).toBe("3.00");
});

test("a page is one query, and goes by the table's own indexes", async () => {
  await adoptNew(
    "big",
    `
    CREATE TABLE head (a int, b text, day date, PRIMARY KEY (a, b)); CREATE INDEX ON head (day);
    CREATE TABLE row (id bigserial PRIMARY KEY, a int, b text, FOREIGN KEY (a, b) REFERENCES head ON DELETE CASCADE); CREATE INDEX ON row (a, b);
    INSERT INTO head SELECT n, 'b', date '2000-01-01' + n FROM generate_series(1, 30000) n;
    INSERT INTO row (a, b) SELECT a, b FROM head; ANALYZE head, row`,
  );
  await defineFields("head", { key: "rows", type: "computed", formula: "count(row)" });
  await defineFields("row", { key: "day", type: "computed", formula: "head.day" });
  const plans = await plansDuring(async () => {
    for (const [model, sort] of [["head"], ["head", "-day"], ["row"], ["row", "-id"]]) {
      await list(model, { sort, cursor: (await list(model, { sort })).next ?? "" });
    }
    await list("head", { relatedTo: { id: "7,b", relation: "row" } });
    await change("head", {
      id: "7,b",
      values: { day: null },
      children: { row: { create: [{ values: {} }], delete: ["7"] } },
    });
    await previewRecord(admin, "head", {
      id: "9,b",
      values: {},
      children: { row: { update: [{ id: "9", values: {} }] } },
    });
    expect(await column("row", "id", { filter: "id in [9, 10]", sort: "a" })).toEqual([9, 10]);
    expect(await column("head", "a", { filter: 'day > "2000-01-03" and day <= "2000-01-05"' })).toEqual([
      3, 4,
    ]);
    await history("head", "7,b");
    await remove("head", "8,b");
  });
  expect(plans.length).toBeGreaterThan(20);
  expect(plans.filter(({ plan }) => /Seq Scan on (head|"?row)/.test(plan))).toEqual([]);
  expect((await queriesDuring(() => list("row"))).filter((text) => text.includes('"big"'))).toHaveLength(1);
});
