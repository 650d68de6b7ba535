import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { refused, useSite } from "../../../testing/site";
import { preview, understood, workbook, zipped } from "../../../testing/transfer";

useSite();

const LINES = [
  "Name,Sold,Price,Code,Paid",
  "Łucja Żółć,2026-01-31,1234.50,007,true",
  "Ann,2026-02-01,-3.25,012,false",
  "Bo,,,NA,",
];
const CLEAN = `${LINES.join("\n")}\n`;
const EXPECTED = [
  ["Name: text", "Sold: date", "Price: decimal", "Code: text", "Paid: boolean"],
  ["Łucja Żółć", "2026-01-31", "1234.50", "007", true],
  ["Ann", "2026-02-01", "-3.25", "012", false],
  ["Bo", null, null, "NA", null],
];

const semicolons = CLEAN.replaceAll(",", ";");
const withCells = (text: string, ...pairs: [string, string][]) =>
  pairs.reduce((all, [old, now]) => all.replace(old, () => now), text);
const dates = (first: string, second: string) =>
  withCells(semicolons, ["2026-01-31", first], ["2026-02-01", second]);
const prices = (first: string, second: string) =>
  withCells(semicolons, ["1234.50", first], ["-3.25", second]);

const WAYS: Record<string, string | Buffer> = {
  "as it is": CLEAN,
  "with a byte-order mark and CRLF": `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`,
  "with CR, and none at the end": LINES.join("\r"),
  ...Object.fromEntries(
    ["utf-16le", "utf-16be", "windows-1250", "iso-8859-2"].map((name) => [
      `in ${name}`,
      iconv.encode(CLEAN, name),
    ]),
  ),
  "as Excel's Unicode text": iconv.encode(CLEAN.replaceAll(",", "\t"), "utf-16le", { addBOM: true }),
  "with bars": CLEAN.replaceAll(",", "|"),
  "with a sep= line": `sep=;\r\n${semicolons}`,
  "with spaces around cells": CLEAN.replaceAll(",", " , "),
  "with everything quoted": CLEAN.replace(/[^,\n]+/g, '"$&"'),
  "with titles": `Sales, by customer\nJanuary\n\n${CLEAN}`,
  "in a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
  "with a row of units that says nothing": CLEAN.replace("\n", "\n,,-,,\n"),
  "with a padded title": `Sales;;;;\n${semicolons}`,
  "with lines about the report": `Author,Ann\nMade,2026-02-02\n\n${CLEAN}`,
  "with footnotes": `${CLEAN}\n* Prices are net.\nSource: the till, February\n`,
  "with a padded footnote": `${CLEAN},,,,\nAll prices are net,,,,\n`,
  "with a short footnote": `${CLEAN}\nConfidential\n`,
  "with a footnote that has a comma": `${CLEAN}\n* Net, in euros\n`,
  "with spaces around quoted cells": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
  "with a row of totals": `${CLEAN}Total,,1231.25,,\n`,
  "with empty rows and columns": `\n${CLEAN.replace(/^(.+)$/gm, ",$1,,").replace("\n,Ann", "\n,,,,,,,\n\n,Ann")}\n\n`,
  "with rows that stop short": CLEAN.replace("NA,", "NA"),
  "with decimal commas": prices("1234,50", "-3,25"),
  "with points for thousands": prices("1.234,50", "\u22123,25"),
  "with spaces for thousands, and a currency": prices("1\u00a0234,50 zł", "-3,25 zł"),
  "as an accountant writes": prices("$1,234.50", "($3.25)"),
  "with a trailing minus": prices("1'234.50", "3.25-"),
  "with dashes for what is missing": CLEAN.replace("Bo,,,", "Bo,-,n/a,"),
  "day first": dates("31.01.2026", "1.2.2026"),
  "month first": dates("1/31/26", "2/1/26"),
  "with named months": dates("Saturday, January 31st, 2026", "01-Feb-26"),
  "with Polish and French months": dates("31 stycznia 2026 r.", "1er févr. 2026"),
  "with yes and no in other words": withCells(CLEAN, ["true", "Tak"], ["false", "NEIN"]),
  "with codes kept by a formula": withCells(CLEAN, ["007", '="007"']),
  "as JSON Lines": EXPECTED.slice(1)
    .map((row) =>
      JSON.stringify(Object.fromEntries(row.map((value, index) => [LINES[0].split(",")[index], value]))),
    )
    .join("\n"),
};

test.each(Object.keys(WAYS))("reads the same table %s", async (way) => {
  expect(await understood(WAYS[way])).toEqual(EXPECTED);
});

