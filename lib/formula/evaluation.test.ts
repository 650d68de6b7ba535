import { beforeAll, describe, expect, it } from "vitest";
import {
  admin,
  column,
  create,
  define,
  defineFields,
  list,
  read,
  refused,
  useSite,
} from "../../testing/site";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });

let id: string;
let maker: string;

beforeAll(async () => {
  const fields = (types: Record<string, string>) =>
    Object.entries(types).map(([key, type]) => ({ key, type }));
  await define(
    {
      key: "maker",
      fields: [
        { key: "name", type: "text" },
        { key: "shout", type: "computed", formula: 'name & "!"' },
      ],
    },
    {
      key: "thing",
      fields: [
        ...fields({
          name: "text",
          blank: "text",
          n: "integer",
          none: "integer",
          big: "decimal",
          on: "date",
          at: "datetime",
          clock: "time",
          flag: "boolean",
        }),
        { key: "price", type: "decimal", scale: 2 },
        { key: "status", type: "choice", options: [{ key: "new" }, { key: "paid" }] },
        { key: "maker", type: "reference", to: "maker" },
        { key: "parent", type: "reference", to: "thing" },
        { key: "rival", type: "reference", to: "maker" },
      ],
    },
  );
  maker = (await create("maker", { name: "Acme" })).id;
  const values = {
    name: "Żółw",
    n: 7,
    price: "1.10",
    big: "9".repeat(99),
    on: "2024-01-31",
    at: "2026-03-31T22:30:00Z",
    clock: "17:15",
    maker,
  };
  id = (await create("thing", values)).id;
});

const compute = (formula: string, settings = {}) =>
  defineFields("thing", { key: "result", type: "computed", formula, scale: null, ...settings });

async function valueOf(formula: string, settings = {}) {
  await compute(formula, settings);
  return (await read("thing", id)).result;
}

describe("values", () => {
  it.each<[string, unknown]>([
    ["0.1 + 0.2 = 0.3", true],
    ["7 / 2", "3.5"],
    ["12345678901234567890123 / 2", "6172839450617283945061.5"],
    ["n * 2 - -1", 15],
    ["price * 2", "2.20"],
    ["coalesce(none, 0.5) + price", "1.60"],
    ["round(2.5) & round(-2.5, 0) & round(1.005, 2) & round(1250, -2)", "3-31.011300"],
    ["floor(-1.5) & ceil(1.2) & abs(-3)", "-223"],
    ["least(3, n, 5) + greatest(3, n)", 10],
    ['least("b", "Ć", "Z") & greatest("b", "Ć", "Z")', "bZ"],
    ["least(none, 1)", null],
    ["n / 0", null],
    ["n + none", null],
    ["round(n, 1000)", null],
    ['blank & "x" & none & price', "x1.10"],
    ["blank & blank", null],
    ["none = none", false],
    ["none != 1", true],
    ["none = null and null = blank and n != null", true],
    ['blank = "" and "" = blank and name != "" and status = "" and blank in ["x", ""]', true],
    ['blank != "" or name = "" or trim(" ") != ""', false],
    ["none < 1", null],
    ["not none < 1", null],
    ["none in [1, null] and n in [7] and not none in [1] and not n in []", true],
    ['if(flag, "yes", "no")', "no"],
    ["if(n > 1, 1, 2.5)", "1.0"],
    ['coalesce(blank, trim(" "), "x")', "x"],
    ['upper(name) & lower("ŁÓDŹ") & length(name)', "ŻÓŁWłódź4"],
    ["left(name, 2) & right(name, 1) & left(name, -1) & right(name, 99999999999)", "ŻówŻółw"],
    ['replace("a-b-c", "-", "") & replace("a", "", "x")', "abca"],
    ['starts_with(name, "ZOL") and contains(name, "lw") and not contains(blank, "x")', true],
    ["on + 30", "2024-03-01"],
    ["on - 31", "2023-12-31"],
    ['on - date("2023-01-31")', 365],
    ["on + 99999999999", null],
    ["add_days(on, 1)", "2024-02-01"],
    ["add_days(at, -3)", "2026-03-28T23:30:00.000Z"],
    ["add_days(at, 999999999999)", null],
    ["add_months(on, 1)", "2024-02-29"],
    ["add_months(on, 999999999999)", null],
    ["year(on) & month(on) & day(on) & weekday(on)", "20241313"],
    ['day(at) & " " & date(at)', "1 2026-04-01"],
    ["add_months(at, -1)", "2026-02-28T23:30:00.000Z"],
    ["at + hours(1.5) - minutes(1)", "2026-03-31T23:59:00.000Z"],
    ["at + days(99999999)", null],
    ["(at + days(2)) - at", 172800],
    ['clock - if(true, "09:00", clock)', 29700],
    ["in_hours(minutes(90))", "1.5"],
    ['at > "2026-04-01T00:00" and at < "2026-04-01T01:00" and at > on', true],
    ["datetime(on)", "2024-01-30T23:00:00.000Z"],
    ["today() = date(now()) and now() >= _created_at", true],
    ['number(" 1.50 ") + number("1e2")', "101.5"],
    ['coalesce(number("abc"), number("NaN"), number("1,5"))', null],
    ['coalesce(date("2023-02-29"), date("2023-13-01"), date("soon"), date("0000-01-01"))', null],
    ["text(at) & text(clock) & text(true)", "2026-03-31T22:30:00.000Z17:15:00true"],
    ["maker.name & maker.shout & maker", "AcmeAcme!Acme"],
    ["rival.shout", null],
    ["rival._model", null],
    ["coalesce(rival, maker).name", "Acme"],
    ["_model & _title & _draft & _created_by.name", "ThingŻółwfalseAda"],
    ["_id = $record and parent != $record and maker != rival", true],
  ])("%s", async (formula, value) => {
    expect(await valueOf(formula)).toEqual(value);
  });

  it("gives a reference as a link", async () => {
    expect(await valueOf("maker")).toEqual({ id: maker, model: "maker", title: "Acme" });
  });

  it("rounds to a computed field's scale, for filters too", async () => {
    expect(await valueOf("n / 3", { scale: 2 })).toBe("2.33");
    expect(await column("thing", "n", { filter: "result = 2.33" })).toEqual([7]);
  });

  it("is empty where a number or a text would outgrow PostgreSQL", async () => {
    const square = (level: number) => ({
      key: `p${level}`,
      type: "computed",
      formula: level ? `p${level - 1} * p${level - 1}` : "big * big * big",
    });
    await defineFields("thing", ...Array.from({ length: 10 }, (_, level) => square(level)));
    expect(await valueOf("p9")).toBeNull();
    await compute("1");
    await defineFields(
      "thing",
      ...Array.from({ length: 10 }, (_, level) => ({ key: `p${level}`, remove: true })),
    );
    expect(await valueOf(`${"replace(".repeat(12)}"a"${', "a", "aaaaaaaaaa")'.repeat(12)}`)).toBeNull();
  });

  it.each([
    ["+", 2000, 2000],
    ["*", 2000, 1],
    ["/", 500, "1"],
    ["&", 2000, "1".repeat(2000)],
  ])("evaluates a chain of %s with %i operands", async (sign, length, value) => {
    expect(await valueOf(Array(length).fill("1").join(sign))).toBe(value);
  });
});

