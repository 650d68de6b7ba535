import type { FieldTypeName } from ".";

export interface Fixture {
  settings?: Record<string, unknown>;
  /** Values as the API gives them out, in ascending order. */
  values: unknown[];
  /** Other input, and the value that it is stored as. */
  accepts?: [input: unknown, value: unknown][];
  refuses: [input: unknown, code: string][];
  /** A filter on the field `x`, and the places in `values` that it matches. */
  filters: [filter: string, matches: number[]][];
  /** A value, and how an American and a Pole read it. */
  shown: [value: unknown, english: string, polish: string];
  /** What a Pole types, and the value that it means. */
  typed?: [text: string, value: unknown][];
}

const freeText: Fixture = {
  settings: { maxLength: 40 },
  values: [
    "- two  spaces",
    "<script>alert(1)</script>",
    "apple",
    "Ćma",
    "line\r\nbreak",
    'O\'Neil \\ "x" 100%',
    "Yak",
    "Żaba",
  ],
  accepts: [
    ["", null],
    ["😀".repeat(40), "😀".repeat(40)],
  ],
  refuses: [
    [5, "not_text"],
    [["a"], "not_text"],
    ["a\u0000b", "unstorable_character"],
    ["\ud800", "unstorable_character"],
    ["x".repeat(41), "too_long"],
  ],
  filters: [
    ['x = "apple"', [2]],
    ['contains(x, "ZAB")', [7]],
    ["contains(x, '%')", [5]],
    [`starts_with(x, 'o\\'neil \\\\')`, [5]],
    ['x > "b" and x < "d"', [3]],
  ],
  shown: ["Żaba", "Żaba", "Żaba"],
};

const longText: Fixture = { ...freeText, values: freeText.values.with(0, " padded ") };

const options = [{ key: "new", label: { en: "New", pl: "Nowe" } }, { key: "done" }, { key: "PG-13" }];

/** The other types get their values from elsewhere, and have suites of their own. */
export type WrittenType = Exclude<FieldTypeName, "sequence" | "computed" | "reference" | "references">;

