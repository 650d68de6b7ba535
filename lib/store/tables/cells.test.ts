import { beforeAll, expect, test } from "vitest";
import {
  column,
  create,
  define,
  defineFields,
  list,
  read,
  refused,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew, elsewhere, exported } from "../../../testing/tables";
import { digitsOf, numberFrom } from "../../json";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });

/** A column's type, a value as SQL, how that reads, and another value with the text that the table then has. */
const WRITABLE: [type: string, stored: string, reads: unknown, written: unknown, text: string][] = [
  ["smallint", "-5", -5, 7, "7"],
  [
    "bigint",
    "9007199254740993",
    numberFrom("9007199254740993"),
    numberFrom("-9223372036854775808"),
    "-9223372036854775808",
  ],
  ["numeric(30, 4)", "12345678901234567890.5", "12345678901234567890.5000", "0.0001", "0.0001"],
  ["numeric", "'NaN'", null, "1.50", "1.50"],
  ["numeric(5, -2)", "1234", "1200", "300", "300"],
  ["real", "0.1", "0.1", "16777.21", "16777.21"],
  ["double precision", "0.1::float8 + 0.2", "0.30000000000000004", "0.0000001", "1e-07"],
  ["money", "12.5", "12.50", "-3.10", "-$3.10"],
  ["char(5)", "'ab'", "ab", "it's", "it's"],
  ["text", "''", null, "a\\b\n$1 ?", "a\\b\n$1 ?"],
  ['varchar(9) COLLATE "C"', "'żółw'", "żółw", "x", "x"],
  ["text", "repeat('x', 20000)", "x".repeat(20000), "y", "y"],
  ["uuid", "'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'", "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11", null, ""],
  ["boolean", "false", false, true, "true"],
  ["date", "'infinity'", "9999-12-31", "2024-02-29", "2024-02-29"],
  ["date", "'0044-03-15 BC'", "0001-01-01", null, ""],
  ["time", "'24:00'", "23:59:59.999", "17:15:00", "17:15:00"],
  [
    "timestamp",
    "'2026-07-01 12:00:00.123456'",
    "2026-07-01T10:00:00.123Z",
    "2026-01-01T00:00:00.000Z",
    "2026-01-01 01:00:00",
  ],
  [
    "timestamptz",
    "'-infinity'",
    "0001-01-01T00:00:00.000Z",
    "2026-01-01T00:00:00.500Z",
    "2026-01-01 00:00:00.5+00",
  ],
  ["interval", "'1 day 2 hours'", 93600, 90.5, "00:01:30.5"],
  ["json", `'{"a": 12345678901234567890}'`, { a: numberFrom("12345678901234567890") }, "text", '"text"'],
  ["jsonb", "'[]'", [], { "it's": [null] }, `{"it's": [null]}`],
  ["mood", "'so so'", "so so", "glad", "glad"],
  ["mood[]", "'{glad}'", ["glad"], ["so so", "glad"], '{"so so",glad}'],
  ["varchar(5)[]", "'{}'", null, ["NULL", '{"\\'], '{"NULL","{\\"\\\\"}'],
  [
    "integer[]",
    "'{{1,2},{3,NULL}}'",
    [
      [1, 2],
      [3, null],
    ],
    [5],
    "{5}",
  ],
  ["grade", "3", 3, 5, "5"],
];

const WITHOUT_FIELD = [
  ["point", "(1,2)"],
  ["bytea", "\\x00ff"],
  ["inet", "10.0.0.1/8"],
  ["int4range", "[1,5)"],
  ["timetz", "10:00:00+02"],
  ["xml", "<a/>"],
  ["bit(3)", "101"],
  ["pair", "(1,b)"],
  ["pair[]", '{"(1,b)"}'],
  ["point[]", '{"(1,2)"}'],
];

