import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { add, defineShops, OWN_SHOP, reads, twoShops, userWith } from "../../../testing/grants";
import { adoptNew } from "../../../testing/tables";
import {
  create,
  createMany,
  define,
  defineFields,
  list,
  polish,
  refused,
  useSite,
} from "../../../testing/site";
import { allValues, exported, importInto, understood } from "../../../testing/transfer";
import { fixtures } from "../../fields/types.fixtures";

useSite();

const FORMATS = ["csv", "xlsx", "jsonl"] as const;

const linesOf = async (...request: Parameters<typeof exported>) =>
  String(await exported(...request))
    .split("\r\n")
    .slice(0, -1);

test("exports a whole page of ticked rows with long keys, or all but those", async () => {
  await adoptNew(
    "ticked",
    `CREATE TABLE token (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), place int);
    INSERT INTO token (place) SELECT generate_series(1, 502)`,
  );
  const ids = (await list("token", { sort: "place", limit: 500 })).items.map(({ id }) => id);
  const request = { fields: ["place"], sort: "place" };
  expect(await linesOf("token", { ...request, ids })).toHaveLength(501);
  expect((await linesOf("token", { ...request, except: ids })).slice(1)).toEqual(["501", "502"]);
  expect(await linesOf("token", { ...request, ids: [] })).toHaveLength(1);
});