export const fixtures: Record<WrittenType, Fixture> = {
  text: freeText,
  longText,
  markdown: longText,
  email: {
    values: ["ada@example.com", "o'neil+tag@mail.example.org", "stanisław@wp.pl"],
    refuses: [
      ["ada", "not_email"],
      ["a b@example.com", "not_email"],
      ["ada@example", "not_email"],
      ["a@b@example.com", "not_email"],
    ],
    filters: [['contains(x, "@wp.")', [2]]],
    shown: ["ada@example.com", "ada@example.com", "ada@example.com"],
    typed: [[" ada@example.com ", "ada@example.com"]],
  },
  url: {
    values: ["http://localhost:3000/a?b=1#c", "https://example.com"],
    refuses: [
      ["javascript:alert(1)", "not_url"],
      ["example.com", "not_url"],
      ["https://", "not_url"],
      ["data:text/html,x", "not_url"],
    ],
    filters: [['starts_with(x, "https")', [1]]],
    shown: ["https://example.com", "https://example.com", "https://example.com"],
    typed: [["example.com/a", "https://example.com/a"]],
  },
  slug: {
    values: ["a-b", "hello_2"],
    refuses: [
      ["two words", "not_slug"],
      ["a/b", "not_slug"],
    ],
    filters: [['x != "a-b" and x != null', [1]]],
    shown: ["a-b", "a-b", "a-b"],
  },
  integer: {
    settings: { min: -10 },
    values: [-10, 0, 9, 10, 9007199254740991],
    refuses: [
      [1.5, "not_integer"],
      ["12", "not_integer"],
      [true, "not_integer"],
      [-11, "too_small"],
      [2 ** 53, "too_large"],
    ],
    filters: [
      ["x >= 9", [2, 3, 4]],
      ["x in [0, -10]", [0, 1]],
    ],
    shown: [1234567, "1,234,567", "1 234 567"],
    typed: [
      ["1 234", 1234],
      ["007", 7],
      ["12,0", 12],
    ],
  },
  decimal: {
    settings: { scale: 2, min: "-5", currency: "PLN" },
    values: ["-5.00", "0.00", "9.50", "10.00", "123456789012345678901234567890.12"],
    accepts: [
      [1.5, "1.50"],
      ["1.500", "1.50"],
      ["1e3", "1000.00"],
      ["-0", "0.00"],
      [".5", "0.50"],
    ],
    refuses: [
      ["1.555", "too_many_places"],
      ["1,5", "not_decimal"],
      ["NaN", "not_decimal"],
      ["", "not_decimal"],
      ["-5.01", "too_small"],
      ["1e999999999", "too_many_digits"],
      ["1e-999999999", "too_many_places"],
    ],
    filters: [
      ["x = 9.5", [2]],
      ["x > 123456789012345678901234567890.11", [4]],
    ],
    shown: [
      "123456789012345678901.50",
      "PLN 123,456,789,012,345,678,901.50",
      "123 456 789 012 345 678 901,50 zł",
    ],
    typed: [
      ["1 234,5", "1234.50"],
      ["12.5", "12.50"],
      ["3 zł", "3.00"],
    ],
  },
  boolean: {
    values: [false, true],
    refuses: [
      ["true", "not_boolean"],
      [0, "not_boolean"],
    ],
    filters: [
      ["x", [1]],
      ["x = false", [0]],
      ["not x", [0]],
    ],
    shown: [true, "✓", "✓"],
  },
  date: {
    values: ["0001-01-01", "1969-12-31", "2024-02-29", "9999-12-31"],
    refuses: [
      ["2023-02-29", "not_date"],
      ["2026-13-01", "not_date"],
      ["0000-01-01", "not_date"],
      ["31.01.2026", "not_date"],
      ["2026-01-31T00:00:00Z", "not_date"],
      [20260131, "not_date"],
    ],
    filters: [
      ['x > "1970-01-01"', [2, 3]],
      ["year(x) = 2024", [2]],
    ],
    shown: ["2026-01-31", "Jan 31, 2026", "31 sty 2026"],
    typed: [
      ["1.2.2026", "2026-02-01"],
      ["2026-02-01", "2026-02-01"],
      ["01/02/26", "2026-02-01"],
    ],
  },
  time: {
    values: ["00:00:00", "09:05:30.25", "12:00:00", "23:59:59"],
    accepts: [["17:15", "17:15:00"]],
    refuses: [
      ["24:00:00", "not_time"],
      ["12:60", "not_time"],
      ["noon", "not_time"],
    ],
    filters: [['x >= "12:00"', [2, 3]]],
    shown: ["17:15:00", "5:15 PM", "17:15"],
    typed: [
      ["9.30", "09:30:00"],
      ["12:05 am", "00:05:00"],
      ["17", "17:00:00"],
    ],
  },
  datetime: {
    values: ["1901-12-13T20:45:52.000Z", "2026-01-31T16:15:00.007Z", "2026-07-31T23:30:00.000Z"],
    accepts: [
      ["2026-01-31T17:15+01:00", "2026-01-31T16:15:00.000Z"],
      ["2021-01-01 00:00:00", "2021-01-01T00:00:00.000Z"],
      ["2026-01-31T16:15:00.123456Z", "2026-01-31T16:15:00.123Z"],
    ],
    refuses: [
      ["2023-02-29T10:00:00Z", "not_datetime"],
      ["2026-01-31T25:00Z", "not_datetime"],
      ["2026-01-31", "not_datetime"],
      ["0001-01-01T00:00+01:00", "not_datetime"],
      [0, "not_datetime"],
    ],
    filters: [
      ['x = "2026-01-31T17:15:00.007+01:00"', [1]],
      ['x >= "2026-02-01"', [2]],
    ],
    shown: ["2026-07-31T23:30:00.000Z", "Jul 31, 2026, 11:30 PM", "1 sie 2026, 01:30"],
    typed: [
      ["31.01.2026 17:15", "2026-01-31T16:15:00.000Z"],
      ["1.7.2026", "2026-06-30T22:00:00.000Z"],
    ],
  },
  duration: {
    values: [-90, 0, 0.5, 5400, 360000],
    refuses: [
      ["1:30", "not_seconds"],
      [1e13, "duration_too_long"],
    ],
    filters: [
      ["x > hours(1)", [3, 4]],
      ["x = 5400", [3]],
      ["x < -1", [0]],
    ],
    shown: [5400, "1 hr 30 min", "1 godz. 30 min"],
    typed: [
      ["1:30", 5400],
      ["1 godz. 30 min", 5400],
      ["1,5h", 5400],
      ["2d 10s", 172810],
    ],
  },
  choice: {
    settings: { options },
    values: ["new", "done", "PG-13"],
    refuses: [
      ["New", "unknown_option"],
      ["constructor", "unknown_option"],
      [["new"], "not_option_key"],
    ],
    filters: [
      ['x in ["new", "done"]', [0, 1]],
      ['x = "gone"', []],
    ],
    shown: ["new", "New", "Nowe"],
    typed: [["nowe", "new"]],
  },
  multiChoice: {
    settings: { options },
    values: [["done"], ["new", "done"], ["PG-13"]],
    accepts: [
      [[], null],
      [["new", "new"], ["new"]],
    ],
    refuses: [
      ["new", "not_list"],
      [["new", "old"], "unknown_option"],
      [[null], "not_option_key"],
    ],
    filters: [
      ['contains(x, "done")', [0, 1]],
      ['contains(x, "don")', []],
    ],
    shown: [["new", "done"], "New, Done", "Nowe, Done"],
  },
  textList: {
    values: [["a", "a", "ż"], ["a, or b"], ["b", "a"]],
    accepts: [[[], null]],
    refuses: [
      ["a", "not_text_list"],
      [[1], "not_text_list"],
      [["\u0000"], "unstorable_character"],
    ],
    filters: [['contains(x, "a")', [0, 2]]],
    shown: [["a", "b"], "a, b", "a, b"],
    typed: [[" a \r\n\nb, c", ["a", "b, c"]]],
  },
  json: {
    values: [[1, null, "2"], { constructor: { a: [] } }, 0, false, "text"],
    refuses: [
      [{ a: "\u0000" }, "unstorable_character"],
      [{ "\u0000": 1 }, "unstorable_character"],
      [JSON.parse(`${"[".repeat(101)}${"]".repeat(101)}`), "too_deep"],
    ],
    filters: [['contains(text(x), "constructor")', [1]]],
    shown: [{ a: 1 }, '{"a":1}', '{"a":1}'],
  },
};