describe("filters", () => {
  const matches = async (filter: string) => (await list("thing", { filter })).items.length === 1;

  it("compare a reference with an id, with $user, and with an id that cannot exist", async () => {
    expect(await matches(`maker = "${maker}" and _id in ["${id}", "x"] and _created_by = $user`)).toBe(true);
    expect(await matches(`$user = "${admin.userId}" and $user.name = "Ada"`)).toBe(true);
    expect(await matches(`maker = "${"9".repeat(30)}"`)).toBe(false);
    expect(await matches("maker = name")).toBe(false);
  });

  it("include empties in != and drop them in <", async () => {
    expect(
      await Promise.all(['status != "paid"', "none < 1", "not (none = 1 or none = 2)"].map(matches)),
    ).toEqual([true, false, true]);
  });

  it("keep text as text", async () => {
    expect(await matches(`name = "'; DROP TABLE x; -- $1 \\\\"`)).toBe(false);
    expect(await matches(`"$1 ? $zone" & name = "$1 ? $zone" & "Żółw"`)).toBe(true);
  });
});

describe("refusals", () => {
  it.each([
    ["1 + pricee", "formula_unknown_name", 4, "Did you mean “price”?"],
    ["maker.nam", "formula_unknown_name", 6, "Did you mean “name”?"],
    ["constructor", "formula_unknown_name", 0, "constructor"],
    ["constructor(1)", "formula_unknown_function", 0, "constructor"],
    ["roud(1, 2)", "formula_unknown_function", 0, "Did you mean “round”?"],
    ["name + 1", "formula_type_mismatch", 5, "text, integer"],
    ["maker = parent", "formula_type_mismatch", 6, "maker, thing"],
    ["flag < true", "formula_type_mismatch", 5, "boolean"],
    ["left(name)", "formula_bad_arguments", 0, "left"],
    ["name.first", "formula_not_reference", 5, "first"],
    ['on > "2023-02-29"', "formula_not_iso", 3, "2023-02-29"],
    ['status = "payd"', "formula_unknown_option", 9, "Did you mean “paid”?"],
    ["$user.name", "formula_user_not_allowed", 0, "$user"],
    [`${"parent.".repeat(7)}n`, "formula_too_many_hops", 0, "6"],
    ["result + 1", "formula_cycle", 0, "thing.result → thing.result"],
  ])("%s", async (formula, code, position, words) => {
    const refusal = await refused(compute(formula));
    expect(refusal).toMatchObject({
      status: 422,
      path: "models.thing.fields.result.formula",
      code,
      position,
    });
    expect(refusal.message).toContain(words);
  });

  it("follows six references in a row", async () => {
    expect(await valueOf(`${"parent.".repeat(6)}n`)).toBeNull();
  });

  it("names every member of a cycle", async () => {
    const cycle = [
      ["a", "b + 1"],
      ["b", "parent.c"],
      ["c", "a"],
    ].map(([key, formula]) => ({ key, type: "computed", formula }));
    expect((await refused(defineFields("thing", ...cycle))).message).toContain(
      "thing.a → thing.b → thing.c → thing.a",
    );
  });

  it("bounds a formula that doubles at each step", async () => {
    const doubling = Array.from({ length: 40 }, (_, step) => ({
      key: `d${step}`,
      type: "computed",
      formula: step ? `d${step - 1} + d${step - 1}` : "n",
    }));
    expect((await refused(defineFields("thing", ...doubling))).summary).toEqual([
      "models.thing.fields.d11.formula: formula_too_large",
    ]);
  });
});