beforeAll(async () => {
  const columns = [
    ...WRITABLE.map(([type], index) => `w${index} ${type}`),
    ...WITHOUT_FIELD.map(([type], index) => `r${index} ${type}`),
  ];
  const values = [...WRITABLE.map(([, stored]) => stored), ...WITHOUT_FIELD.map(([, text]) => `'${text}'`)];
  await adoptNew(
    "kinds",
    `
    CREATE TYPE mood AS ENUM ('so so', 'glad');
    CREATE TYPE pair AS (a int, b text);
    CREATE DOMAIN positive AS integer CHECK (VALUE > 0);
    CREATE DOMAIN grade AS positive CHECK (VALUE <= 6);
    CREATE TABLE sample (id int PRIMARY KEY, note text, ${columns});
    INSERT INTO sample VALUES (1, NULL, ${values}), (2, NULL, ${values});
    CREATE TABLE reading (id serial PRIMARY KEY, low real, high double precision, at timestamp);
    INSERT INTO reading (low, high, at) VALUES (0.1, 0.2, '2026-01-01 00:00:00.000002'), (1e-7, 'Infinity', '2026-01-01 00:00:00.000001'), (NULL, 'NaN', 'infinity');
    CREATE TABLE "Order Details" ("ID" int PRIMARY KEY, "Unit ""Price""" int, "in" int, "2nd" int, "Straße" int, "имя" int, "数" int, "unit_price" int, "constructor" int, data int, version int);
    COMMENT ON TABLE "Order Details" IS 'One line.';
    COMMENT ON COLUMN "Order Details"."in" IS 'Inches.';
    CREATE TABLE "user" (id int PRIMARY KEY);
    CREATE TABLE nothing ();
    CREATE TABLE defaults (
      id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, size int NOT NULL DEFAULT -1, word text DEFAULT 'it''s',
      blank text NOT NULL DEFAULT '', made date NOT NULL DEFAULT '2020-01-01'::date + 1, tags text[] NOT NULL,
      twice int GENERATED ALWAYS AS (size * 2) STORED
    );`,
  );
  await define(...["sample", "reading"].map((key) => ({ key, table: { timeZone: "Europe/Warsaw" } })));
});

test("each type is read as its field", async () => {
  const values = await read("sample", "1");
  WRITABLE.forEach(([type, , reads], index) => expect(values[`w${index}`], type).toEqual(reads));
  const { fields } = await exported("sample");
  WITHOUT_FIELD.forEach(([type, text], index) => {
    expect([values[`r${index}`], fields[`r${index}`].readOnly], type).toEqual([text, undefined]);
  });
});

test("a save that sends everything back changes only what differs", async () => {
  const rest = "SELECT (to_jsonb(sample) - 'note')::text AS row FROM kinds.sample WHERE id = 1";
  const before = await elsewhere(rest);
  const values = await read("sample", "1");
  await update("sample", "1", { ...values, note: "seen" });
  expect(await elsewhere(rest)).toEqual(before);
});

test("each type is written as the table would have it from anyone", async () => {
  const written = Object.fromEntries(WRITABLE.map(([, , , value], index) => [`w${index}`, value]));
  expect((await update("sample", "2", written)).values).toMatchObject(written);
  const [row] = await elsewhere(
    `SELECT ${WRITABLE.map((_, index) => `coalesce(w${index}::text, '') AS w${index}`)} FROM kinds.sample WHERE id = 2`,
  );
  expect(Object.values(row)).toEqual(WRITABLE.map(([, , , , text]) => text));
});

test("every column sorts, pages and is searched", async () => {
  for (const key of Object.keys(await read("sample", "1"))) {
    const first = await list("sample", { sort: `-${key}`, limit: 1, fields: [] });
    const second = await list("sample", { sort: `-${key}`, limit: 1, fields: [], cursor: first.next ?? "" });
    expect([first.items[0].id, second.items[0].id].sort(), key).toEqual(["1", "2"]);
  }
  expect(await column("sample", "id", { search: "ZOLW" })).toEqual([1]);
  expect(await column("reading", "id", { sort: "at" })).toEqual([2, 1, 3]);
});

test("a comparison finds the same rows through the bare column", async () => {
  const values = await read("sample", "1");
  const { fields } = await exported("sample");
  for (const [key, value] of Object.entries(values).filter(([, one]) => one !== null)) {
    const { type } = fields[key];
    if (!["integer", "decimal", "date", "datetime", "text"].includes(type) || String(value).length > 100) {
      continue;
    }
    const literal =
      type === "integer" || type === "decimal" ? (digitsOf(value) ?? value) : JSON.stringify(value);
    for (const [sign, holds] of Object.entries({
      "=": true,
      "<=": true,
      ">=": true,
      "<": false,
      ">": false,
    })) {
      const filter = `id = 1 and ${key} ${sign} ${literal}`;
      expect((await list("sample", { filter, fields: [] })).items.length, filter).toBe(Number(holds));
    }
  }
  expect(
    await column("sample", "id", { filter: 'w0 = 99999999999999999999 or w0 < -4.5 or w12 = "no uuid"' }),
  ).toEqual([1]);
});

