import { beforeAll, expect, test } from "vitest";
import { admin, column, create, defineFields, list, refused, useSite } from "../../testing/site";
import { adoptNew, plansDuring } from "../../testing/tables";
import { importInto } from "../../testing/transfer";
import { matchOrCreate } from "../records/operations/match";

useSite();

/** A column, the first row's value written another way, and a value that no row has. */
const SAME = [
  ["mail", "USER1@Example.test", "user@example.test"],
  ["nick", "ZOE1", "zoe"],
  ["code", "c1   ", "C1"],
  ["guid", "C4CA4238A0B923820DCC509A6F75849B", "not a uuid"],
  ["address", "10.0.0.1/32", "10.0.0.1/8"],
  ["card", "00-00-00-00-00-01", "?"],
  ["span", "[1,1]", "[1,1"],
];

beforeAll(() =>
  adoptNew(
    "crm",
    `CREATE EXTENSION citext;
    CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);
    CREATE DOMAIN host AS inet NOT NULL DEFAULT '::1';
    CREATE TABLE contact (
      id serial PRIMARY KEY, note text, mail citext UNIQUE, nick varchar(20) COLLATE loose UNIQUE, code char(8) UNIQUE,
      guid uuid UNIQUE, address host UNIQUE, card macaddr UNIQUE, span int4range UNIQUE, spot point, bits bit(3)
    );
    INSERT INTO contact (mail, nick, code, guid, address, card, span, spot, bits)
    SELECT 'user' || n || '@example.test', 'Zoë' || n, 'c' || n, md5(n::text)::uuid, '10.0.0.0'::inet + n,
      lpad(to_hex(n), 12, '0')::macaddr, int4range(n, n + 1), point(n, 2), CASE n WHEN 1 THEN B'101' END
    FROM generate_series(1, 3000) n;
    CREATE TABLE call (id serial PRIMARY KEY, contact_id int REFERENCES contact, caller text);
    INSERT INTO call (contact_id, caller) VALUES (1, 'User1@example.test'), (2, 'User1@example.test');
    ANALYZE contact`,
  ),
);

const found = (filter: string, model = "contact") => column(model, "id", { filter, sort: "id" });

test.each(SAME)("a filter compares %s as its column does, by its index", async (key, same, other) => {
  expect(await found(`${key} = "${same}"`)).toEqual([1]);
  expect(await found(`${key} in ["${other}", "${same}"]`)).toEqual([1]);
  expect(await found(`${key} = "${other}"`)).toEqual([]);
  expect(await found(`${key} != "${same}" and id < 3`)).toEqual([2]);
  expect(await found(`contact_id.${key} = "${same}"`, "call")).toEqual([1]);
  const plans = await plansDuring(() => list("contact", { filter: `${key} in ["${other}", "${same}"]` }));
  expect(plans.map(({ plan }) => plan).join()).toContain(`contact_${key}_key`);
});

test.each(SAME)("`match` finds the row that %s would clash with, by its index", async (key, same) => {
  const values = { [key]: same };
  const plans = await plansDuring(async () => {
    expect(await matchOrCreate(admin, "contact", [key], { values })).toMatchObject({
      isNew: false,
      record: { id: "1" },
    });
  });
  expect(plans.map(({ plan }) => plan).join()).toContain(`contact_${key}_key`);
  const file = `${key},note\n"${same}",By ${key}\n`;
  expect(await importInto("contact", file, { match: [key] })).toMatchObject({ created: 0, updated: 1 });
  expect((await refused(create("contact", values))).summary).toEqual([`${key}: duplicate`]);
});

test("a type with no index is compared as it prints", async () => {
  expect(await found('spot = "1.0, 2" and bits = "b101"')).toEqual([1]);
});

test("a column is compared with another field in its own way", async () => {
  expect(await found("caller = contact_id.mail", "call")).toEqual([1]);
});

test("an email field over `citext` still uses the index", async () => {
  await defineFields("contact", { key: "mail", type: "email" });
  const plans = await plansDuring(async () =>
    expect(await found('mail = "USER2@example.test"')).toEqual([2]),
  );
  expect(plans.map(({ plan }) => plan).join()).toContain("contact_mail_key");
});