test("gives no reader of a CSV file a formula, and imports the text as it was", async () => {
  await defineFields("remark", { key: "body", type: "longText" });
  const bodies = ["x;=1+1;", "a,+b", "one\n- two\n@three", "＝1", "a\t=b", 'a|"=b"', "a;''=b"];
  for (const body of bodies) await create("remark", { body });
  const file = await exported("remark", { sort: "_id" });
  expect(String(file)).not.toMatch(/[,;|\t\n][ "]*[=+\-@＝]/);
  expect((await understood(file)).slice(1).flat()).toEqual(bodies);
});

test("refuses a workbook with a text that no cell can hold, and names its record", async () => {
  await defineFields("essay", { key: "name", type: "text" }, { key: "body", type: "longText" });
  await create("essay", { name: "Short", body: "x".repeat(32_767) });
  const { id } = await create("essay", { name: "Long", body: "x".repeat(32_768) });
  expect((await refused(exported("essay", { format: "xlsx" }))).message).toContain(
    `Body of “Long” (#${id}) has 32,768 characters`,
  );
  expect(
    await understood(await exported("essay", { format: "xlsx", filter: 'name = "Short"' })),
  ).toHaveLength(2);
});

describe("what the list shows", () => {
  beforeAll(async () => {
    await defineFields(
      "gauge",
      { key: "name", type: "text", label: { en: "Name", pl: "Nazwa" } },
      { key: "set_value", type: "decimal", scale: 1 },
      { key: "state", type: "choice", options: [{ key: "ok", label: { en: "Fine", pl: "Dobry" } }] },
      { key: "checked", type: "date" },
      {
        key: "max_value",
        type: "computed",
        formula: "set_value * 2",
        label: { en: "Max value", pl: "Wartość maksymalna" },
      },
    );
    await create("gauge", { name: "=1+1", set_value: "-1.5", state: "ok", checked: "2026-01-31" });
    await create("gauge", { name: "007", set_value: "20" });
  });

  test("is CSV that Excel opens, in which a formula is text and a number is not", async () => {
    expect(await linesOf("gauge")).toEqual([
      "\ufeffName,Set value,State,Checked,Max value",
      "'=1+1,-1.5,Fine,2026-01-31,-3.0",
      "007,20.0,,,40.0",
    ]);
  });

  test("follows its filter, sort, columns and language", async () => {
    const request = {
      filter: "max_value != 0",
      sort: "-max_value",
      fields: ["max_value", "state", "name"],
      locale: "pl",
    };
    expect(await linesOf("gauge", request, { locale: polish })).toEqual([
      "\ufeffWartość maksymalna;State;Nazwa",
      "40,0;;007",
      "-3,0;Dobry;'=1+1",
    ]);
    expect((await refused(exported("gauge", { filter: "nope" }))).status).toBe(400);
  });

  test("is a workbook with real numbers and dates, or JSON Lines", async () => {
    expect((await understood(await exported("gauge", { format: "xlsx" }), { locale: "de" }))[1]).toEqual([
      "=1+1",
      "-1.5",
      "Fine",
      "2026-01-31",
      "-3.0",
    ]);
    expect(String(await exported("gauge", { format: "jsonl", fields: ["name", "state"] }))).toBe(
      '{"name":"=1+1","state":"ok"}\n{"name":"007","state":null}\n',
    );
  });

  test("goes on past the first page", async () => {
    await defineFields("tick", { key: "n", type: "integer" });
    await createMany(
      "tick",
      Array.from({ length: 1_100 }, (_, n) => ({ n })),
    );
    expect((await linesOf("tick", { sort: "-n" })).slice(1).map(Number)).toEqual(
      Array.from({ length: 1_100 }, (_, n) => 1_099 - n),
    );
    expect(await linesOf("tick", { limit: 600 })).toHaveLength(601);
  });
});

test("it needs its own action, and has only the user's rows and fields", async () => {
  await defineShops();
  const { mine, customer } = await twoShops();
  await expect(exported("sale", {}, await userWith([reads("sale")]))).rejects.toMatchObject({ status: 403 });
  const grants = [reads("sale", { hide: ["cost"] }), { model: "sale", actions: ["export"], where: OWN_SHOP }];
  expect(await linesOf("sale", {}, await userWith(grants, { shop: mine }))).toEqual([
    "\ufeffName,Code,Shop,Customer,Amount,Status,Tags,Phone,Units",
    `own,,#${mine},#${customer},10,new,,,0`,
  ]);
});

describe("exporting and importing again changes no value", () => {
  const awkward = fc.string({
    unit: fc.constantFrom(..."=+-@'\" ,;|\t\n\r#[]{}<&_x0D1.ł😀\\", "_x000D_", "NA", "\u0001", "\u00a0"),
    maxLength: 8,
  });
  const digits = fc.stringMatching(/^-?(0|[1-9]\d{0,19})(\.\d{1,4})?$/);
  const moment = fc
    .date({ min: new Date("1850-01-01Z"), max: new Date("2200-01-01Z"), noInvalidDate: true })
    .map((date) => date.toISOString());
  const extra: Record<string, [field: object, values: fc.Arbitrary<unknown>]> = {
    any_text: [{ type: "text", default: "given" }, awkward],
    any_list: [{ type: "textList" }, fc.array(awkward, { maxLength: 3 })],
    any_json: [{ type: "json" }, fc.oneof(awkward, fc.integer(), fc.array(awkward))],
    any_decimal: [{ type: "decimal" }, digits],
    share: [{ type: "decimal", percent: true }, digits],
    any_moment: [
      { type: "datetime" },
      fc.oneof(moment, fc.constantFrom("2026-10-25T00:30:00.000Z", "2026-10-25T01:30:00.000Z")),
    ],
    any_length: [{ type: "duration" }, fc.integer().map((number) => number / 1000)],
    marks: [
      { type: "multiChoice", options: [{ key: "a", label: "b" }, { key: "b" }, { key: "c", label: "a, b" }] },
      fc.subarray(["a", "b", "c"]),
    ],
  };

  test.each(FORMATS)("in %s, for every type", async (format) => {
    const [source, copy, target] = ["source", "copy", "target"].map((name) => `${name}_${format}`);
    await defineFields(target, { key: "name", type: "text" });
    const targets: string[] = [];
    for (const name of ["Twin", "Twin", "twin", "a, b", "#1", " x ", "=y", null, "1"]) {
      targets.push(await add(target, { name }));
    }
    const kinds: typeof extra = {
      ...Object.fromEntries(
        Object.entries(fixtures).map(([type, { settings, values }]) => [
          type.toLowerCase(),
          [{ type, ...settings }, fc.constantFrom(...values)],
        ]),
      ),
      ...extra,
      one: [{ type: "reference", to: target }, fc.constantFrom(...targets)],
      many: [{ type: "references", to: target }, fc.subarray(targets)],
    };
    const fields = [
      { key: "n", type: "integer" },
      ...Object.entries(kinds).map(([key, [field]]) => ({ key, ...field })),
      { key: "sum", type: "computed", formula: "n + 1" },
    ];
    await define(
      { key: source, fields: [...fields, { key: "number", type: "sequence" }] },
      { key: copy, fields: [...fields, { key: "number", type: "sequence" }] },
    );
    const record = fc.record(
      Object.fromEntries(Object.entries(kinds).map(([key, [, values]]) => [key, fc.option(values)])),
    );
    await createMany(
      source,
      fc.sample(record, 120).map((values, n) => ({ ...values, n })),
    );

    const timeZone = "Europe/Warsaw";
    const file = await exported(source, { format, timeZone }, { locale: polish });
    await importInto(copy, file, { timeZone });
    expect(await allValues(copy)).toEqual(await allValues(source));
    expect(await importInto(source, file, { timeZone, match: ["number"] })).toMatchObject({
      created: 0,
      updated: 0,
      unchanged: 120,
    });
  });
});