test("floats enter formulas as the decimals that they print as", async () => {
  await defineFields("reading", { key: "both", type: "computed", formula: "low + high" });
  expect(await column("reading", "both")).toEqual(["0.3", null, null]);
  expect(await column("reading", "id", { filter: "low = 0.1" })).toEqual([1]);
  expect(await column("reading", "low")).toEqual(["0.1", "0.0000001", null]);
});

test("a value that its column cannot take is refused at its field", async () => {
  const at = (type: string) => `w${WRITABLE.findIndex(([candidate]) => candidate === type)}`;
  const misfits = {
    smallint: 40000,
    uuid: "nope",
    "integer[]": ["x"],
    "varchar(5)[]": ["too long"],
    grade: 7,
    "char(5)": "too long",
    "numeric(30, 4)": "1e30",
  };
  for (const [type, value] of Object.entries(misfits)) {
    const { status, summary } = await refused(update("sample", "1", { note: "and this", [at(type)]: value }));
    expect([status, summary.map((line) => line.split(":")[0])], type).toEqual([422, [at(type)]]);
  }
});

test("any name becomes a key, and a comment the help", async () => {
  const { label, help, fields } = await exported("order_details");
  expect([label, help, fields.in_2.help]).toEqual(["Order Details", "One line.", "Inches."]);
  expect(Object.values(fields).map(({ key, column: name }: any) => [key, name])).toEqual([
    ["id", "ID"],
    ["unit_price_2", 'Unit "Price"'],
    ["in_2", "in"],
    ["field_2nd", "2nd"],
    ["strasse", "Straße"],
    ["field", "имя"],
    ["field_2", "数"],
    ["unit_price", "unit_price"],
    ["constructor", "constructor"],
    ["data", "data"],
    ["version", "version"],
  ]);
  expect(fields.field_2.label).toBe("数");
  const values = { id: 1, unit_price_2: 2, field_2: 3, constructor: 4, data: 5, version: 6 };
  expect((await create("order_details", values)).values).toMatchObject(values);
  expect((await exported("kinds_user")).table).toEqual({ schema: "kinds", name: "user" });
  expect(await exported("nothing")).toBeUndefined();
});

test("a new row gets the table's defaults", async () => {
  const { id, values } = await create("defaults");
  expect(values).toEqual({
    id: 1,
    size: -1,
    word: "it's",
    blank: null,
    made: "2020-01-02",
    tags: null,
    twice: -2,
  });
  expect((await create("defaults", { word: null, made: null })).values).toMatchObject({
    word: null,
    made: "2020-01-02",
  });
  await update("defaults", id, { blank: "x", tags: ["a"] });
  await update("defaults", id, { blank: null, tags: null });
  expect(await elsewhere("SELECT blank, tags FROM kinds.defaults WHERE id = 1")).toEqual([
    { blank: "", tags: [] },
  ]);
  expect((await refused(update("defaults", id, { made: null }))).summary).toEqual(["made: required"]);
  expect((await refused(create("defaults", { id: 5, twice: 1 }))).summary).toEqual([
    "id: read_only",
    "twice: read_only",
  ]);
});

test("a row's version cannot be worked out from its values, some of which may be hidden", async () => {
  const table = "(id int PRIMARY KEY, pin int)";
  await adoptNew(
    "twins",
    `CREATE TABLE twin_a ${table}; CREATE TABLE twin_b ${table}; INSERT INTO twin_a VALUES (1, 1234); INSERT INTO twin_b VALUES (1, 1234)`,
  );
  expect((await list("twin_a")).items[0].version).not.toBe((await list("twin_b")).items[0].version);
});

test("a view whose own SQL fails says so", async () => {
  await adoptNew(
    "shaky",
    "CREATE TABLE parts (n int); INSERT INTO parts VALUES (0); CREATE VIEW ratios AS SELECT 1 / n AS ratio FROM parts",
  );
  expect(await refused(list("ratios"))).toMatchObject({
    status: 409,
    message: expect.stringMatching(/shaky.ratios.*division by zero/),
  });
});
