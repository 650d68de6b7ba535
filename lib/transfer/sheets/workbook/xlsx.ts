import { limits } from "../../../limits";
import { refusal } from "../../../problems";
import { SpilledList } from "../../../spilled-list";
import type { Sheet, SheetRow } from "../sheet";
import { type Merge, mergeOf } from "./merges";
import type { Package } from "./package";
import { chooseTab, finishedRows, workbookTooLarge } from "./workbook";
import { type CellSources, RowsReader, textsReader } from "./xlsx-cells";
import { readStyles } from "./xlsx-styles";
import { localName, XmlReader } from "./xml";

/** Reads an XLSX file's sheet as a stream. The shared strings, which any cell may refer to, are kept on disk. */

const MERGES_START = /<(\w{1,30}:)?mergeCells[\s>]/;
const MERGES_BYTES = 64 * 1024 * 1024;

const isOn = (flag: string | undefined): boolean => flag === "1" || flag === "true";

/** They are listed after the cells. A search finds the list several times faster than the parser would. */
async function readMerges(contents: Package, part: string): Promise<Merge[]> {
  const merges: Merge[] = [];
  const reader = new XmlReader({
    open(name, { ref = "" }) {
      const merge = name === "mergeCell" && mergeOf(ref);
      if (merge) merges.push(merge);
    },
  });
  let [before, size, sinceTag] = ["", 0, 0];
  for await (const chunk of contents.text(part, limits.workbookSheetBytes)) {
    // Reading the cells will refuse so long a value, and name its row.
    if ((sinceTag = chunk.includes("<") ? 0 : sinceTag + chunk.length) > 2 * limits.requestBytes) break;
    const text = before + chunk;
    const start = size > 0 ? 0 : text.search(MERGES_START);
    before = start < 0 ? text.slice(-50) : "";
    if (start < 0) continue;
    if ((size += text.length) > MERGES_BYTES) throw workbookTooLarge(MERGES_BYTES);
    reader.write(text.slice(start));
  }
  return merges;
}

async function* readRows(
  contents: Package,
  part: string,
  sources: CellSources,
): AsyncGenerator<Iterable<SheetRow>> {
  if (!contents.has(part)) throw refusal(422, "workbook_damaged");
  const rows = new RowsReader(sources);
  const reader = new XmlReader(rows);
  for await (const text of contents.text(part, limits.workbookSheetBytes)) {
    reader.write(text);
    yield rows.take();
  }
  reader.end();
}

/** `main` is the part that lists the sheets. Closing the sheet closes the package. */
export async function openXlsx(contents: Package, main: string, wanted: string | undefined): Promise<Sheet> {
  const links = await contents.links(main);
  const partOf = (wantedType: string): string => links.find(({ type }) => type === wantedType)?.part ?? "";
  const sheetParts = new Map(
    links.flatMap(({ id, type, part }) => (type === "worksheet" ? [[id, part]] : [])),
  );
  const texts = new SpilledList<string>();
  const sources: CellSources = {
    texts,
    ...(await readStyles(contents, partOf("styles"))),
    is1904: (await contents.elements(main, "workbookPr")).some(({ date1904 }) => isOn(date1904)),
    awaitsCalculation: (await contents.elements(main, "calcPr")).some(({ fullCalcOnLoad }) =>
      isOn(fullCalcOnLoad),
    ),
  };
  const tabs = (await contents.elements(main, "sheet")).flatMap(
    ({ name = "", state = "visible", ...rest }) => {
      const part = sheetParts.get(Object.entries(rest).find(([key]) => localName(key) === "id")?.[1] ?? "");
      return part
        ? { name, part, isHidden: state !== "visible", rows: () => readRows(contents, part, sources) }
        : [];
    },
  );
  try {
    await contents.read(partOf("sharedStrings"), textsReader(texts));
    const { name, part, rows, behindCover } = await chooseTab(tabs, wanted);
    const merges = await readMerges(contents, part);
    return {
      format: "xlsx",
      name,
      behindCover,
      names: tabs.map((tab) => tab.name),
      rows: () => finishedRows(rows(), merges),
      close() {
        texts.close();
        contents.close();
      },
    };
  } catch (error) {
    texts.close();
    throw error;
  }
}
