import { beforeAll, describe, expect, test } from "vitest";
import {
  admin,
  change,
  column,
  create,
  define,
  defineFields,
  history,
  list,
  read,
  refused,
  remove,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew, elsewhere, exported } from "../../../testing/tables";
import { listChoices } from "../../records/forms/choices";
import { duplicateRecord } from "../../records/operations/duplicate";
import { previewRecord } from "../../records/forms/form-state";
import { matchOrCreate } from "../../records/operations/match";
import { getRecord } from "../../records/read";

useSite();

async function everyPage(model: string, sort?: string) {
  const ids: string[] = [];
  for (let cursor: string | null | undefined; cursor !== null;) {
    const page = await list(model, { limit: 2, cursor, sort });
    ids.push(...page.items.map(({ id }) => id));
    cursor = page.next;
  }
  return ids;
}

const KEYS: [type: string, values: unknown[], ids?: string[]][] = [
  ["smallint", [-1, 0, 10]],
  ["numeric(6, 1)", ["2.0", "10.5", "11.0"]],
  ["text", ["a/b?c%", "it's, ~0", "żółw"]],
  ["char(5)", ["A", "AB", "B"]],
  ["uuid", ["0", "1", "a"].map((digit) => "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx".replaceAll("x", digit))],
  ["date", ["2025-12-31", "2026-01-01", "2026-10-01"]],
  [
    "timestamptz",
    ["2025", "2026", "2027"].map((year) => `${year}-01-01T00:00:00.000Z`),
    ["2025", "2026", "2027"].map((year) => `${year}-01-01 00:00:00+00`),
  ],
  ["inet", ["10.0.0.1/8", "10.0.0.2/8", "10.0.0.3/8"]],
  ["size", ["large", "medium", "small"]],
];

describe.each(KEYS.map(([type, values, ids = values.map(String)], index) => ({ type, values, ids, index })))(
  "a key of $type",
  ({ type, values, ids, index }) => {
    const [parent, child, pair, note] = ["parent", "child", "pair", "note"].map((name) => `${name}${index}`);

    beforeAll(async () => {
      await adoptNew(
        `keys${index}`,
        `
      CREATE TYPE size AS ENUM ('large', 'medium', 'small');
      CREATE TABLE ${parent} (code ${type} PRIMARY KEY, name text);
      CREATE TABLE ${child} (id serial PRIMARY KEY, owner ${type} NOT NULL REFERENCES ${parent} ON DELETE CASCADE, amount int);
      CREATE TABLE ${pair} (a ${type}, b ${type}, name text, PRIMARY KEY (a, b));`,
      );
      await define(
        {
          key: parent,
          fields: [
            { key: "total", type: "computed", formula: `sum(${child}, amount)` },
            { key: "extra", type: "text" },
          ],
        },
        {
          key: note,
          fields: [
            { key: "about", type: "reference", to: parent, reverse: "notes", onDelete: "clear" },
            { key: "pairs", type: "references", to: pair },
          ],
        },
      );
    });

    test("is the record's id, and what children and references point to", async () => {
      const children = { [child]: { create: [{ values: { amount: 2 } }, { values: { amount: 3 } }] } };
      expect((await previewRecord(admin, parent, { values: {}, children })).values.total).toBe(5);
      for (const [place, code] of values.entries()) {
        const saved = await change(parent, {
          values: { code, name: `N${place}`, extra: `E${place}` },
          children,
        });
        expect(saved).toMatchObject({ id: ids[place], values: { code, total: 5, extra: `E${place}` } });
      }
      expect(await everyPage(parent)).toEqual(ids);
      expect(await everyPage(parent, "-total")).toEqual(ids.toReversed());
      const { id } = await create(note, { about: ids[1] });
      expect((await read(note, id)).about).toEqual({ id: ids[1], model: parent, title: "N1" });
      expect(await column(parent, "name", { filter: "any(notes)" })).toEqual(["N1"]);
      expect(await column(child, "amount", { filter: `owner = ${JSON.stringify(ids[1])}` })).toEqual([2, 3]);
      expect((await listChoices(admin, child, "owner", { values: {} })).items.map((item) => item.id)).toEqual(
        ids,
      );
      expect((await refused(update(parent, ids[0], { code: values[2] }))).summary).toEqual([
        "code: key_is_fixed",
      ]);
      expect((await refused(create(parent, { code: values[0] }))).summary).toEqual(["code: duplicate"]);
      expect((await refused(create(note, { about: "no such" }))).code).toBe("no_such_target");
      expect((await refused(getRecord(admin, parent, "no\u0000such"))).status).toBe(404);

      await remove(parent, ids[1]);
      expect((await read(note, id)).about).toBeNull();
      expect(await column(child, "amount")).toHaveLength(4);
    });

    test("can be one part of several", async () => {
      const made = [];
      for (const a of values) {
        for (const b of values.slice(0, 2)) made.push((await create(pair, { a, b })).id);
      }
      expect(await everyPage(pair)).toEqual(made);
      expect((await update(pair, made[3], { name: "x" })).values).toEqual({
        a: values[1],
        b: values[1],
        name: "x",
      });
      const { values: linked } = await create(note, { pairs: [made[3]] });
      expect(linked.pairs).toEqual([{ id: made[3], model: pair, title: "x" }]);
      await remove(pair, made[3]);
      expect((await history(pair, made[3])).map(({ action }) => action)).toEqual([
        "delete",
        "update",
        "create",
      ]);
    });
  },
);

