import { refusal } from "../../../problems";
import type { Sheet } from "../sheet";
import { openOds } from "./ods";
import { Package } from "./package";
import { openXlsx } from "./xlsx";

const OTHER_PACKAGES = {
  "word/document.xml": "document",
  "ppt/presentation.xml": "document",
  "xl/workbook.bin": "office",
  "index/document.iwa": "numbers",
};

async function openPackage(contents: Package, wanted: string | undefined): Promise<Sheet> {
  const kind = Object.entries(OTHER_PACKAGES).find(([part]) => contents.has(part))?.[1];
  if (kind) throw refusal(422, "not_a_table", { kind });
  const main =
    (await contents.links("")).find(({ type }) => type === "officeDocument")?.part ?? "xl/workbook.xml";
  if (contents.has(main)) return openXlsx(contents, main, wanted);
  if (contents.has("content.xml")) return openOds(contents, wanted).finally(() => contents.close());
  throw refusal(422, "not_a_table", { kind: "archive" });
}

/** An XLSX or ODS file, both of which are ZIP archives. */
export async function openZipped(file: string, wanted: string | undefined): Promise<Sheet> {
  const contents = await Package.open(file);
  try {
    return await openPackage(contents, wanted);
  } catch (error) {
    contents.close();
    throw error;
  }
}
