import { utils, write } from "@e965/xlsx";
import { describe, expect, test, vi } from "vitest";
import { gridOf, readSheet } from "../../../../testing/sheets";
import { refused } from "../../../../testing/site";
import { zipped } from "../../../../testing/transfer";
import { finishedRows } from "./workbook";

describe("an XLS file", () => {
  function saved(bookType: "xls" | "xlsx") {
    const number = (v: number, z: string) => ({ t: "n", v, z });
    const sheet = utils.aoa_to_sheet([
      ["Łódź\n東", number(44623, "d.m.yyyy"), number(0.25, "[h]:mm"), number(0.125, "0.0%"), true],
      [null, number(42, "00000"), number(42, "00\\-000"), 0.1 + 0.2, { t: "e", v: 0x2a }],
    ]);
    sheet["!merges"] = [utils.decode_range("A1:A2")];
    const Sheets = { Old: utils.aoa_to_sheet([["x"]]), New: sheet };
    const Workbook = { WBProps: { date1904: true }, Sheets: [{ Hidden: 1 as const }, {}] };
    return write({ SheetNames: ["Old", "New"], Sheets, Workbook }, { bookType, type: "buffer" });
  }

  test.each(["xls", "xlsx"] as const)("has the same cells as %s", async (format) => {
    expect(await gridOf(saved(format))).toEqual([
      ["Łódź\n東", "date 2026-03-04", "duration 21600", "number 0.125 %", "boolean true"],
      ["Łódź\n東", "number 42 as 00042", "00-042", "number 0.3", "error #N/A"],
    ]);
    expect(await readSheet(saved(format))).toMatchObject({ name: "New", names: ["Old", "New"] });
  });

  test("is parsed by another thread, and comes back whole", async () => {
    const lines = Array.from({ length: 4_000 }, (_, index) => [`a${index}`, "b", "c"]);
    const file = write(utils.book_new(utils.aoa_to_sheet(lines), "Long"), {
      bookType: "xls",
      type: "buffer",
    });
    const started = vi.fn();
    process.once("worker", started);
    expect(await gridOf(file)).toEqual(lines);
    expect(started).toHaveBeenCalled();
  });

  test("lets other work run while its rows are read", async () => {
    const rows = Array.from({ length: 1_500 }, (_, index) => ({ number: index + 1, cells: ["a"] }));
    const other = vi.fn();
    setImmediate(other);
    const seen = [];
    for await (const { length } of finishedRows([rows], [])) seen.push([length, other.mock.calls.length]);
    expect(seen).toEqual([
      [1_000, 0],
      [500, 1],
    ]);
  });

  test("that is cut short is refused", async () => {
    expect(await refused(readSheet(saved("xls").subarray(0, 600)))).toMatchObject({ code: "not_a_table" });
  });

  test("of more than 5 MB is refused", async () => {
    const file = Buffer.concat([saved("xls"), Buffer.alloc(5 * 2 ** 20)]);
    expect(await refused(readSheet(file))).toMatchObject({ status: 413, code: "whole_workbook_too_large" });
  });
});

describe("an ODS file", () => {
  const cell = (attributes: string, shown?: string) =>
    `<table:table-cell ${attributes}${shown === undefined ? "/>" : `><text:p>${shown}</text:p></table:table-cell>`}`;
  const text = (shown: string, more = "") => cell(`office:value-type="string" ${more}`, shown);
  const number = (value: number, shown?: string, more = "") =>
    cell(`office:value-type="float" office:value="${value}" ${more}`, shown);
  const time = (value: string) => cell(`office:value-type="time" office:time-value="${value}"`, "?");
  const row = (cells: string, times = 1) =>
    `<table:table-row table:number-rows-repeated="${times}">${cells}</table:table-row>`;
  const ods = (...rows: string[]) =>
    zipped({
      "content.xml": `<office:document-content><office:automatic-styles>
        <style:style style:name="away"><style:table-properties table:display="false"/></style:style>
        </office:automatic-styles><office:body><office:spreadsheet>
        <table:table table:name="Old" table:style-name="away">${row(text("x"))}</table:table>
        <table:table table:name="New">${rows.join("")}</table:table>
        </office:spreadsheet></office:body></office:document-content>`,
    });

  test.each([
    [text("Łódź &amp;<text:s/>"), "Łódź & "],
    [text(" two  spaces "), " two  spaces "],
    [number(42, "00042"), "number 42 as 00042"],
    [number(42, "00-042"), "00-042"],
    [number(1234, "1 234 zł"), "number 1234"],
    [number(1234.5, "1.234,50 €"), "number 1234.5 as 1234.50"],
    [number(0, "0.00"), "number 0 as 0.00"],
    [number(0.125, "12.5%"), "number 0.125 %"],
    [number(7.25), "number 7.25"],
    [cell('office:value-type="date" office:date-value="1886-04-22"'), "date 1886-04-22"],
    [
      cell('office:value-type="date" office:date-value="2026-03-04T10:00:00"', "4.3."),
      "datetime 2026-03-04T10:00:00",
    ],
    [time("PT08H15M00.5S"), "time 08:15:00.500"],
    [time("-PT01H00M00S"), "duration -3600"],
    [cell('office:value-type="boolean" office:boolean-value="false"', "FALSE"), "boolean false"],
    [text("#DIV/0!", 'table:formula="of:=1/0" calcext:value-type="error"'), "error #DIV/0!"],
    [text("Err:502", 'table:formula="of:=SQRT(-1)" calcext:value-type="error"'), "error Err:502"],
    [cell('table:formula="of:=1+1"'), "error ="],
  ])("reads %s as %j", async (xml, expected) => {
    expect(await gridOf(await ods(row(xml)))).toEqual([[expected]]);
  });

  test("has repeated and merged cells, totals, and empty rows to the end of the sheet", async () => {
    const file = await ods(
      row(text("East", 'table:number-rows-spanned="2"') + number(1, "1") + time("PT01H00M00S")),
      row(`<table:covered-table-cell/>${number(2, "2")}${time("PT36H00M00S")}`),
      row(number(3, "3", 'table:number-columns-repeated="2"'), 2),
      row(cell("") + number(9, "9", 'table:formula="of:=SUM([.B1:.B4])"')),
      row(cell('table:number-columns-repeated="16384"'), 1_048_000),
    );
    expect(await gridOf(file)).toEqual([
      ["East", "number 1", "duration 3600"],
      ["East", "number 2", "duration 129600"],
      ["number 3", "number 3"],
      ["number 3", "number 3"],
      [null, "number 9 total"],
    ]);
  });

  test("that is long keeps its rows' numbers, and its merged cells", async () => {
    const pair =
      row(text("East", 'table:number-rows-spanned="2"') + text("a")) +
      row(cell("") + text("b")) +
      row(cell(""), 3);
    const { rows } = await readSheet(await ods(pair.repeat(1_500)));
    expect(rows).toEqual(
      Array.from({ length: 1_500 }, (_, index) => [
        { number: index * 5 + 1, cells: ["East", "a"] },
        { number: index * 5 + 2, cells: ["East", "b"] },
      ]).flat(),
    );
  });

  test.each([
    ["rows", () => row(text("a"), 1_000_000)],
    ["rows and columns", () => row(number(1, undefined, 'table:number-columns-repeated="999"'), 999)],
    ["spaces", () => row(text('<text:s text:c="200000000"/>'))],
    ["markup", () => row(cell("")).repeat(400_000)],
  ])("with too many %s is refused", async (_, rows) => {
    expect(await refused(readSheet(await ods(rows())))).toMatchObject({
      status: 413,
      code: "whole_workbook_too_large",
    });
  });
});