describe("foreign keys", () => {
  beforeAll(() =>
    adoptNew(
      "shop",
      `
      CREATE TABLE tenant (id int PRIMARY KEY, name text, code text UNIQUE);
      CREATE TABLE basket (tenant_id int REFERENCES tenant, number int, label text, PRIMARY KEY (tenant_id, number));
      CREATE TABLE line (
        number int NOT NULL, tenant_id int NOT NULL REFERENCES tenant, place serial, amount int, gift_number int,
        PRIMARY KEY (tenant_id, number, place),
        FOREIGN KEY (number, tenant_id) REFERENCES basket (number, tenant_id) ON DELETE CASCADE,
        FOREIGN KEY (tenant_id, gift_number) REFERENCES basket ON DELETE SET NULL (gift_number)
      );
      CREATE TABLE sign (id serial PRIMARY KEY, tenant_code text REFERENCES tenant (code));
      CREATE TABLE person (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), name text, boss_id uuid REFERENCES person ON DELETE CASCADE);
      CREATE TABLE follow (id serial PRIMARY KEY, follower_id uuid REFERENCES person, idol_id uuid REFERENCES person, UNIQUE (follower_id, idol_id));
      CREATE TABLE profile (person_id uuid PRIMARY KEY REFERENCES person ON DELETE CASCADE, age int);
      CREATE TABLE people_tenants (person_id uuid REFERENCES person, tenant_id int REFERENCES tenant);
      INSERT INTO tenant VALUES (1, 'One', 'a'), (2, 'Two', 'b');
      INSERT INTO basket VALUES (1, 1, 'First'), (2, 1, 'Other');`,
    ),
  );

  test("of several columns are a reference, beside the columns", async () => {
    await defineFields("basket", { key: "total", type: "computed", formula: "sum(line, amount)" });
    const basket = await change("basket", {
      values: { tenant_id: "2", number: 7, label: "New" },
      children: { line: { create: [{ values: { amount: 4 } }] } },
    });
    expect(basket).toMatchObject({ id: "2,7", values: { total: 4 } });
    const byColumns = await create("line", { tenant_id: "2", number: 7, amount: 1, gift_number: 1 });
    expect(byColumns.values).toMatchObject({
      basket: { id: "2,7", title: "New" },
      basket_of: { id: "2,1", title: "Other" },
    });
    expect((await update("line", byColumns.id, { basket_of: null })).values).toMatchObject({
      gift_number: null,
      tenant_id: { id: "2" },
    });
    expect((await update("line", byColumns.id, { basket_of: "2,1" })).values.gift_number).toBe(1);
    expect((await refused(update("line", byColumns.id, { basket_of: "1,1" }))).code).toBe("key_is_fixed");
    expect((await refused(create("line", { basket: "1,1", tenant_id: "2" }))).code).toBe("columns_disagree");
    expect((await refused(create("line", { tenant_id: "1", number: 99 }))).summary).toEqual([
      "basket: table_foreign_key",
    ]);
    expect((await refused(create("line", { amount: 1 }))).summary).toEqual(["basket: required"]);
    expect(await column("line", "amount", { filter: 'basket.label = "New"', sort: "amount" })).toEqual([
      1, 4,
    ]);

    const copy = await duplicateRecord(admin, "basket", "2,7", { values: { number: 8 } });
    expect(copy).toMatchObject({ id: "2,8", values: { total: 5 } });
    await remove("basket", "2,1");
    await remove("basket", "2,7");
    expect(await column("line", "gift_number")).toEqual([null, null]);
  });

  test("to a unique column that is not the key still give the record's id", async () => {
    const sign = await create("sign", { tenant_code: "2" });
    expect(sign.values.tenant_code).toMatchObject({ id: "2", title: "Two" });
    expect(await elsewhere("SELECT tenant_code FROM shop.sign")).toEqual([{ tenant_code: "b" }]);
    expect(await column("tenant", "name", { filter: "any(sign)" })).toEqual(["Two"]);
    expect((await refused(remove("tenant", "2"))).status).toBe(409);
  });

  test("to the table itself, one to one, and through a link table", async () => {
    const ann = await change("person", {
      values: { name: "Ann" },
      children: {
        person: {
          create: [
            { values: { name: "Bob" }, children: { person: { create: [{ values: { name: "Cy" } }] } } },
          ],
        },
        profile: { create: [{ values: { age: 40 } }] },
      },
    });
    expect(await column("person", "name", { filter: "boss_id.boss_id.profile.age = 40" })).toEqual(["Cy"]);
    const dee = await create("person", { name: "Dee", idols: [ann.id] });
    expect(await column("person", "name", { filter: "any(followers)" })).toEqual(["Ann"]);
    expect((await matchOrCreate(admin, "person", ["name"], { values: { name: "Dee" } })).record.id).toBe(
      dee.id,
    );
    expect((await refused(update("person", dee.id, { tenants: ["1"] }))).code).toBe("table_read_only");
    await update("person", dee.id, { idols: [] });
    await remove("person", ann.id);
    expect(await column("person", "name")).toEqual(["Dee"]);
  });
});