describe("a column", () => {
  const column = async (cells: string[], options = {}, delimiter = ",") =>
    (
      await understood(
        [`x${delimiter}y`, ...cells.map((cell) => `"${cell}"${delimiter}a`)].join("\n"),
        options,
      )
    ).map(([first]) => first);

  test.each([
    [
      ["1", "20"],
      ["x: integer", 1, 20],
    ],
    [
      ["12345678901234567890", "1"],
      ["x: text", "12345678901234567890", "1"],
    ],
    [
      ["5901234123457", "4006381333931"],
      ["x: text", "5901234123457", "4006381333931"],
    ],
    [
      ["+48123456789", "+1555"],
      ["x: text", "+48123456789", "+1555"],
    ],
    [
      ["12%", "7.5 %"],
      ["x: decimal", "0.12", "0.075"],
    ],
    [
      ["1", "#DIV/0!"],
      ["x: error_cells", undefined, undefined],
    ],
    [
      ["€5", "$6"],
      ["x: text", "€5", "$6"],
    ],
    [
      ["1.234", "2.5E-2"],
      ["x: decimal", "1.234", "0.025"],
    ],
    [
      ["1,230", "776"],
      ["x: integer", 1230, 776],
    ],
    [
      ["1,234", "1,234,567"],
      ["x: integer", 1234, 1234567],
    ],
    [
      ["NA", "NO", "PL"],
      ["x: text", "NA", "NO", "PL"],
    ],
    [
      ["1.2.10", "1.3.11"],
      ["x: text", "1.2.10", "1.3.11"],
    ],
    [
      ["2026-01-31 5:15 PM", "2026-02-01T00:30:00+01:00"],
      ["x: datetime", "2026-01-31T17:15:00.000Z", "2026-01-31T23:30:00.000Z"],
    ],
    [
      ["9:30", "17:15:01"],
      ["x: time", "09:30:00", "17:15:01"],
    ],
    [
      ["a@example.com", "b@example.com"],
      ["x: email", "a@example.com", "b@example.com"],
    ],
  ])("of %j is %j", async (cells, expected) => {
    expect(await column(cells as string[])).toEqual(expected);
  });

  test("of codes that look like an answer and a gap is text", async () => {
    expect(await column(["NA", "NO"])).toEqual(["x: text", "NA", "NO"]);
  });

  test("that can be read in two ways is asked about, unless a locale settles it", async () => {
    expect((await column(["1,234", "5,678"]))[0]).toBe("x: ambiguous_number");
    expect((await column(["1.234"], {}, ";"))[0]).toBe("x: ambiguous_number");
    expect((await column(["1.234"], {}, "\t"))[0]).toBe("x: ambiguous_number");
    expect(await column(["1,234"], { locale: "en-US" })).toEqual(["x: integer", 1234]);
    expect(await column(["1,234"], { locale: "de" })).toEqual(["x: decimal", "1.234"]);
    expect((await column(["01/02/2026", "03/04/2026"]))[0]).toBe("x: ambiguous_date");
    expect(await column(["01/02/2026"], { locale: "en-US" })).toEqual(["x: date", "2026-01-02"]);
    expect(await column(["01/02/2026"], { columns: { A: { locale: "en-GB" } } })).toEqual([
      "x: date",
      "2026-02-01",
    ]);
  });

  test("with too many values cannot be made a choice", async () => {
    const cells = Array.from({ length: 201 }, (_, index) => `v${index}`);
    expect((await column(cells, { columns: { A: { type: "choice" } } }))[0]).toBe("x: too_varied");
  });

  test("follows the other columns of its file", async () => {
    expect((await understood("a;b;c;d\n1,234;2,5;01/02/2026;31/01/2026"))[1]).toEqual([
      "1.234",
      "2.5",
      "2026-02-01",
      "2026-01-31",
    ]);
  });

  test("that is alone keeps its commas", async () => {
    expect((await understood("amount\n1,5\n2,25")).flat()).toEqual(["amount: decimal", "1.5", "2.25"]);
    expect((await understood("name\nSmith, Ann\nLee, Bo")).flat()).toEqual([
      "name: text",
      "Smith, Ann",
      "Lee, Bo",
    ]);
  });
});

describe("headings", () => {
  const keysOf = async (text: string) => (await preview(text)).columns.map(({ key }) => key);

  test("that are repeated, blank or foreign each get a key", async () => {
    expect(await keysOf("Name,name,,Цена,2020,or\na,b,c,1,2.5,d")).toEqual([
      "name",
      "name_2",
      "column_c",
      "column_d",
      "column_e",
      "or_2",
    ]);
  });

  test("may be years, be missing, or stand in two rows", async () => {
    expect((await understood("Land,2019,2020\nPL,1.5,2.5"))[0]).toEqual([
      "Land: text",
      "2019: decimal",
      "2020: decimal",
    ]);
    expect((await understood("a,1\nb,2")).slice(1)).toEqual([
      ["a", 1],
      ["b", 2],
    ]);
    expect((await understood("Item,Weight\n,kg\na,1\nb,2"))[0]).toEqual(["Item: text", "Weight kg: integer"]);
  });

  test("never swallow a record, and neither do footnotes", async () => {
    expect((await preview("a,b\nx,y\nTotal,5\nOnly its name is known,")).size).toBe(3);
    expect((await preview("a,b,\nx,y,z\np,q,r")).size).toBe(2);
    expect(await preview(WAYS["with footnotes"])).toMatchObject({ size: 3, ignoredRows: [6, 7] });
  });
});

