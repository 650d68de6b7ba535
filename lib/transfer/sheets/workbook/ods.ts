import { setImmediate } from "node:timers/promises";
import type { CellObject, Range, WorkBook, WorkSheet } from "@e965/xlsx";
import { limits } from "../../../limits";
import { refusal } from "../../../problems";
import type { Cell, Sheet } from "../sheet";
import { currencyIn, type NumberFormat } from "./formats";
import { isoCell, numberCell } from "./numbers";
import { OdsEmphasis } from "./ods-emphasis";
import type { Package } from "./package";
import { openWhole, parseWhole, tooLargeToHold } from "./whole";
import { localName, type XmlHandler, XmlReader } from "./xml";

/** An OpenDocument spreadsheet. SheetJS reads its cells, once a streaming pass has shown that they fit in memory. */

const CONTENT = "content.xml";
const ROW_END = "</table:table-row>";
const SLICE_CHARACTERS = 256 * 1024;
/** Starts a date or a time that passes through SheetJS as text. XML allows no text to have this character. */
const ISO_MARK = "\uffff";

/** Counts cells and spaces as they will be once repeated, and finds the hidden sheets, of which SheetJS says nothing. */
class Survey implements XmlHandler {
  isSpreadsheet = false;
  readonly isHidden: boolean[] = [];
  readonly emphasis = new OdsEmphasis();
  private readonly hidingStyles = new Set<string | undefined>();
  private style?: string;
  private rows = 1;
  /** How often the open cell stands in the sheet, until it has been counted. */
  private uncounted = 0;
  private cells = 0;
  private spaces = 0;

  open(name: string, prefixed: Record<string, string>): void {
    const given = new Map(Object.entries(prefixed).map(([key, value]) => [localName(key), value]));
    const count = (key: string): number => Math.max(Number(given.get(key) ?? 1), 1);
    this.emphasis.open(name, given);
    if (name === "spreadsheet") this.isSpreadsheet = true;
    if (name === "style") this.style = given.get("name");
    if (name === "table-properties" && given.get("display") === "false") this.hidingStyles.add(this.style);
    if (name === "table") this.isHidden.push(this.hidingStyles.has(given.get("style-name")));
    if (name === "table-row") this.rows = count("number-rows-repeated");
    if (name === "table-cell") this.uncounted = this.rows * count("number-columns-repeated");
    if (name === "s") this.spaces += count("c");
    if (name === "p" || given.has("value-type") || given.has("formula")) {
      [this.cells, this.uncounted] = [this.cells + this.uncounted, 0];
    }
    if (!(this.cells <= limits.odsCells && this.spaces <= limits.requestBytes)) throw tooLargeToHold();
  }

  close(name: string): void {
    if (name === "table-cell") this.uncounted = 0;
  }
}