describe("with no key", () => {
  beforeAll(() =>
    adoptNew(
      "bare",
      `
      CREATE TABLE town (id int, name text);
      CREATE TABLE visit (town text, who text);
      CREATE VIEW visitor AS SELECT who, clock_timestamp() AS seen FROM visit;
      CREATE VIEW town_size AS SELECT town::int, count(*) AS visits FROM visit WHERE town <> 'x' GROUP BY 1;
      INSERT INTO town VALUES (1, 'Oslo'), (2, 'Rome');
      INSERT INTO visit VALUES ('1', 'Ann'), ('1', 'Ann'), ('2', 'Bob'), ('x', NULL), ('9', 'Ann');`,
    ),
  );

  test("equal rows are each listed and opened, and none is written", async () => {
    for (const model of ["visit", "visitor"]) {
      const ids = await everyPage(model);
      expect(new Set(ids).size).toBe(5);
      for (const id of ids) expect((await getRecord(admin, model, id)).id).toBe(id);
      for (const write of [
        () => create(model),
        () => update(model, ids[0], {}),
        () => remove(model, ids[0]),
      ]) {
        expect(await refused(write())).toMatchObject({ status: 403, code: "table_read_only" });
      }
    }
    expect((await refused(defineFields("visit", { key: "note", type: "text" }))).code).toBe(
      "table_read_only",
    );
  });

  test("a view's ids cannot be worked out from guesses at its values", async () => {
    const [{ guess }] = await elsewhere(`SELECT left(md5(ROW('Bob'::text)::text), 16) || '-1' AS guess`);
    const ids = await everyPage("visitor");
    expect(ids[0]).toMatch(/^[0-9a-f]{16}-\d$/);
    expect(ids).not.toContain(guess);
  });

  test("a key and a reference can be declared", async () => {
    const reference = { key: "town", type: "reference", to: "town", reverse: "visits" };
    expect((await refused(defineFields("visit", reference))).code).toBe("target_has_no_key");
    expect((await refused(define({ key: "visit", table: { key: ["who"] } }))).message).toBe(
      "who cannot be the key of Visit: 1 row has no value there, and 3 share theirs with another.",
    );
    await define(
      {
        key: "town",
        table: { key: ["id"] },
        fields: [{ key: "seen", type: "computed", formula: "count(visits)" }],
      },
      { key: "visit", fields: [reference] },
      {
        key: "town_size",
        table: { key: ["town"] },
        fields: [{ ...reference, reverse: "size", unique: true }],
      },
    );
    expect((await exported("town")).table.key).toEqual(["id"]);
    expect(await column("town", "seen")).toEqual([2, 1]);
    expect(await column("town", "name", { filter: "size.visits = 2" })).toEqual(["Oslo"]);
    expect(titles((await column("visit", "town")).filter(Boolean))).toEqual(["Oslo", "Oslo", "Rome", "#9"]);

    expect((await update("town", "1", { name: "Bergen" })).title).toBe("Bergen");
    expect((await refused(create("town", { id: 2 }))).summary).toEqual(["id: duplicate"]);
    expect((await refused(create("town", { name: "Nowhere" }))).summary).toEqual(["id: required"]);
    expect((await refused(define({ key: "town", table: { key: ["name"] } }))).code).toBe("key_in_use");
    await elsewhere("INSERT INTO bare.town VALUES (2, 'Twin')");
    expect((await refused(update("town", "2", { name: "Both" }))).code).toBe("key_not_unique");
  });
});

