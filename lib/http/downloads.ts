import { createHash } from "node:crypto";
import { addAbortSignal, type Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { create as disposition } from "content-disposition";
import { database } from "../db/client";
import type { DocumentFile } from "../documents";
import { isPicture } from "../files/identify";
import type { StoredFile } from "../files/registry";
import { storage } from "../files/storage";
import { THUMBNAIL_TYPE, thumbnailOf } from "../files/thumbnail";
import type { Locale } from "../i18n/locale";
import { limits } from "../limits";
import { log } from "../log";
import { refusal } from "../problems";
import type { OpenedBackup } from "../transfer/nightly/list";
import { Turns } from "../turns";

/** A gallery asks for a page of pictures at once. Those that are in memory share the bytes of the largest. */
const reading = new Turns(limits.pictureBytes);

/** A browser may keep a copy, but asks each time, since the right to it can end. */
async function revalidated(
  request: Request,
  { digest }: StoredFile,
  own: Record<string, string>,
  body: () => Promise<BodyInit>,
): Promise<Response> {
  const headers = { etag: `"${digest}"`, "cache-control": "private, no-cache" };
  if (request.headers.get("if-none-match")?.includes(headers.etag)) {
    return new Response(null, { status: 304, headers });
  }
  return new Response(request.method === "HEAD" ? null : await body(), { headers: { ...headers, ...own } });
}

/** Holds the last chunk back until the digest is known to match, so that a damaged file never arrives whole. */
function checkedBody(
  bytes: Readable,
  { id, digest }: Pick<StoredFile, "id" | "digest">,
): ReadableStream<Uint8Array> {
  const [chunks, hash] = [bytes[Symbol.asyncIterator](), createHash("sha256")];
  let ahead: IteratorResult<Buffer> | undefined;
  return new ReadableStream({
    async pull(controller) {
      const current = ahead ?? (await chunks.next());
      if (!current.done) hash.update(current.value);
      ahead = await chunks.next();
      if (ahead.done && hash.digest("hex") !== digest) {
        throw new Error(`The bytes of file ${id} are not those that were uploaded.`);
      }
      if (!current.done) controller.enqueue(current.value);
      if (ahead.done) controller.close();
    },
    cancel: () => void bytes.destroy(),
  });
}

/** Only a picture opens in the browser. All else is saved, so a page or an SVG never becomes a document of this site. */
export function fileResponse(request: Request, file: StoredFile): Promise<Response> {
  const { id, name, type } = file;
  const headers = {
    "content-type": type,
    "content-disposition": disposition(name, { type: isPicture(type) ? "inline" : "attachment" }),
  };
  return revalidated(request, file, headers, async () => {
    const bytes = await (await storage()).open(file.storageKey);
    if (bytes) return checkedBody(addAbortSignal(request.signal, bytes), file);
    log.error({ file: id }, "The bytes of a file are missing");
    throw refusal(404, "file_bytes_missing", { name, id });
  });
}

/** Only galleries want one, so it is not stored. Null for a file that is too large to be read whole, or is missing. */
async function largeThumbnailOf({ size, storageKey }: StoredFile): Promise<Uint8Array<ArrayBuffer> | null> {
  const endTurn = await reading.take(Math.min(size, limits.pictureBytes));
  try {
    const bytes = size <= limits.pictureBytes && (await (await storage()).open(storageKey));
    return bytes ? await thumbnailOf(await buffer(bytes), "large") : null;
  } finally {
    endTurn();
  }
}

export function thumbnailResponse(
  request: Request,
  file: StoredFile,
  size?: "small" | "large",
): Promise<Response> {
  return revalidated(request, file, { "content-type": THUMBNAIL_TYPE }, async () => {
    const row = await database().file.findUnique({ where: { id: file.id }, select: { thumbnail: true } });
    if (!row?.thumbnail) throw refusal(404, "no_thumbnail");
    return (size === "large" && (await largeThumbnailOf(file))) || row.thumbnail;
  });
}

export function documentResponse({ name, type, bytes }: DocumentFile, { language }: Locale): Response {
  const headers = {
    "content-type": type,
    "content-disposition": disposition(name, { type: "inline" }),
    "content-language": language,
    "cache-control": "no-store",
  };
  return new Response(bytes, { headers });
}

export function backupResponse(request: Request, { name, size, digest, bytes }: OpenedBackup): Response {
  const headers = {
    "content-type": "application/octet-stream",
    "content-disposition": disposition(name),
    "content-length": String(size),
    "cache-control": "no-store",
  };
  if (request.method !== "HEAD") {
    return new Response(checkedBody(addAbortSignal(request.signal, bytes), { id: name, digest }), {
      headers,
    });
  }
  bytes.destroy();
  return new Response(null, { headers });
}