/** SheetJS passes over a cell that has a value or a formula but no text to show. */
function withEndTag(cell: string, attributes: string): string {
  if (!/ (office:value-type="(?!string)|table:formula=)/.test(attributes)) return cell;
  const type = attributes.includes(" office:value-type=") ? "" : ' office:value-type="float"';
  return `<table:table-cell${attributes}${type}></table:table-cell>`;
}

/** SheetJS would drop a duration's sign, fractions of a second, and runs of spaces. */
function lossless(rows: string): string {
  return rows
    .replace(/<table:table-cell( [^<>]*)\/>/g, withEndTag)
    .replace(/<table:table-cell [^<>]*office:value-type="(?:date|time)"[^<>]*>/g, (tag) =>
      tag
        .replace(/office:value-type="\w+"/, 'office:value-type="string"')
        .replace(/office:(?:date|time)-value="/, `office:string-value="${ISO_MARK}`)
        .concat("<text:p></text:p>"),
    )
    .replace(/(?<=<text:p>)[^<]+(?=<\/text:p>)/g, (text) => text.replace(/^ | $|(?<= ) /g, "<text:s/>"));
}

function countRows(rows: string): number {
  const tags = rows.matchAll(/<table:table-row(?: [^<>]*number-rows-repeated="(\d+)")?[ >]/g);
  return [...tags].reduce((count, [, repeats = 1]) => count + Number(repeats), 0);
}

/**
 * Gives SheetJS a sheet as flat ODS files of a few rows each, since the server answers nobody while it parses. It gets
 * no styles, since it applies only some of them, and complains of others on the console.
 */
async function parseTable(table: string): Promise<[name: string, sheet: WorkSheet]> {
  const [head = ""] = /^(?:"[^"]*"|[^">])*>/.exec(table) ?? [];
  const [rows = ""] = table.slice(head.length).split("</table:table>", 1);
  const [data, merges]: [CellObject[][], Range[][]] = [[], []];
  let [name, start, count] = ["", 0, 0];
  do {
    const rowEnd = rows.indexOf(ROW_END, start + SLICE_CHARACTERS);
    const slice = rows.slice(start, rowEnd < 0 ? undefined : rowEnd + ROW_END.length);
    const skipped = count > 0 ? `<table:table-row table:number-rows-repeated="${count}">${ROW_END}` : "";
    const xml = `<?xml version="1.0"?><office:document>${head}${skipped}${lossless(slice)}</table:table></office:document>`;
    const { SheetNames: names, Sheets: sheets } = await parseWhole(Buffer.from(xml));
    name = names[0] ?? "";
    Object.assign(data, sheets[name]?.["!data"]);
    merges.push(sheets[name]?.["!merges"] ?? []);
    [start, count] = [start + slice.length, count + countRows(slice)];
    await setImmediate();
  } while (start < rows.length);
  return [name, { "!data": data, "!merges": merges.flat() }];
}

async function parseBook(xml: string): Promise<WorkBook> {
  const sheets: [string, WorkSheet][] = [];
  for (const table of xml.split(/(?=<table:table\s)/).slice(1)) sheets.push(await parseTable(table));
  return { SheetNames: sheets.map(([name]) => name), Sheets: Object.fromEntries(sheets) };
}

/** A cell holds the text that it shows, from which its format can be told. */
function shownNumber(value: number, shown: string): Cell {
  const [digits, isPercent] = [shown.replace(/\D/g, ""), shown.includes("%")];
  const format: NumberFormat = { kind: "number", isPercent, currency: currencyIn(shown) };
  if (!isPercent && Number.isInteger(value) && value >= 0 && Number(digits) === value) {
    if (/^0\d+$/.test(shown)) {
      return numberCell(String(value), { ...format, places: 0, digits: shown.length }, false);
    }
    const isAmount = /^\D*([1-9]\d{0,2}([\s.,'’]\d{2,3})*[\s.,'’]\d{3}|[1-9]\d*)\D*$/.test(shown);
    if (value > 0 && !isAmount) return shown;
  }
  const places = Array.from({ length: 13 }, (_, count) => count).find(
    (count) =>
      Math.abs(Math.abs(value) * 10 ** count - Number(digits)) <= 0.500001 &&
      (value !== 0 || count === digits.length - 1),
  );
  return numberCell(String(value), { ...format, places }, false);
}

/** Times and durations have one type, so a column is of durations if one of its values fits no clock. */
function durationColumns(sheet: WorkSheet): Set<number> {
  const columns = new Set<number>();
  for (const cells of Object.values<CellObject[]>(sheet["!data"] ?? [])) {
    for (const [column, { v: value }] of Object.entries(cells)) {
      const cell =
        typeof value === "string" && value.startsWith(ISO_MARK) && isoCell(value.slice(1), { kind: "time" });
      if (typeof cell === "object" && cell.kind === "duration") columns.add(Number(column));
    }
  }
  return columns;
}

function toCell({ v: value, f: formula, w: shown = "" }: CellObject, isDuration: boolean): Cell {
  if (typeof value === "number") {
    if (Number.isNaN(value)) return { kind: "error", text: "=" };
    const isBoolean = formula === "TRUE()" || formula === "FALSE()";
    return isBoolean ? { kind: "boolean", text: String(value !== 0) } : shownNumber(value, shown);
  }
  const text = String(value ?? "");
  if (text.startsWith(ISO_MARK)) return isoCell(text.slice(1), { kind: isDuration ? "duration" : "time" });
  // LibreOffice has errors of its own.
  return formula && /^Err:\d+$/.test(text) ? { kind: "error", text } : text || null;
}

async function readContent(contents: Package, survey: Survey): Promise<string> {
  if (contents.sizeOf(CONTENT) > limits.odsBytes) throw tooLargeToHold();
  if ((await contents.elements("META-INF/manifest.xml", "encryption-data")).length > 0) {
    throw refusal(422, "not_a_table", { kind: "office" });
  }
  const reader = new XmlReader(survey);
  let xml = "";
  for await (const text of contents.text(CONTENT)) {
    reader.write(text);
    xml += text;
  }
  reader.end();
  if (!survey.isSpreadsheet) throw refusal(422, "not_a_table", { kind: "document" });
  return xml;
}

export async function openOds(contents: Package, wanted: string | undefined): Promise<Sheet> {
  const survey = new Survey();
  const book = await parseBook(await readContent(contents, survey)).catch(() =>
    Promise.reject(refusal(422, "workbook_damaged")),
  );
  const durations = new Map(Object.values(book.Sheets).map((sheet) => [sheet, durationColumns(sheet)]));
  return openWhole(
    {
      book,
      valueCell: (cell, column, sheet) => toCell(cell, durations.get(sheet)?.has(column) === true),
      isHidden: (index) => survey.isHidden[index] === true,
      isEmphasized: (index, row) => survey.emphasis.has(index, row),
    },
    wanted,
  );
}
