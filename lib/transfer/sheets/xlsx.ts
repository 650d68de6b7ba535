import path from "node:path";
import { limits } from "../../limits";
import { quotable, refusal } from "../../problems";
import { SpilledList } from "../spilled-list";
import { type Cell, columnIndex, type Sheet, type SheetRow } from "./sheet";
import { addsUpAbove } from "./totals";
import { numberCell, type NumberFormat, numberFormat } from "./xlsx-numbers";
import { Package, type XmlHandler } from "./xlsx-package";

/** Reads a workbook's sheet as a stream. The shared strings, which any cell may refer to, are kept on disk. */

interface Workbook {
  sheets: { name: string; part: string; isHidden: boolean }[];
  is1904: boolean;
  texts: SpilledList<string>;
  /** By style. */
  formats: NumberFormat[];
}

const OTHER_PACKAGES = {
  "word/document.xml": "document",
  "ppt/presentation.xml": "document",
  "content.xml": "openDocument",
  "xl/workbook.bin": "oldExcel",
  "index/document.iwa": "numbers",
};

const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** Gathers the text of `<t>` and `<v>`, without the phonetic guides that Japanese text has. */
class TextCollector {
  private gathered?: string;
  private isInside = false;
  private isPhonetic = false;

  open(name: string): void {
    if (name === "rPh") this.isPhonetic = true;
    this.isInside = (name === "t" || name === "v") && !this.isPhonetic;
  }

  text(text: string): void {
    if (this.isInside) this.gathered = (this.gathered ?? "") + text;
  }

  close(name: string): void {
    if (name === "rPh") this.isPhonetic = false;
    this.isInside = false;
  }

  take(): string | undefined {
    const { gathered } = this;
    this.gathered = undefined;
    return gathered;
  }
}

async function readTexts(contents: Package, part: string, texts: SpilledList<string>): Promise<void> {
  const collector = new TextCollector();
  await contents.read(part, {
    open: (name) => collector.open(name),
    text: (text) => collector.text(text),
    close(name) {
      collector.close(name);
      if (name === "si") texts.push(unescaped(collector.take() ?? ""));
    },
  });
}

async function readFormats(contents: Package, part: string): Promise<NumberFormat[]> {
  const [codes, formats]: [Map<string, string | undefined>, NumberFormat[]] = [new Map(), []];
  let section = "";
  await contents.read(part, {
    open(name, { numFmtId = "0", formatCode }) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(name)) section = name;
      if (section === "numFmts" && name === "numFmt") codes.set(numFmtId, formatCode);
      if (section === "cellXfs" && name === "xf") {
        formats.push(numberFormat(Number(numFmtId), codes.get(numFmtId)));
      }
    },
  });
  return formats;
}

async function readWorkbook(contents: Package, texts: SpilledList<string>): Promise<Workbook> {
  const main = "xl/workbook.xml";
  if (!contents.has(main)) {
    const kind = Object.entries(OTHER_PACKAGES).find(([part]) => contents.has(part))?.[1] ?? "archive";
    throw refusal(422, "not_a_table", { kind });
  }
  const links = await contents.elements("xl/_rels/workbook.xml.rels", "Relationship");
  const partOf = ({ Target = "" }: Record<string, string> = {}): string =>
    path.posix.resolve("/xl", Target).slice(1);
  const ofType = (type: string): Record<string, string>[] =>
    links.filter(({ Type }) => Type?.endsWith(`/${type}`));
  const sheets = (await contents.elements(main, "sheet")).flatMap(
    ({ name = "", state = "visible", ...rest }) => {
      const id = Object.entries(rest).find(([attribute]) => attribute.endsWith(":id"))?.[1];
      const link = ofType("worksheet").find(({ Id }) => Id === id);
      return link ? { name, part: partOf(link), isHidden: state !== "visible" } : [];
    },
  );
  await readTexts(contents, partOf(ofType("sharedStrings")[0]), texts);
  return {
    sheets,
    is1904: (await contents.elements(main, "workbookPr")).some(
      ({ date1904 }) => date1904 === "1" || date1904 === "true",
    ),
    texts,
    formats: await readFormats(contents, partOf(ofType("styles")[0])),
  };
}

