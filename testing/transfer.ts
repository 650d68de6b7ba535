import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";
import { exportRecords, type ExportRequest } from "../lib/transfer/export";
import { importFile } from "../lib/transfer/import";
import type { ImportOptions } from "../lib/transfer/import/options";
import { previewImport } from "../lib/transfer/import/preview";
import { withSpooled } from "../lib/transfer/import/spool";
import { admin, english, list, refused } from "./site";

/** Shorthands for tests of import and export. */

type Contents = string | Buffer;
type Options = Partial<ImportOptions>;

const withFile = <Result>(contents: Contents, work: (file: string) => Promise<Result>) =>
  withSpooled(Readable.from([Buffer.from(contents)]), work);

export const importInto = (model: string, contents: Contents, options: Options = {}, actor = admin) =>
  withFile(contents, (file) => importFile(actor, file, { model, ...options }, english));

export const preview = (contents: Contents, options: Options = {}) =>
  withFile(contents, (file) =>
    previewImport(admin, file, { model: "previewed", isNew: true, ...options }, english),
  );

/** What a file would come to as a new model: a line of headings with their types, and then the values. */
export async function understood(contents: Contents, options?: Options) {
  const { columns, rows } = await preview(contents, options);
  const headings = columns.map(
    ({ heading, field, problem }) => `${heading}: ${problem?.code ?? field?.type}`,
  );
  return [headings, ...rows.map(({ cells }) => cells.map(({ value, problem }) => problem?.code ?? value))];
}

/** Each problem of an import that must be refused, such as `B3 amount: required`. */
export async function badCells(work: Promise<unknown>) {
  const { problems } = await refused(work);
  return problems.map(({ column = "", row = "", path, code }) => `${column}${row} ${path}: ${code}`.trim());
}

export async function exported(
  model: string,
  request: ExportRequest = {},
  { actor = admin, locale = english } = {},
) {
  return buffer((await exportRecords(actor, model, request, locale)).contents);
}

export async function allValues(model: string, sort = "_id") {
  const values: Record<string, any>[] = [];
  for (let cursor: string | undefined = ""; cursor !== undefined;) {
    const page = await list(model, { sort, limit: 500, cursor });
    values.push(...page.items.map((record) => record.values));
    cursor = page.next ?? undefined;
  }
  return values;
}

export function zipped(parts: Record<string, string>) {
  const zip = new ZipFile();
  for (const [name, text] of Object.entries(parts)) zip.addBuffer(Buffer.from(text), name);
  zip.end();
  return buffer(zip.outputStream);
}

/** A workbook from the XML of each sheet's cells. The style `n` has the nth of `formats`, from 1. */
export function workbook(
  sheets: Record<string, string[]>,
  { formats = [] as string[], is1904 = false, styles = "" } = {},
) {
  const names = Object.keys(sheets);
  const link = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  return zipped({
    ...Object.fromEntries(
      names.map((name, index) => [
        `xl/worksheets/${index}.xml`,
        `<x:worksheet><x:sheetData>${sheets[name].map((cells) => `<x:row>${cells}</x:row>`).join("")}</x:sheetData></x:worksheet>`,
      ]),
    ),
    "xl/workbook.xml": `<workbook><workbookPr date1904="${Number(is1904)}"/>${names.map((name, index) => `<sheet name="${name}" r:id="s${index}"/>`).join("")}</workbook>`,
    "xl/_rels/workbook.xml.rels":
      link("t", "styles", "/xl/styles.xml") +
      names.map((_, index) => link(`s${index}`, "worksheet", `worksheets/${index}.xml`)).join(""),
    "xl/styles.xml":
      styles ||
      `<numFmts>${formats.map((code, index) => `<numFmt numFmtId="${164 + index}" formatCode="${code}"/>`).join("")}</numFmts>
      <cellXfs><xf/>${formats.map((_, index) => `<xf numFmtId="${164 + index}"/>`).join("")}</cellXfs>`,
  });
}
