import { describe, expect, test } from "vitest";
import { gridOf, readSheet } from "../../../../testing/sheets";
import { refused } from "../../../../testing/site";
import { workbook, zipped } from "../../../../testing/transfer";

const text = (...words: string[]) =>
  words.map((word) => `<c t="inlineStr"><is><t>${word}</t></is></c>`).join("");
const rows = (...lines: string[]) =>
  `<sheetData>${lines.map((cells) => `<row>${cells}</row>`).join("")}</sheetData>`;
const link = (type: string, target: string, id = type) =>
  `<Relationship Id="${id}" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/${type}" Target="${target}"/>`;

/** A workbook whose parts are not where Excel puts them. Its style 1 has the built-in format `format`. */
function book(sheets: string[], { texts = "", settings = "", format = 0, hidden = -1 } = {}) {
  const tabs = sheets.map(
    (_, at) => `<sheet name="S${at}" q:id="s${at}" state="${at === hidden ? "veryHidden" : "visible"}"/>`,
  );
  return zipped({
    "_rels/.rels": link("officeDocument", "book.xml"),
    "book.xml": `<workbook>${tabs.join("")}${settings}</workbook>`,
    "_rels/book.xml.rels":
      sheets.map((_, at) => link("worksheet", `my%20sheets/${at}.xml`, `s${at}`)).join("") +
      link("sharedStrings", "/texts.xml") +
      link("styles", "looks.xml"),
    "texts.xml": `<sst>${texts}</sst>`,
    "looks.xml": `<cellXfs><xf/><xf numFmtId="${format}"/></cellXfs>`,
    ...Object.fromEntries(sheets.map((xml, at) => [`my sheets/${at}.xml`, `<worksheet>${xml}</worksheet>`])),
  });
}

const cellOf = async (xml: string, options = {}) =>
  (await gridOf(await book([rows(text("a") + xml)], options)))[0][1] ?? null;

describe("a cell", () => {
  test.each([
    ['<c t="inlineStr"><v>2.0</v><is><t>2.</t></is></c>', "2."],
    ['<c t="inlineStr"><is><r><t>東</t></r>\n<r><t>京</t></r><rPh><t>とう</t></rPh></is></c>', "東京"],
    [text("a\r\nb\rc&#13;d_x000D_e_x005F_x0041_"), "a\nb\nc\rd\re_x0041_"],
    [text("<![CDATA[a<b]]>"), "a<b"],
    ["<c><v> </v></c>", null],
    ['<c t="str"><f>""</f><v></v></c>', null],
    ["<c><f>A1</f><v></v></c>", "error ="],
    ["<c><f>A1</f><v>0</v></c>", "number 0"],
    ['<c t="e"><f>NA()</f><v>#N/A</v></c>', "error #N/A"],
    ['<c t="d"><v>2026-03-04T00:00:00.000Z</v></c>', "date 2026-03-04"],
    ['<c t="d"><v>2026-03-04T09:59:59.9999997</v></c>', "datetime 2026-03-04T10:00:00"],
    ['<c t="d"><v>2026-03-04T10:00:00+01:00</v></c>', "2026-03-04T10:00:00+01:00"],
    ['<c t="d"><v>08:15:00.00000000</v></c>', "time 08:15:00.000"],
    ['<c t="d"><v>-P1DT2H0.5S</v></c>', "duration -93600.5"],
  ])("%j is %j", async (xml, expected) => {
    expect(await cellOf(xml)).toBe(expected);
  });

  test("in a workbook that awaits calculation has no result if it is a formula's zero", async () => {
    const options = { settings: '<calcPr fullCalcOnLoad="true"/>' };
    expect(await cellOf("<c><f>A1*2</f><v>0</v></c>", options)).toBe("error =");
    expect(await cellOf('<c t="str"><f>A1</f><v></v></c>', options)).toBe("error =");
    expect(await cellOf("<c><f>A1*2</f><v>8</v></c>", options)).toBe("number 8");
    expect(await cellOf("<c><v>0</v></c>", options)).toBe("number 0");
  });

  test.each([
    [34, 46085, "date 2026-03-04"],
    [34, 0.25, "time 06:00:00.000"],
    [81, 46085, "date 2026-03-04"],
    [76, 0.25, "time 06:00:00.000"],
    [79, 0.25, "duration 21600"],
    [20, 46085.25, "datetime 2026-03-04T06:00:00"],
  ])("in the built-in format %i reads %d as %s", async (format, value, expected) => {
    expect(await cellOf(`<c s="1"><v>${value}</v></c>`, { format })).toBe(expected);
  });

  test.each([
    ["000\\-00\\-0000", 12345678, "012-34-5678"],
    ["00-000", 42, "00-042"],
    ['0#" "##" "##', 12345, "01 23 45"],
    ["[<=9999999]###\\-####;\\(###\\)\\ ###\\-####", 5551234, "555-1234"],
    ["[<=9999999]###\\-####;\\(###\\)\\ ###\\-####", 2125551234, "(212) 555-1234"],
    ['"No. "0000', 7, "No. 0007"],
    ["\\0#", 7123, "07123"],
    ["#\\ ###\\ ##0", 1234567, "number 1234567"],
    ['0" kg"', 5, "number 5"],
    ['"USD "0', 5, "number 5"],
    ["0.00 USD", 5, "number 5 as 5.00"],
    ["# ?/?", 5, "number 5"],
    ["0.00E+00", 5, "number 5"],
    ['_("$"* #,##0_);_("$"* \\(#,##0\\)', 5, "number 5"],
    ["mm:ss.0", 0.25, "time 06:00:00.000"],
    ['[$-411]ggge"年"m"月"d"日";@', 46085, "date 2026-03-04"],
  ])("in the format %s reads %d as %s", async (code, value, expected) => {
    const formats = [code.replaceAll('"', "&quot;").replaceAll("<", "&lt;")];
    expect(await gridOf(await workbook({ One: [`<c s="1"><v>${value}</v></c>`] }, { formats }))).toEqual([
      [expected],
    ]);
  });
});

