import { open } from "node:fs/promises";
import { refusal } from "../../problems";
import { openCsv } from "./csv";
import { decodeStart, openText } from "./encoding";
import { openJson, withoutComments } from "./jsonl";
import type { Sheet } from "./sheet";
import { openZipped } from "./workbook";
import { openXls } from "./workbook/xls";

export interface SheetOptions {
  /** A workbook's sheet, by its name or its number from 1. */
  sheet?: string;
  encoding?: string;
}

const START_BYTES = 256 * 1024;

/** A compound file, or the bare records that Excel wrote before version 5. */
const XLS = /^(\xd0\xcf\x11\xe0|\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0)/;

const SIGNATURES: [kind: string, start: RegExp][] = [
  ["pdf", /^%PDF-/],
  ["image", /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF[^]{4}WEBP)/],
  ["archive", /^(\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ)/],
  ["database", /^(SQLite format 3|PAR1\x15|PGDMP)/],
  ["document", /^\{\\rtf/],
];

const MARKUP = /^\s*<(\?xml|!doctype|!--|html|head|body|table|svg|meta|div)\b/i;

async function readStart(file: string): Promise<Buffer> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle
    .read(Buffer.alloc(START_BYTES), 0, START_BYTES, 0)
    .finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

/** Tells a file's format from its contents, since its name and its declared type are often wrong. */
export async function openSheet(file: string, options: SheetOptions = {}): Promise<Sheet> {
  const start = await readStart(file);
  const bytes = start.toString("latin1", 0, 16);
  if (bytes.startsWith("PK\x03\x04")) return openZipped(file, options.sheet);
  if (XLS.test(bytes)) return openXls(file, options.sheet);
  const [kind] = SIGNATURES.find(([, signature]) => signature.test(bytes)) ?? [];
  if (kind) throw refusal(422, "not_a_table", { kind });

  const source = await openText(file, start, options.encoding);
  const text = decodeStart(start, source);
  if (text.trim() === "") throw refusal(422, "file_empty");
  const controls = text.match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0;
  if (controls > 2 && controls > text.length / 50) throw refusal(422, "not_a_table", { kind: "binary" });
  if (MARKUP.test(text)) throw refusal(422, "not_a_table", { kind: "markup" });
  return /^\s*(\[\s*)?\{\s*["}]/.test(withoutComments(text))
    ? openJson(source, text)
    : openCsv(source, text, start.length < START_BYTES);
}
