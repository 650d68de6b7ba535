import { open } from "node:fs/promises";
import { lookup } from "mime-types";
import { limits } from "../limits";

/** Decides an upload's name and media type, without trusting those that the client sent. */

const UNKNOWN = "application/octet-stream";

/** The signatures of image formats that browsers display and that cannot contain scripts. */
const PICTURES = new Map([
  ["image/png", /^\x89PNG\r\n\x1a\n/],
  ["image/jpeg", /^\xff\xd8\xff/],
  ["image/gif", /^GIF8[79]a/],
  ["image/webp", /^RIFF[^]{4}WEBP/],
  ["image/avif", /^[^]{4}ftypavi[fs]/],
]);

const SIGNATURE_BYTES = 12;

// Bidirectional control characters can make `gpj.exe` look like `exe.jpg`.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export function isPicture(type: string): boolean {
  return PICTURES.has(type);
}

/** Strips the folders. A name that is too long is shortened, and keeps its extension. */
export function cleanName(sent: string): string {
  const name = (sent.split(/[/\\]/).at(-1) ?? "").replace(UNPRINTABLE, "").normalize().trim();
  if (/^\.*$/.test(name)) return "file";
  const characters = [...name];
  if (characters.length <= limits.fileName) return name;
  const ending = /\.\w{1,15}$/.exec(name)?.[0] ?? "";
  return characters.slice(0, limits.fileName - ending.length).join("") + ending;
}

async function firstBytes(path: string): Promise<string> {
  const handle = await open(path);
  const { buffer, bytesRead } = await handle
    .read(Buffer.alloc(SIGNATURE_BYTES))
    .finally(() => handle.close());
  return buffer.toString("latin1", 0, bytesRead);
}

/** Images are detected by content only. Other files are typed by extension, as they will be once downloaded. */
export async function typeOf(path: string, name: string, declared: string): Promise<string> {
  const start = await firstBytes(path);
  const [picture] = [...PICTURES].find(([, signature]) => signature.test(start)) ?? [];
  const claimed = (name.includes(".") && lookup(name)) || declared.toLowerCase();
  const isBelieved = !isPicture(claimed) && /^[\w.+-]{1,100}\/[\w.+-]{1,100}$/.test(claimed);
  return picture ?? (isBelieved ? claimed : UNKNOWN);
}