test("a line break that two chunks share is one", async () => {
  const texts = `<si><t>${"a\r\n".repeat(20_000)}</t></si>`;
  expect(await cellOf('<c t="s"><v>0</v></c>', { texts })).toBe("a\n".repeat(20_000));
});

test("cells and rows without an address follow those before them", async () => {
  const sheet = rows(`<c r="B4"><v>1</v></c>${text("a")}`, text("b"));
  expect((await readSheet(await book([sheet]))).rows).toMatchObject([
    { number: 4, cells: [undefined, { text: "1" }, "a"] },
    { number: 5, cells: ["b"] },
  ]);
});

test("totals are marked, also where they share a formula", async () => {
  const totals = '<c><f t="shared" si="0">SUM(A1:A1)</f><v>1</v></c><c><f t="shared" si="0"/><v>2</v></c>';
  const grid = await gridOf(await book([rows("<c><v>1</v></c><c><f>A1*2</f><v>2</v></c>", totals)]));
  expect(grid).toEqual([
    ["number 1", "number 2"],
    ["number 1 total", "number 2 total"],
  ]);
});

test("a merged cell is in each of its rows that has other values", async () => {
  const merges = ["A1:B1", "A2:A3", "A4:A5", "B4:B5"].map((ref) => `<x:mergeCell ref="${ref}"/>`).join("");
  const sheet = rows(
    text("Title"),
    text("East", "a"),
    `<c/>${text("b")}`,
    text("West", "c"),
    "<c/>",
    `<c/>${text("d")}`,
  );
  expect(await gridOf(await book([`${sheet}<x:mergeCells>${merges}</x:mergeCells>`]))).toEqual([
    ["Title"],
    ["East", "a"],
    ["East", "b"],
    ["West", "c"],
    [null, "d"],
  ]);
});

test("the first sheet that shows anything is read, even if a later one is wider", async () => {
  const file = await book(
    [rows(text("hidden")), rows("<c/>"), rows(text("a")), rows(text("b", "c"), text("d", "e"))],
    { hidden: 0 },
  );
  expect(await readSheet(file)).toMatchObject({ name: "S2", names: ["S0", "S1", "S2", "S3"] });
  expect(await gridOf(file, { sheet: "s0" })).toEqual([["hidden"]]);
});

describe("is refused:", () => {
  const long = "x".repeat(11 * 2 ** 20);
  const shared = { texts: `<si><t>${long.slice(0, 2 ** 20)}</t></si>` };

  test.each([
    ["a cell of 11 MB", () => book([rows(text(long))]), "row_too_large"],
    ["an attribute of 11 MB", () => book([rows(`<c r="${long}"/>`)]), "row_too_large"],
    [
      "a shared string of 11 MB",
      () => book([rows("")], { texts: `<si><t>${long}</t></si>` }),
      "workbook_value_too_large",
    ],
    [
      "a row of 11 shared strings of 1 MB",
      () => book([rows('<c t="s"><v>0</v></c>'.repeat(11))], shared),
      "row_too_large",
    ],
    [
      "3 GB of shared strings",
      () => book([rows(...Array(3_000).fill('<c t="s"><v>0</v></c>'))], shared),
      "workbook_too_large",
    ],
  ])("%s", async (_, make, code) => {
    expect(await refused(readSheet(await make()))).toMatchObject({ status: 413, code });
  });

  test("a sheet that stops short, or nests without end", async () => {
    for (const xml of [`${rows(text("a"))}<!--`, "<a>".repeat(200)]) {
      expect((await refused(readSheet(await book([xml])))).code).toBe("workbook_damaged");
    }
  });
});
