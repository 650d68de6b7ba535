import { isAscii, isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import iconv from "iconv-lite";
import { quotable, refusal } from "../../problems";
import { lookAlikes, type Reading } from "./look-alikes";

export interface TextFile {
  file: string;
  encoding: string;
  /** The user named the encoding, and so accepts whatever it makes of the bytes. */
  isNamed: boolean;
  lookAlikes?: Reading[];
}

const SAMPLE_BYTES = 64 * 1024;

/** What spreadsheets and databases write. With every encoding in the race, a few names are often taken for a rare one. */
const CANDIDATES = [
  ...["ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"],
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257].map((number) => `windows-${number}`),
  ...[
    "iso-8859-2",
    "iso-8859-9",
    "koi8-r",
    "mac-roman",
    "cp874",
    "cp932",
    "cp949",
    "euc-jp",
    "gb18030",
    "big5",
  ],
];

/** Where jschardet's name is not the usual one. */
const USUAL_NAMES: Record<string, string> = {
  ascii: "utf-8",
  "utf-8-sig": "utf-8",
  "utf-16-le": "utf-16le",
  "utf-16-be": "utf-16be",
  "iso-8859-9": "windows-1254",
  macroman: "macintosh",
  cp874: "windows-874",
  cp932: "shift_jis",
  cp949: "euc-kr",
};

/** The first words that are not ASCII, however late they come. The rest of a table says nothing about its encoding. */
async function foreignWords(file: string): Promise<Buffer[]> {
  const words: Buffer[] = [];
  let [rest, size] = [Buffer.alloc(0), 0];
  const take = (word: string): void => {
    if (!/[\x80-\xff]/.test(word)) return;
    words.push(Buffer.from(word, "latin1"));
    size += word.length + 1;
  };
  for await (const chunk of createReadStream(file)) {
    const bytes = Buffer.concat([rest, chunk]);
    const found = isAscii(bytes) ? [] : bytes.toString("latin1").split(/[^\d\x40-\xff]+/);
    // The last word may go on in the next chunk.
    rest = Buffer.from(found.pop() ?? "", "latin1");
    found.forEach(take);
    if (size + rest.length > SAMPLE_BYTES) break;
  }
  if (size < SAMPLE_BYTES) take(rest.toString("latin1"));
  return words;
}

/** The detector knows prose, in which few words start with a capital. */
function asProse(word: Buffer): Buffer {
  const text = word.toString("latin1");
  return Buffer.from(`${text}\n${text.replace(/^[A-Z]/, (letter) => letter.toLowerCase())}\n`, "latin1");
}

/** UTF-16 has a zero beside every separator. The detector would take one stray zero for it too. */
function isWide(start: Buffer): boolean {
  const text = start.toString("latin1");
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return /^(\xff\xfe|\xfe\xff)/.test(text) || count(/\0/g) > count(/[\n\t,;]/g) / 2;
}

async function detectEncoding(file: string, start: Buffer): Promise<TextFile> {
  // Wide text has zeros between its letters, and so no words.
  const [words, bytes] = isWide(start) ? [[], start] : [await foreignWords(file), start.filter(Boolean)];
  const sample = Buffer.concat(words.length > 0 ? words.map(asProse) : [bytes]);
  const { detect } = await import("jschardet");
  const name = detect(sample, { detectEncodings: CANDIDATES }).encoding?.toLowerCase() ?? "utf-8";
  const encoding = USUAL_NAMES[name] ?? name;
  // A code page would silently garble the part that is UTF-8.
  if (encoding !== "utf-8" && words.filter((word) => isUtf8(word)).length > words.length / 2) {
    throw refusal(422, "mixed_encodings");
  }
  return { file, encoding, isNamed: false, lookAlikes: lookAlikes(words, encoding) };
}

export async function openText(file: string, start: Buffer, named: string | undefined): Promise<TextFile> {
  if (named === undefined) return detectEncoding(file, start);
  const name = quotable(named);
  if (/^(hex|base64|binary)$/i.test(named) || !iconv.encodingExists(named)) {
    throw refusal(400, "unknown_encoding", { name }, "encoding");
  }
  return { file, encoding: named, isNamed: true };
}

export function decodeStart(start: Buffer, { encoding }: TextFile): string {
  return iconv.decode(start, encoding);
}

async function* strictUtf8(file: string): AsyncGenerator<string> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for await (const chunk of createReadStream(file)) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
  } catch (error) {
    throw error instanceof TypeError ? refusal(422, "mixed_encodings") : error;
  }
}

/** Without its byte-order mark. */
export async function* streamText({ file, encoding, isNamed }: TextFile): AsyncGenerator<string> {
  if (encoding === "utf-8" && !isNamed) return yield* strictUtf8(file);
  const decoder = iconv.getDecoder(encoding);
  for await (const chunk of createReadStream(file)) yield decoder.write(chunk);
  yield decoder.end() ?? "";
}