function toCell(
  book: Workbook,
  { t: type, s: style }: Record<string, string>,
  raw: string | undefined,
  isFormula: boolean,
): Cell {
  // A program that does not calculate saves a formula with no result.
  if (raw === undefined) return isFormula && type !== "str" ? { kind: "error", text: "=" } : null;
  if (type === "s") return book.texts.get(Number(raw)) || null;
  if (type === "str" || type === "inlineStr") return unescaped(raw);
  if (type === "b") return { kind: "boolean", text: String(raw === "1" || raw === "true") };
  if (type === "e") return { kind: "error", text: raw };
  if (type === "d") return raw.replace(/T00:00:00(\.0+)?Z?$/, "");
  return numberCell(raw.trim(), book.formats[Number(style ?? 0)] ?? { kind: "number" }, book.is1904);
}

function rowReader(book: Workbook, done: SheetRow[]): XmlHandler {
  const collector = new TextCollector();
  let [formula, isInFormula] = ["", false];
  let row: SheetRow = { number: 0, cells: [] };
  let cell = { column: -1, attributes: {} as Record<string, string>, isFormula: false };
  return {
    open(name, attributes) {
      collector.open(name);
      if (name === "f") cell.isFormula = true;
      isInFormula = name === "f";
      if (name === "c") {
        formula = "";
        cell = {
          column: attributes.r ? columnIndex(attributes.r.replace(/\d+$/, "")) : cell.column + 1,
          attributes,
          isFormula: false,
        };
      }
      if (name !== "row") return;
      row = { number: Number(attributes.r ?? row.number + 1), cells: [] };
      cell.column = -1;
    },
    text(text) {
      if (isInFormula) formula += text;
      collector.text(text);
    },
    close(name) {
      isInFormula = false;
      collector.close(name);
      if (name === "row" && row.cells.length > 0) done.push(row);
      const value = name === "c" ? toCell(book, cell.attributes, collector.take(), cell.isFormula) : null;
      if (value === null) return;
      if (!(cell.column < limits.importColumns)) {
        throw refusal(413, "too_many_columns", { max: limits.importColumns });
      }
      if (typeof value !== "string" && addsUpAbove(formula, row.number, cell.column)) value.isTotal = true;
      row.cells[cell.column] = value;
    },
  };
}

async function* readRows(file: string, book: Workbook, part: string): AsyncGenerator<SheetRow[]> {
  const contents = await Package.open(file);
  const done: SheetRow[] = [];
  try {
    const stretches = contents.stream(part, rowReader(book, done), limits.workbookSheetBytes);
    for await (const isLast of stretches) if (done.length > 0 || isLast) yield done.splice(0);
  } finally {
    contents.close();
  }
}

/** A cover sheet has only lines of text. */
async function holdsTable(rows: AsyncIterable<SheetRow[]>, leastCells: number): Promise<boolean> {
  let [seen, full] = [0, 0];
  for await (const stretch of rows) {
    seen += stretch.length;
    full += stretch.filter(({ cells }) => cells.filter(Boolean).length >= leastCells).length;
    if (full >= leastCells || seen > 100) break;
  }
  return full >= leastCells;
}

async function chooseSheet(
  file: string,
  book: Workbook,
  wanted: string | undefined,
): Promise<Workbook["sheets"][number]> {
  const { sheets } = book;
  if (wanted !== undefined) {
    const named =
      sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
    if (named) return named;
    const names = sheets.map(({ name }) => name).join(", ");
    throw refusal(422, "unknown_sheet", { name: quotable(wanted), names }, "sheet");
  }
  for (const leastCells of [2, 1]) {
    for (const sheet of sheets.filter(({ isHidden }) => !isHidden)) {
      if (await holdsTable(readRows(file, book, sheet.part), leastCells)) return sheet;
    }
  }
  throw refusal(422, "file_empty");
}

export async function openWorkbook(file: string, wanted: string | undefined): Promise<Sheet> {
  const contents = await Package.open(file);
  const texts = new SpilledList<string>();
  try {
    const book = await readWorkbook(contents, texts).finally(() => contents.close());
    const { name, part } = await chooseSheet(file, book, wanted);
    return {
      format: "xlsx",
      name,
      names: book.sheets.map((sheet) => sheet.name),
      rows: () => readRows(file, book, part),
      close: () => texts.close(),
    };
  } catch (error) {
    texts.close();
    throw error;
  }
}