test("a reference works whose columns have another collation than its target's", async () => {
  await adoptNew(
    "collated",
    `CREATE TABLE harbour (code text COLLATE "C" PRIMARY KEY, name text, sign text COLLATE "C" UNIQUE);
    CREATE TABLE berth (port text COLLATE "C", place int, name text, PRIMARY KEY (port, place));
    CREATE TABLE ferry (
      id int PRIMARY KEY, name text, port text COLLATE "POSIX", place int, FOREIGN KEY (port, place) REFERENCES berth,
      home text COLLATE "POSIX" REFERENCES harbour, last_seen text COLLATE "POSIX" REFERENCES harbour (sign),
      bound_for text COLLATE "und-x-icu"
    );
    INSERT INTO harbour VALUES ('gdn', 'Gdynia', 'G'), ('kel', 'Kiel', 'K');
    INSERT INTO berth VALUES ('gdn', 1, 'North');
    INSERT INTO ferry VALUES (1, 'Gull', 'gdn', 1, 'gdn', 'K', 'kel')`,
  );
  await defineFields("ferry", { key: "bound_for", type: "reference", to: "harbour", reverse: "expected" });
  await defineFields("harbour", { key: "arrivals", type: "computed", formula: "count(expected)" });

  expect(await read("ferry", "1")).toMatchObject({
    home: { id: "gdn", title: "Gdynia" },
    last_seen: { id: "kel", title: "Kiel" },
    bound_for: { id: "kel", title: "Kiel" },
    berth: { title: "North" },
  });
  expect(await column("harbour", "arrivals", { sort: "name" })).toEqual([0, 1]);
  await update("ferry", "1", { home: "kel", last_seen: "gdn" });
  expect(await elsewhere("SELECT home, last_seen FROM collated.ferry")).toEqual([
    { home: "kel", last_seen: "G" },
  ]);
  expect(await column("ferry", "name", { filter: "home = bound_for", sort: "last_seen" })).toEqual(["Gull"]);
  expect((await refused(remove("harbour", "kel"))).status).toBe(409);
});
