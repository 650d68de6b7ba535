import { createReadStream } from "node:fs";
import { pipeline, type Readable } from "node:stream";
import { analyse } from "chardet";
import iconv from "iconv-lite";
import { quotable, refusal } from "../../problems";
import { likeliestCodePage } from "./code-pages";

export interface TextFile {
  file: string;
  encoding: string;
}

const SAMPLE_BYTES = 64 * 1024;
const EAST_ASIAN = ["Shift_JIS", "EUC-JP", "EUC-KR", "GB18030", "Big5"];

function byMark(start: Buffer): string | undefined {
  const marks = { fffe0000: "utf-32le", "0000feff": "utf-32be", fffe: "utf-16le", feff: "utf-16be" };
  return Object.entries(marks).find(([mark]) => start.toString("hex", 0, 4).startsWith(mark))?.[1];
}

/** Separators, digits and line ends each have a zero byte in UTF-16, and always on the same side. */
function byZeros(start: Buffer): string | undefined {
  const [even = 0, odd = 0] = [0, 1].map(
    (side) => start.filter((byte, at) => byte === 0 && at % 2 === side).length,
  );
  if (Math.max(even, odd) < start.length / 20 || Math.min(even, odd) > Math.max(even, odd) / 4) {
    return undefined;
  }
  return odd > even ? "utf-16le" : "utf-16be";
}

/** Undefined if the whole file is valid UTF-8. It reads it all, since the first non-ASCII letter may come very late. */
async function firstChunkNotUtf8(file: string): Promise<Buffer | undefined> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let last = Buffer.alloc(0);
  try {
    for await (last of createReadStream(file, { highWaterMark: SAMPLE_BYTES })) {
      decoder.decode(last, { stream: true });
    }
    decoder.decode();
    return undefined;
  } catch (error) {
    if (error instanceof TypeError) return last;
    throw error;
  }
}

export async function findEncoding(
  file: string,
  start: Buffer,
  { encoding, languages = [] }: { encoding?: string; languages?: string[] },
): Promise<string> {
  if (encoding !== undefined) {
    const name = quotable(encoding);
    if (/^(hex|base64|binary)$/i.test(encoding) || !iconv.encodingExists(encoding)) {
      throw refusal(400, "unknown_encoding", { name }, "encoding");
    }
    return encoding;
  }
  const wide = byMark(start) ?? byZeros(start);
  if (wide) return wide;
  const sample = await firstChunkNotUtf8(file);
  if (!sample) return "utf-8";
  // Decoding with a code page would silently garble the part that is UTF-8.
  const asUtf8 = start.toString("utf8");
  const [sound = 0, broken = 0] = [/[^\0-\x7f\ufffd]/g, /\ufffd/g].map(
    (kind) => asUtf8.match(kind)?.length ?? 0,
  );
  if (sound > 2 * broken) throw refusal(422, "mixed_encodings");
  const guesses = analyse(sample);
  const [best] = guesses;
  if (best && best.confidence >= 80 && EAST_ASIAN.includes(best.name)) return best.name;
  return likeliestCodePage(sample, [
    ...languages,
    ...guesses.flatMap(({ lang, confidence }) => (confidence >= 30 && lang) || []),
  ]);
}

export function decodeStart(start: Buffer, encoding: string): string {
  return iconv.decode(start, encoding);
}

/** Without its byte-order mark. */
export function streamText({ file, encoding }: TextFile): Readable {
  // An error reaches whoever reads the last stream.
  return pipeline(createReadStream(file), iconv.decodeStream(encoding), () => {}) as unknown as Readable;
}
