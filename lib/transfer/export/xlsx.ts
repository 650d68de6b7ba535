import { Readable } from "node:stream";
import { ZipFile } from "yazl";
import { localDateAndTime, toInstant } from "../../fields/datetime";
import type { Locale } from "../../i18n/locale";
import { isCurrencyCode, placesOf } from "../../i18n/numbers";
import { limits } from "../../limits";
import { quotable, refusal } from "../../problems";
import { type Cell, columnName, type TypedCell } from "../sheets/sheet";
import { EPOCH_1900 } from "../sheets/workbook/numbers";
import { durationText, toCell } from "./cells";
import type { ExportColumn, ExportRow, ExportTable } from "./table";
import {
  escaped,
  HEADING_STYLE,
  MAX_PLACES,
  packageParts,
  SHEET_PART,
  sheetEnd,
  sheetStart,
  Styles,
  STYLES_PART,
  stylesXml,
} from "./xlsx-parts";
import { valueOf } from "../../records/record";

/** Writes a workbook as a stream. What a spreadsheet's number could not hold exactly is written as text. */

const DAY_MS = 86_400_000;
const MAX_DIGITS = 15;

type Written = string | [value: string | number, format: string];

function asSerial(day: string, time = "00:00:00"): number | undefined {
  // Spreadsheets disagree about the days before this.
  return day < "1900-03-01" ? undefined : (Date.parse(`${day}T${time}Z`) - EPOCH_1900) / DAY_MS;
}

function asNumber({ text, isPercent }: TypedCell): Written {
  const places = placesOf(text);
  if (text.replace(/^[-0.]+|\./g, "").length > MAX_DIGITS || places > MAX_PLACES) return text;
  const pattern = (count: number): string => (count > 0 ? `0.${"0".repeat(count)}` : "0");
  return [text, isPercent && places >= 2 ? `${pattern(places - 2)}%` : pattern(places)];
}

function written(cell: TypedCell, locale: Locale): Written {
  const { kind, text } = cell;
  if (kind === "number") return asNumber(cell);
  if (kind === "time") return [Date.parse(`1970-01-01T${text}Z`) / DAY_MS, "time"];
  if (kind === "duration") {
    return Number(text) >= 0 && Number(text) < 1e9
      ? [Number(text) / 86_400, "duration"]
      : durationText(text, locale);
  }
  const [day, time] = kind === "datetime" ? localDateAndTime(text, locale.timeZone) : [text];
  // When clocks go back, an hour comes twice.
  const isClear = time === undefined || toInstant(`${day}T${time}`, locale.timeZone) === text;
  const serial = isClear ? asSerial(day, time) : undefined;
  return serial === undefined ? text : [serial, kind];
}

function cellXml(cell: Cell, address: string, locale: Locale, styleOf: (format?: string) => number): string {
  if (cell === null) return "";
  if (typeof cell !== "string" && cell.kind === "boolean") {
    return `<c r="${address}" t="b"><v>${Number(cell.text === "true")}</v></c>`;
  }
  const content = typeof cell === "string" ? cell : written(cell, locale);
  return typeof content === "string"
    ? `<c r="${address}" s="${styleOf()}" t="inlineStr"><is><t xml:space="preserve">${escaped(content)}</t></is></c>`
    : `<c r="${address}" s="${styleOf(content[1])}"><v>${content[0]}</v></c>`;
}

/** Excel would cut a longer text, and call that a repair. */
function cellsOf({ id, title, values }: ExportRow, columns: ExportColumn[], locale: Locale): Cell[] {
  const max = limits.workbookCellLength;
  return columns.map(({ key, heading, field }, index) => {
    const cell = toCell(values[index], field, locale);
    if (typeof cell !== "string" || cell.length <= max) return cell;
    const params = { field: heading, id, title: quotable(title), length: cell.length, max };
    throw refusal(422, "too_long_for_workbook", params, key);
  });
}

async function* sheetXml({ columns, pages, locale }: ExportTable, styles: Styles): AsyncGenerator<string> {
  let number = 0;
  const row = (cells: Cell[], styleAt: (index: number, format?: string) => number): string => {
    number += 1;
    const xml = cells.map((cell, index) =>
      cellXml(cell, columnName(index) + number, locale, (format) => styleAt(index, format)),
    );
    return `<row r="${number}">${xml.join("")}</row>`;
  };
  const recordRow = (record: ExportRow): string =>
    row(cellsOf(record, columns, locale), (index, format) => {
      const currency = valueOf(record.currencies ?? {}, columns[index]?.key ?? "") ?? undefined;
      return format ? styles.of(format, isCurrencyCode(currency) ? currency : undefined) : 0;
    });
  const headings = columns.map(({ heading }) => heading);
  yield sheetStart(headings) + row(headings, () => HEADING_STYLE);
  for await (const page of pages) {
    yield page.map(recordRow).join("");
  }
  yield sheetEnd;
}

export async function* writeWorkbook(table: ExportTable): AsyncGenerator<string | Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  for (const [name, xml] of Object.entries(packageParts(table.name))) zip.addBuffer(Buffer.from(xml), name);
  const styles = new Styles();
  const sheet = Readable.from(sheetXml(table, styles), { objectMode: false });
  // yazl would leave the archive unfinished and say nothing.
  sheet.on("error", (error) => output.destroy(error));
  zip.addReadStream(sheet, SHEET_PART);
  // Only the last row shows which styles there are.
  sheet.on("end", () => {
    zip.addBuffer(Buffer.from(stylesXml(styles)), STYLES_PART);
    zip.end();
  });
  try {
    yield* output;
  } finally {
    sheet.destroy();
  }
}
