import { beforeAll, describe, expect, test } from "vitest";
import { admin, create, list, read, refused, update, useSite } from "../../../testing/site";
import { adopt, adoptNew, elsewhere, exported } from "../../../testing/tables";
import { duplicateRecord } from "../../records/operations/duplicate";

useSite();

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const rowOf = async (table: string, id: string) =>
  (await elsewhere(`SELECT to_jsonb(own) AS row FROM app.${table} own WHERE id = '${id}'`))[0].row;

/** A type, what is typed, what the column then holds, and something that it cannot read. */
const TYPED = [
  ["inet", "2001:DB8::0001", "2001:db8::1", "300.1.1.1"],
  ["cidr", "10.1/16", "10.1.0.0/16", "10.1.2.3/8"],
  ["macaddr", "08-00-2B-01-02-03", "08:00:2b:01:02:03", "08"],
  ["int4range", "[1,5]", "[1,6)", "[5,1]"],
  ["circle", "1,2,3", "<(1,2),3>", "round"],
  ["gateway", "10.0.0.1", "10.0.0.1", "::1"],
  ["inet[]", "{10.0.0.1, ::1}", "{10.0.0.1,::1}", "{x}"],
  ["hstore", "a=>1", '"a"=>"1"', "a=>"],
  ["ltree", "top.shop", "top.shop", "top..shop"],
  ["xml", "<a>1</a>", "<a>1</a>", "<a>"],
] as const;

beforeAll(() =>
  adoptNew(
    "app",
    `CREATE EXTENSION hstore; CREATE EXTENSION ltree;
    CREATE DOMAIN gateway AS inet CHECK (family(VALUE) = 4);
    CREATE TABLE device (id serial PRIMARY KEY, note text, ${TYPED.map(([type], index) => `t${index} ${type}`)});
    CREATE TABLE story (
      id text PRIMARY KEY, title text NOT NULL, lead text NOT NULL, "createdAt" timestamp(3) NOT NULL,
      "updatedAt" timestamp(3) NOT NULL, published_at timestamptz, lock_version int NOT NULL DEFAULT 0
    );
    INSERT INTO story VALUES ('ckx3q9z7w0000a1b2c3d4e5f6', 'First', '', '2020-01-01', '2020-01-02', NULL, 0);
    CREATE TABLE topic (id text PRIMARY KEY, name text NOT NULL);
    CREATE TABLE country (code text PRIMARY KEY, name text NOT NULL);
    CREATE TABLE venue (
      id uuid PRIMARY KEY, guid uuid NOT NULL, owner_id uuid UNIQUE, is_active boolean NOT NULL, is_closed boolean NOT NULL,
      settings jsonb NOT NULL, rooms json NOT NULL, tags text[] NOT NULL, visit_count int NOT NULL, address text, modifieddate date
    );
    INSERT INTO venue VALUES (gen_random_uuid(), gen_random_uuid(), NULL, true, true, '{"a": 1}', '[1]', '{}', 3, E'1 Road\\nTown');
    CREATE TABLE member (
      id serial PRIMARY KEY, login text NOT NULL, password varchar(30) NOT NULL, password_digest text NOT NULL,
      api_token varchar(40) NOT NULL UNIQUE, reset_token text, pin int NOT NULL CHECK (pin >= 0), cvv smallint NOT NULL
    );`,
  ),
);

describe("stamps", () => {
  const first = "ckx3q9z7w0000a1b2c3d4e5f6";

  test("an edit moves the update stamp and the lock number, and not the creation stamp", async () => {
    await update("story", first, { title: "Second" });
    const row = await rowOf("story", first);
    expect(row).toMatchObject({ createdAt: "2020-01-01T00:00:00", published_at: null, lock_version: 1 });
    expect(row.updatedAt > "2021").toBe(true);
  });

  test("a new row and a copy get their own, and an id like the others", async () => {
    for (const { id } of [
      await create("story", { title: "New" }),
      await duplicateRecord(admin, "story", first),
    ]) {
      const row = await rowOf("story", id);
      expect(row).toMatchObject({ id: expect.stringMatching(/^c\w{24}$/), lead: "", lock_version: 0 });
      expect(row.createdAt).toBe(row.updatedAt);
    }
  });
});

test("an empty table's id looks like its neighbours', and a natural key is typed", async () => {
  expect((await create("topic", { name: "Tea" })).id).toMatch(/^c\w{24}$/);
  expect((await refused(create("country"))).summary).toEqual(["code: required", "name: required"]);
});

test("a row needs nothing that only the application's code has a default for", async () => {
  const { id } = await create("venue");
  expect(await rowOf("venue", id)).toMatchObject({
    ...{ id: expect.stringMatching(UUID), guid: expect.stringMatching(UUID), owner_id: null, visit_count: 0 },
    ...{ is_active: true, is_closed: false, settings: {}, rooms: [], tags: [] },
    modifieddate: expect.stringMatching(/^2/),
  });
  await update("venue", id, { settings: { a: 1 }, rooms: [1] });
  await update("venue", id, { settings: null, rooms: null });
  expect(await rowOf("venue", id)).toMatchObject({ settings: {}, rooms: [] });
  expect((await exported("venue")).fields.address.type).toBe("longText");
});

test("a Django number starts at 0 if its rows show that", async () => {
  await adoptNew(
    "store",
    `CREATE TABLE django_migrations (id int);
    CREATE TABLE ware (id serial PRIMARY KEY, stock int NOT NULL, rebate numeric(4, 2) NOT NULL, floor int NOT NULL, object_id int NOT NULL);
    INSERT INTO ware (stock, rebate, floor, object_id) VALUES (0, 0, 0, 0), (0, 0, 2, 0), (7, 1.5, 2, 0)`,
  );
  expect((await refused(create("ware"))).summary).toEqual(["floor: required", "object_id: required"]);
  expect((await create("ware", { floor: 1, object_id: 1 })).values).toMatchObject({
    stock: 0,
    rebate: "0.00",
  });
});

test("secrets that have no field get values that nobody knows", async () => {
  const { id } = await create("member", { login: "ann" });
  const [row, copy] = [
    await rowOf("member", id),
    await rowOf("member", (await duplicateRecord(admin, "member", id)).id),
  ];
  expect(row).toMatchObject({
    password: expect.stringMatching(/^![\da-f]{29}$/),
    password_digest: expect.stringMatching(/^\$2a\$12\$.{53}$/),
    api_token: expect.stringMatching(/^[\da-f]{40}$/),
    reset_token: null,
  });
  expect([String(row.pin).length, row.cvv < 0]).toEqual([10, true]);
  expect(copy.password).not.toBe(row.password);
  await update("member", id, { login: "anne" });
  expect(await rowOf("member", id)).toEqual({ ...row, login: "anne" });
});

test.each(TYPED.map((entry, index) => [...entry, `t${index}`]))(
  "%s is typed and searched, and PostgreSQL checks it",
  async (_, typed, held, wrong, key) => {
    const { id } = await create("device", { [key]: typed });
    expect((await read("device", id))[key]).toBe(held);
    expect((await list("device", { search: held })).items.map((item) => item.id)).toContain(id);
    const { summary } = await refused(update("device", id, { note: "x", [key]: wrong }));
    expect(summary).toEqual([expect.stringMatching(`^${key}: table_(value|check)$`)]);
  },
);

test("adopting again changes nothing, whatever the rows have become", async () => {
  await elsewhere("UPDATE app.story SET lead = 'x', title = ''");
  expect((await adopt("app")).steps).toEqual([]);
});