describe("a workbook", () => {
  const text = (...words: string[]) =>
    words.map((word) => `<c t="inlineStr"><is><r><t>${word}</t></r><rPh><t>?</t></rPh></is></c>`).join("");
  const number = (value: number | string, style = 0) => `<c s="${style}"><f>1+1</f><v>${value}</v></c>`;
  const formats = [
    "d.m.yyyy",
    "yyyy-mm-dd hh:mm",
    "h:mm",
    "[h]:mm",
    "0.0%",
    "00000",
    "#,##0.00\\ &quot;days&quot;",
  ];
  const cells = [46053, 46053.71875, 0.75, 1.5, 0.125, 123, "0.30000000000000004"]
    .map((value, index) => number(value, index + 1))
    .join("");
  const sheets = {
    Cover: [],
    Data: [text(..."abcdefg"), cells],
    Other: [text("x", "y"), text("1", "2")],
  };

  test("has its cells read by their formats, from the first sheet that is not empty", async () => {
    expect((await understood(await workbook(sheets, { formats })))[1]).toEqual([
      "2026-01-31",
      "2026-01-31T17:15:00.000Z",
      "18:00:00",
      129600,
      "0.125",
      "00123",
      "0.30",
    ]);
    expect((await understood(await workbook(sheets, { formats, is1904: true })))[1][0]).toBe("2030-02-01");
  });

  test("has a choice of sheet", async () => {
    const file = await workbook(sheets, { formats });
    for (const sheet of ["other", "3"]) expect((await understood(file, { sheet }))[1]).toEqual([1, 2]);
    expect((await refused(preview(file, { sheet: "Nope" }))).message).toBe(
      "There is no sheet “Nope”. The workbook has: Cover, Data, Other.",
    );
  });

  test("has its errors reported", async () => {
    const rows = [text("a", "b", "c"), '<c t="e"><v>#DIV/0!</v></c><c t="e"><v>#N/A</v></c><c><f>A1</f></c>'];
    expect((await understood(await workbook({ One: rows }), { header: 1 }))[1]).toEqual([
      undefined,
      null,
      "cell_not_calculated",
    ]);
  });

  test("that claims to unpack to too much is refused before it is unpacked", async () => {
    const file = await workbook({ One: [text("a")] });
    file.writeUInt32LE(0xf0000000, file.indexOf("PK\x01\x02", 0, "latin1") + 24);
    expect(await refused(preview(file))).toMatchObject({ status: 413, code: "workbook_too_large" });
  });
});

test("a quotation mark that opens no cell is text", async () => {
  expect((await understood('a\tb\n"Best" shop\t5" nail\n"one ""cell"""\tx')).slice(1)).toEqual([
    ['"Best" shop', '5" nail'],
    ['one "cell"', "x"],
  ]);
});

test("JSON may be a list, and have comments or a fence around it", async () => {
  for (const text of [
    '// exported\n{"a": "//1"}\n{"a": "x"}',
    '```json\n[{"a": "//1"},\n {"a": "x"}]\n```',
  ]) {
    expect((await understood(text)).flat()).toEqual(["a: text", "//1", "x"]);
  }
});

test("what is no table is told for what it is", async () => {
  const files: [string | Buffer, RegExp][] = [
    ["", /empty/],
    [",,\n,,\n", /empty/],
    ["%PDF-1.7\n", /a PDF document/],
    [Buffer.from("89504e470d0a1a0a", "hex"), /an image/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /password-protected, damaged or unsupported/],
    ["<!DOCTYPE html><table>", /an HTML or XML page/],
    [await zipped({ "word/document.xml": "" }), /a text document/],
    [(await workbook({ One: [] })).subarray(0, 99), /damaged/],
    [Buffer.from(Array.from({ length: 999 }, (_, index) => (index * 37) % 256)), /a binary file/],
    ['a,b\n1,2\n"open,3\n4,5', /row 3, a quotation mark/],
    ["a,b\n1,2\n3,4\nSmith, Ann,5", /Row 4 has 3 cells under 2 headings/],
    ['{"a": 1}\n[2]', /Line 2 is not a JSON object/],
    [`${"a,".repeat(1001)}\n`, /at most 1,000 columns/],
  ];
  for (const [file, message] of files) expect((await refused(preview(file))).message).toMatch(message);
});
